package dev.slabwatch.model.internal.judging;

import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Window;
import java.util.List;

/** Keeps a run of surprising slabs out of the window, and says when they are to be learned after all. */
final class Withholding {
    /** With a period, what is surprising at the same phase this many cycles running is learned. */
    private static final int RECURRENCES = 3;

    /** An ordinary slab shortens a run of surprising ones by this many, so a change that flickers is still adopted. */
    private static final int RELIEF = 4;

    /**
     * A run this brief, and within this factor of the threshold, joins the window once it is over, clipped like any
     * slab. It is most likely the edge of normal, such as a first Saturday night, which would otherwise alert for ever.
     */
    private static final int BRIEF = 3;

    private static final double FAINT = 1.5;

    private final int adaptAfter;

    /** The run's latest slabs, in case it lasts. */
    private final Window slabs = new Window();

    private int[] recurrences;
    private long run;
    private boolean open;
    private boolean faint;

    Withholding(int adaptAfter, int period) {
        this.adaptAfter = adaptAfter;
        this.recurrences = new int[period];
    }

    Window slabs() {
        return slabs;
    }

    /** Says whether the last slab was surprising. */
    boolean isOpen() {
        return open;
    }

    /** Takes note of an ordinary slab, and returns the withheld ones that may now be learned. */
    List<Entry> ordinary(int phase) {
        recur(phase, false);
        List<Entry> released = open && faint && run <= BRIEF ? List.copyOf(slabs) : List.of();
        run = Math.max(0, run - RELIEF);
        open = false;
        slabs.keepLatest(run);
        return released;
    }

    /**
     * Takes a surprising slab, and holds at most {@code most}. Returns false if the slab is to be learned instead.
     *
     * @param strength its score over the threshold
     */
    boolean withhold(Entry entry, int phase, double strength, int most) {
        faint = (faint || run == 0) && strength < FAINT;
        run++;
        open = true;
        if (recur(phase, true) && slabs.isEmpty() && !hasLasted()) {
            return false;
        }
        if (adapts()) {
            slabs.add(entry);
            slabs.keepLatest(most);
        }
        return true;
    }

    /** Says whether the run has lasted long enough to be the new normal. */
    boolean hasLasted() {
        return adapts() && run >= adaptAfter;
    }

    /** Ends the run, and hands over its slabs. */
    List<Entry> release() {
        List<Entry> released = List.copyOf(slabs);
        slabs.clear();
        run = 0;
        return released;
    }

    void save(StateWriter state) {
        state.longs("withholding", run, open ? 1 : 0, faint ? 1 : 0);
        state.ints("withholding.recurrences", recurrences);
    }

    void load(StateReader state, List<Entry> withheld) {
        long[] saved = state.longs("withholding", 3);
        run = saved[0];
        open = saved[1] == 1;
        faint = saved[2] == 1;
        recurrences = state.ints("withholding.recurrences");
        slabs.addAll(withheld);
    }

    private boolean adapts() {
        return adaptAfter < Integer.MAX_VALUE;
    }

    private boolean recur(int phase, boolean surprising) {
        if (recurrences.length == 0 || !adapts()) {
            return false;
        }
        recurrences[phase] = surprising ? Math.min(RECURRENCES, recurrences[phase] + 1) : 0;
        return recurrences[phase] == RECURRENCES;
    }
}
