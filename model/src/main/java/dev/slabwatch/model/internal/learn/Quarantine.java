package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.score.Scores;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Window;
import java.util.List;

/** Keeps the latest slabs of the trouble that a stream is in, in case it lasts long enough to be the new normal. */
final class Quarantine {
    private final Window slabs = new Window();

    /** The number of odd slabs in the present run, less a few for each other slab among them. */
    private long run;

    Window slabs() {
        return slabs;
    }

    long run() {
        return run;
    }

    /** Returns the length that the run would have after a slab with these scores. */
    long runAfter(Scores scores) {
        return scores.isOdd() ? run + 1 : Math.max(0, run - LearnTuning.RUN_RELIEF);
    }

    /** Takes note of a slab. It is kept if it is odd or has a fault, but no more than {@code most} slabs are. The latest {@code wanted} slabs are kept in any case. */
    void pass(Observation observation, Scores scores, int most, int wanted) {
        run = runAfter(scores);
        long longest = run;
        for (Fault fault : scores.faults()) {
            longest = Math.max(longest, fault.slabs());
        }
        if (wanted > 0 || scores.isOdd() || !scores.faults().isEmpty()) {
            slabs.add(observation);
        }
        slabs.keepLatest(Math.max(wanted, Math.min(most, longest)));
    }

    /** Ends the run of odd slabs, and returns the slabs that are kept. */
    List<Observation> release() {
        run = 0;
        return List.copyOf(slabs);
    }

    void restore(long savedRun, List<Observation> held) {
        run = savedRun;
        slabs.addAll(held);
    }
}
