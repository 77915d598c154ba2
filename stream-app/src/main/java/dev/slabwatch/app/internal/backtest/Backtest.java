package dev.slabwatch.app.internal.backtest;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.files.SlabFile;
import dev.slabwatch.app.internal.files.source.Entry;
import dev.slabwatch.app.internal.intake.Refusal;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.schemas.VerdictCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Judges a file as the service would, and writes the results to a folder. */
public final class Backtest {
    private final Config config;
    private final Path folder;
    private final PrintWriter log;
    private final Summary summary;

    public Backtest(Config config, Path folder, PrintWriter log) {
        this.config = config;
        this.folder = folder;
        this.log = log;
        this.summary = new Summary(config::forStream);
    }

    /** Judges every slab of the file as one stream. An entry that the service would dead-letter is reported and skipped. */
    public void run(SlabFile file, String stream) {
        log.println("kernels: " + Detector.kernels());
        Optional<Entry> first = file.next();
        Detector detector = new Detector(config.forStream(stream));
        try {
            Files.createDirectories(folder);
            try (OutputStream verdicts =
                    new BufferedOutputStream(Files.newOutputStream(folder.resolve("verdicts.jsonl")), 1 << 16)) {
                for (Optional<Entry> entry = first; entry.isPresent(); entry = file.next()) {
                    judge(entry.get(), stream, detector, verdicts);
                }
            }
            summary.write(folder.resolve("summary.json"), file.notes());
        } catch (IOException e) {
            throw Failure.of("cannot write to " + folder, e);
        }
        if (summary.slabs() == 0) {
            throw Failure.badInput("no slab could be judged");
        }
        log.println(summary.inWords());
        log.println(Terminal.escape("Wrote verdicts.jsonl and summary.json in " + folder));
    }

    private void judge(Entry entry, String stream, Detector detector, OutputStream verdicts) throws IOException {
        if (entry instanceof Entry.Good good) {
            try {
                VerdictRecord record = new VerdictRecord(stream, detector.judge(good.slab()), Optional.empty());
                verdicts.write(VerdictCodec.encode(record));
                verdicts.write('\n');
                summary.add(record);
            } catch (RefusedSlabException e) {
                refuse(entry, Refusal.of(stream, e));
            }
        } else if (entry instanceof Entry.Bad bad) {
            refuse(entry, Refusal.of(stream, bad.refusal()));
        }
    }

    private void refuse(Entry entry, Refusal refusal) {
        if (summary.add(entry.place(), refusal)) {
            log.println(Terminal.escape("skipped " + entry.place() + ": " + refusal.message()));
        }
    }
}
