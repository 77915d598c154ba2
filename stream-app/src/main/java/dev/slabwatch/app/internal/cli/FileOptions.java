package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.Format;
import dev.slabwatch.app.internal.input.files.ReadOptions;
import dev.slabwatch.app.internal.input.files.SlabFile;
import dev.slabwatch.app.internal.input.files.media.SoundFrames;
import dev.slabwatch.app.internal.input.files.source.Input;
import dev.slabwatch.app.internal.input.intake.Intake;
import dev.slabwatch.app.internal.text.Terminal;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that reads a file of slabs. */
final class FileOptions {
    static final String FILE =
            "CSV, TSV, JSON Lines, .npy or WAV, gzipped or not; a folder of images or of CSV matrices; or - for standard input. See docs/files.md.";

    @Option(
            names = "--stream",
            paramLabel = "NAME",
            order = 20,
            description = "The stream's name. Default: the file's name, or the query's metric.")
    private List<String> streams = new ArrayList<>();

    @Option(
            names = "--format",
            paramLabel = "KIND",
            order = 21,
            description = "csv, jsonl, npy, images or wav. Default: what the content or name shows.")
    private @Nullable Format format;

    @Option(
            names = "--start",
            paramLabel = "TIME",
            order = 22,
            description = "The first slab's time, for slabs that have none. Default with --every: 1970-01-01.")
    private @Nullable String start;

    @Option(
            names = "--every",
            paramLabel = "STEP",
            order = 23,
            description =
                    "The time between such slabs (default with --start: 1s), or with --axes the interval that makes a slab: 10s, 5m, 1h, 1d, 1mo.")
    private @Nullable String every;

    @Option(
            names = "--since",
            paramLabel = "TIME",
            order = 24,
            description = "Leaves out rows or slabs before this time.")
    private @Nullable String since;

    @Option(
            names = "--until",
            paramLabel = "TIME",
            order = 25,
            description = "Leaves out rows or slabs from this time on.")
    private @Nullable String until;

    @Mixin
    private TableOptions table = new TableOptions();

    @Option(
            names = "--frame-length",
            paramLabel = "LENGTH",
            order = 50,
            description = "WAV: the sound that makes a slab, as samples or a time. Default: "
                    + SoundFrames.DEFAULT_LENGTH + ".")
    private @Nullable String frameLength;

    boolean anyGiven() {
        return !streams.isEmpty() || anyForReading();
    }

    boolean anyForReading() {
        return !readOptions().equals(ReadOptions.DEFAULTS);
    }

    /** Says whether any option is given besides those that also shape the slabs of a Prometheus query. */
    boolean anyOnlyForFiles() {
        return Stream.of(format, start, since, until, frameLength).anyMatch(Objects::nonNull) || table.anyBesidesAxes();
    }

    List<String> axes() {
        return table.axes();
    }

    Optional<String> every() {
        return Optional.ofNullable(every);
    }

    /** Returns each {@code --stream}. A topic may have several. */
    List<String> streams() {
        return streams;
    }

    /** Opens the file. What its reader decides or leaves out is said on {@code log}. */
    SlabFile open(Path file, Config config, PrintWriter log) {
        return open(file, config, line -> log.println(Terminal.escape(line)));
    }

    /** Opens the file, and hands over each line for the log as it is, with no escapes. */
    SlabFile open(Path file, Config config, Consumer<String> log) {
        Config own = config.forFileOf(stream(file, config));
        return new SlabFile(file, readOptions(), own, note -> log.accept("note: " + note));
    }

    String stream(Path file, Config config) {
        return streamOr(nameAfter(file), config);
    }

    /** Returns the one {@code --stream}, or else this name. */
    String streamOr(String otherwise, Config config) {
        if (streams.size() > 1) {
            throw Failure.badInput("a file or a query is one stream, so give --stream only once");
        }
        String name = streams.isEmpty() ? otherwise : streams.get(0);
        if (name.isEmpty()) {
            throw Failure.badInput("--stream needs a name that is not empty");
        }
        new Intake(config).checkKey(name.getBytes(UTF_8)).ifPresent(refusal -> {
            throw Failure.badInput("--stream: " + refusal.message());
        });
        return name;
    }

    private ReadOptions readOptions() {
        return new ReadOptions(
                Optional.ofNullable(format),
                new ReadOptions.Timing(
                        Optional.ofNullable(start),
                        Optional.ofNullable(every),
                        Optional.ofNullable(since),
                        Optional.ofNullable(until)),
                table.columns(),
                table.spelling(),
                Optional.ofNullable(frameLength));
    }

    private static String nameAfter(Path file) {
        if (Input.isStandardInput(file)) {
            return "stdin";
        }
        String name = String.valueOf(file.toAbsolutePath().normalize().getFileName());
        return Files.isDirectory(file) ? name : name.replaceFirst("(?i)(?<=.)\\.[^.]*(\\.gz)?$", "");
    }
}
