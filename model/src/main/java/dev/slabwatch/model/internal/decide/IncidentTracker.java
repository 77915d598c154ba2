package dev.slabwatch.model.internal.decide;

import java.util.OptionalLong;

/**
 * Follows a run of offending slabs, to say when it starts to alert and under which incident id. A slab <em>offends</em>
 * if it has a reason to alert.
 */
public final class IncidentTracker {
    private long offending;
    private long firstAlert;

    /**
     * What is saved of the tracker.
     *
     * @param offending the number of offending slabs in a row
     * @param firstAlert the seq of the run's first alert, or −1 if it has not alerted yet
     */
    public record State(long offending, long firstAlert) {}

    State state() {
        return new State(offending, firstAlert);
    }

    static IncidentTracker restore(State state) {
        IncidentTracker tracker = new IncidentTracker();
        tracker.offending = state.offending();
        tracker.firstAlert = state.firstAlert();
        return tracker;
    }

    /** Takes the next slab, and returns the incident's id if the slab alerts. */
    OptionalLong next(long seq, boolean offends, int consecutive) {
        offending = offends ? offending + 1 : 0;
        if (offending < consecutive) {
            firstAlert = -1;
            return OptionalLong.empty();
        }
        firstAlert = offending == 1 || firstAlert < 0 ? seq : firstAlert;
        return OptionalLong.of(firstAlert);
    }
}
