package dev.slabwatch.app.internal.view;

import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Gathers a backtest's verdicts in a bounded heap, and writes them as one page. Thread-safe. */
public final class Report {
    /** The slabs from {@code first} to {@code last}, both included. */
    public record SeqRange(long first, long last) {}

    private long slabs;

    /** Says whether to work out the comparison of this stream's next alert. Ask inside the detector's callback. */
    public boolean wantsPicture(String stream) {
        return false;
    }

    /** Adds a verdict. Each stream's must come in order of seq. */
    public synchronized void add(VerdictRecord record, Optional<Comparison> comparison) {
        slabs++;
    }

    /** Marks a stream's labelled incidents, in place of any marked before. Call it after the last verdict. */
    public void labels(String stream, List<SeqRange> ranges) {}

    /** Sets what was judged, such as a file's name, and a few lines of plain text to go under it. */
    public void headline(String source, List<String> lines) {}

    public synchronized void write(Path file) throws IOException {
        Files.writeString(file, "<!doctype html><title>Slabwatch</title><p>" + slabs + " slabs</p>\n");
    }
}
