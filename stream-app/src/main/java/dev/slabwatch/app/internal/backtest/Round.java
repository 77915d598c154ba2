package dev.slabwatch.app.internal.backtest;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Slabs that follow each other in a history, and are all of different streams. They can be judged in any order, and on
 * any thread. A judgement holds only until its stream's next slab, so a round ends before that.
 */
final class Round<T> {
    private final Set<String> streams = new HashSet<>();
    private final List<Supplier<T>> work = new ArrayList<>();

    boolean has(String stream) {
        return streams.contains(stream);
    }

    void add(String stream, Supplier<T> judging) {
        streams.add(stream);
        work.add(judging);
    }

    /** Does the work on the calling thread's pool, and returns the results in order. The round is then empty. */
    List<T> finish() {
        List<T> results = work.size() == 1
                ? List.of(work.get(0).get())
                : work.parallelStream().map(Supplier::get).toList();
        streams.clear();
        work.clear();
        return results;
    }
}
