package dev.slabwatch.app.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.backtest.labels.LabelFile;
import dev.slabwatch.app.internal.backtest.replay.HeapStore;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ConfigLoader;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.events.Assembler;
import dev.slabwatch.app.internal.input.events.EventRecord;
import dev.slabwatch.app.internal.input.events.Output;
import dev.slabwatch.app.internal.input.files.ReadOptions;
import dev.slabwatch.app.internal.input.files.SlabFile;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.files.table.Columns;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.SettingException;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictCodec;
import dev.slabwatch.schemas.VerdictRecord;
import dev.slabwatch.schemas.internal.state.CheckpointCodec;
import dev.slabwatch.schemas.internal.state.NewerStateException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Every parser of outside input, behind one door for the seeded tests and for Jazzer. The first byte picks the parser.
 * Whatever the rest is, the parser must read it or refuse it in words: anything else that it throws gets out.
 */
public final class Parsers {
    enum Parser {
        RECORD,
        EVENT,
        VERDICT,
        CHECKPOINT,
        SETTINGS,
        LABELS,
        FILE,
        WIDE_CSV,
        LONG_CSV
    }

    private static final Config CONFIG =
            Samples.config("event-axes=from,to.name", "event-time=t", "event-value=n", "max-cells=100000");
    private static final Path SCRATCH = scratch();

    private Parsers() {}

    /** Writes the samples into the folder that the argument names, as Jazzer's first corpus. */
    public static void main(String[] arguments) throws IOException {
        List<byte[]> samples = ParserSamples.all();
        for (int n = 0; n < samples.size(); n++) {
            Files.write(Path.of(arguments[0], "sample-" + n), samples.get(n));
        }
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        isRead(input);
    }

    /** Returns false if the input was refused. */
    static boolean isRead(byte[] input) throws IOException {
        if (input.length == 0) {
            return false;
        }
        Parser parser = Parser.values()[(input[0] & 0xff) % Parser.values().length];
        try {
            read(parser, Arrays.copyOfRange(input, 1, input.length));
            return true;
        } catch (RuntimeException e) {
            if (!isRefusal(parser, e)
                    || e.getMessage() == null
                    || e.getMessage().isBlank()) {
                throw e;
            }
            return false;
        }
    }

    private static boolean isRefusal(Parser parser, RuntimeException e) {
        return switch (parser) {
            case RECORD, EVENT -> e instanceof RefusedSlabException;
            case VERDICT, CHECKPOINT -> e instanceof IllegalArgumentException || e instanceof NewerStateException;
            default ->
                e instanceof SettingException
                        || (e instanceof Failure failure && failure.status() == Failure.BAD_INPUT);
        };
    }

    private static void read(Parser parser, byte[] bytes) throws IOException {
        switch (parser) {
            case RECORD -> new SlabCodec(100_000).decode(bytes);
            case EVENT -> events(bytes);
            case VERDICT -> VerdictCodec.decode(bytes);
            case CHECKPOINT -> CheckpointCodec.decode(bytes);
            case SETTINGS ->
                ConfigLoader.load(Optional.of(Files.write(SCRATCH, bytes)), Map.of(), List.of())
                        .forStream("cam-1");
            case LABELS -> LabelFile.read(Files.write(SCRATCH, bytes), ZoneOffset.UTC, new Notes(note -> {}));
            case FILE -> file(bytes, Optional.empty(), List.of());
            case WIDE_CSV -> file(bytes, Optional.of("time"), List.of());
            case LONG_CSV -> file(bytes, Optional.of("time"), List.of("from", "to"));
        }
    }

    private static void file(byte[] bytes, Optional<String> time, List<String> axes) throws IOException {
        ReadOptions plain = ReadOptions.DEFAULTS;
        Optional<String> every = axes.isEmpty() ? Optional.empty() : Optional.of("1d");
        ReadOptions options = new ReadOptions(
                Optional.empty(),
                new ReadOptions.Timing(Optional.empty(), every, Optional.empty(), Optional.empty()),
                new Columns(
                        time,
                        axes,
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        false,
                        List.of()),
                plain.spelling(),
                Optional.empty());
        try (SlabFile file = new SlabFile(Files.write(SCRATCH, bytes), options, CONFIG, note -> {})) {
            for (int left = 500; left > 0 && file.next().isPresent(); ) {
                left--;
            }
        }
    }

    /** One event a line. */
    private static void events(byte[] bytes) {
        Assembler assembler = new Assembler(CONFIG, 1 << 20, Samples.JSON_ONLY, new HeapStore(), new Output() {
            @Override
            public void counted(String stream) {}

            @Override
            public void slab(String stream, Slab slab) {}

            @Override
            public void refused(String stream, EventRecord record, Refusal refusal) {}
        });
        long offset = 0;
        for (String line : new String(bytes, UTF_8).split("\n", 40)) {
            VerdictRecord.Source source = new VerdictRecord.Source("events", 0, offset++);
            assembler.accept("calls", new EventRecord(source, 0, new byte[0], line.getBytes(UTF_8)), 0);
        }
    }

    private static Path scratch() {
        try {
            Path file = Files.createTempFile("slabwatch-fuzz", "");
            file.toFile().deleteOnExit();
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
