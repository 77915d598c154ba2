package dev.slabwatch.model.internal.decide;

import java.util.OptionalLong;

/**
 * Says when a run of offending slabs starts to alert, and under which incident id. A slab <em>offends</em> if it has a
 * reason to alert. An incident keeps its id across a short lull.
 */
public final class IncidentTracker {
    /** The most slabs without an alert that an incident outlasts. */
    public static final int LONGEST_LULL = DecideTuning.LONGEST_LULL;

    private long offending;
    private long id = -1;
    private long lull;

    /**
     * What is saved of the tracker.
     *
     * @param offending the number of offending slabs in a row
     * @param id the seq of the open incident's first alert, or −1 if none is open
     * @param lull the number of slabs since its last alert
     */
    public record State(long offending, long id, long lull) {}

    State state() {
        return new State(offending, id, lull);
    }

    static IncidentTracker restore(State state) {
        IncidentTracker tracker = new IncidentTracker();
        tracker.offending = state.offending();
        tracker.id = state.id();
        tracker.lull = state.lull();
        return tracker;
    }

    /** Takes the next slab, and returns the incident's id if the slab alerts. */
    OptionalLong next(long seq, boolean offends, int consecutive) {
        offending = offends ? offending + 1 : 0;
        if (offending < consecutive) {
            id = ++lull > LONGEST_LULL ? -1 : id;
            return OptionalLong.empty();
        }
        lull = 0;
        id = id < 0 ? seq : id;
        return OptionalLong.of(id);
    }
}
