package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Window;
import java.util.List;
import java.util.OptionalInt;

/**
 * Keeps a run of surprising slabs out of the window, and says when they are to be learned after all. With {@code
 * adapt-after=never}, they never are.
 */
public final class Quarantine {
    private final int adaptAfter;
    private final Window slabs = new Window();
    private int[] recurrences;
    private long run;
    private boolean open;
    private boolean faint;

    /**
     * What is saved of the quarantine, apart from its slabs.
     *
     * @param run the number of surprising slabs in the run, less a few for each ordinary slab among them
     * @param open whether the last slab was surprising
     * @param faint whether every slab in the run was only just above the threshold
     * @param recurrences for each phase of the cycle, the number of cycles in a row in which its slab was surprising
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record State(long run, boolean open, boolean faint, int[] recurrences) {}

    Quarantine(int adaptAfter, int phases) {
        this.adaptAfter = adaptAfter;
        this.recurrences = new int[phases];
    }

    /** Returns the latest slabs of the run, which are kept in case it lasts. */
    Window slabs() {
        return slabs;
    }

    /** Says whether the last slab was surprising. */
    boolean isOpen() {
        return open;
    }

    /**
     * Takes note of an ordinary slab. If that ends a brief, faint run, it returns the run's slabs, which may now be
     * learned.
     */
    List<Observation> passOrdinary(OptionalInt phase) {
        recurs(phase, false);
        List<Observation> released = open && faint && run <= LearnTuning.BRIEF_RUN ? List.copyOf(slabs) : List.of();
        run = Math.max(0, run - LearnTuning.RUN_RELIEF);
        open = false;
        slabs.keepLatest(run);
        return released;
    }

    /**
     * Takes in a surprising slab. It returns false if the slab keeps coming at this phase, and so is to be learned
     * instead.
     *
     * @param strength the slab's score over the threshold
     * @param most the most slabs to keep
     */
    boolean hold(Observation observation, OptionalInt phase, double strength, int most) {
        faint = (faint || run == 0) && strength < LearnTuning.FAINT_SCORE;
        run++;
        open = true;
        if (recurs(phase, true) && slabs.isEmpty() && !hasLasted()) {
            return false;
        }
        if (adapts()) {
            slabs.add(observation);
            slabs.keepLatest(most);
        }
        return true;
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

    State state() {
        return new State(run, open, faint, recurrences);
    }

    void restore(State state, List<Observation> held) {
        run = state.run();
        open = state.open();
        faint = state.faint();
        recurrences = state.recurrences();
        slabs.addAll(held);
    }

    private boolean adapts() {
        return adaptAfter < Integer.MAX_VALUE;
    }

    /** Counts a slab at its phase, and says whether that phase has now been surprising for several cycles in a row. */
    private boolean recurs(OptionalInt phase, boolean surprising) {
        if (phase.isEmpty() || !adapts()) {
            return false;
        }
        int at = phase.getAsInt();
        recurrences[at] = surprising ? Math.min(LearnTuning.RECURRENCES, recurrences[at] + 1) : 0;
        return recurrences[at] == LearnTuning.RECURRENCES;
    }
}
