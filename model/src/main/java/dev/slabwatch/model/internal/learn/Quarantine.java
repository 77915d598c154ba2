package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Window;
import java.util.List;

/** Keeps a run of surprising slabs out of the window, until it ends or has lasted long enough to be the new normal. */
public final class Quarantine {
    private final int adaptAfter;
    private final Window slabs = new Window();

    /** The number of surprising slabs in the run, less a few for each ordinary slab among them. */
    private long run;

    Quarantine(int adaptAfter) {
        this.adaptAfter = adaptAfter;
    }

    /** Returns the latest slabs of the run, which are kept in case it lasts. */
    Window slabs() {
        return slabs;
    }

    long run() {
        return run;
    }

    /** Says whether a run can ever become normal. With {@code adapt-after=never} it cannot. */
    boolean adapts() {
        return adaptAfter < Integer.MAX_VALUE;
    }

    /** Takes note of an ordinary slab. */
    void passOrdinary() {
        run = Math.max(0, run - LearnTuning.RUN_RELIEF);
        slabs.keepLatest(run);
    }

    /** Takes in a surprising slab, and keeps at most {@code most} slabs. */
    void hold(Observation observation, int most) {
        run++;
        if (adapts()) {
            slabs.add(observation);
            slabs.keepLatest(most);
        }
    }

    /** Says whether the run has lasted long enough to be the new normal. */
    boolean hasLasted() {
        return adapts() && run >= adaptAfter;
    }

    /** Ends the run, and returns its slabs. */
    List<Observation> release() {
        List<Observation> released = List.copyOf(slabs);
        slabs.clear();
        run = 0;
        return released;
    }

    void restore(long savedRun, List<Observation> held) {
        run = savedRun;
        slabs.addAll(held);
    }
}
