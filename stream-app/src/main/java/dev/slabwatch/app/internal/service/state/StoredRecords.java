package dev.slabwatch.app.internal.service.state;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;

/**
 * Which of a stream's records are in the store, and in how many pieces. Nearly all follow each other, so they are held
 * as runs.
 */
final class StoredRecords {
    private static final int BYTES_PER_RUN = 40;

    private record Run(long first, long last, int pieces) {}

    private List<Run> runs = new ArrayList<>();

    /** Hears of a record that has been dropped. */
    interface Dropped {
        void accept(long seq, int pieces);
    }

    /** Adds a record that comes after all the others. */
    void add(long seq, int pieces) {
        Run latest = runs.isEmpty() ? null : runs.get(runs.size() - 1);
        if (latest != null && latest.last() == seq - 1 && latest.pieces() == pieces) {
            runs.set(runs.size() - 1, new Run(latest.first(), seq, pieces));
        } else {
            runs.add(new Run(seq, seq, pieces));
        }
    }

    /** Returns the seqs from this one on, in rising order. */
    long[] from(long seq) {
        return runs.stream()
                .flatMapToLong(run -> LongStream.rangeClosed(Math.max(seq, run.first()), run.last()))
                .toArray();
    }

    void retain(LongPredicate kept, Dropped dropped) {
        List<Run> all = runs;
        runs = new ArrayList<>();
        for (Run run : all) {
            for (long seq = run.first(); seq <= run.last(); seq++) {
                if (kept.test(seq)) {
                    add(seq, run.pieces());
                } else {
                    dropped.accept(seq, run.pieces());
                }
            }
        }
    }

    long bytes() {
        return (long) BYTES_PER_RUN * runs.size();
    }
}
