package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Judgement;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongSupplier;

/**
 * Counts the offending slabs in a row, and gives each alert its incident id. A slab <em>offends</em> if it has a
 * reason to alert. An incident keeps its id across a short lull, but not across a long silence.
 */
public final class IncidentTracker {
    /** The time of the last slab, where there has been none or an earlier release has not saved it. */
    public static final long UNHEARD = Long.MIN_VALUE;

    private long offending;
    private long id = -1;
    private long lull;
    private long heard = UNHEARD;
    private boolean afterBreak;
    private Optional<Incident.Ending> cut = Optional.empty();

    /**
     * What is saved of the tracker.
     *
     * @param offending the number of offending slabs in a row
     * @param id the seq of the open incident's first alert, or −1 if none is open
     * @param lull the number of slabs since its last alert
     * @param heard the time of the last slab
     */
    public record State(long offending, long id, long lull, long heard) {}

    State state() {
        return new State(offending, id, lull, heard);
    }

    static IncidentTracker restore(State state) {
        IncidentTracker tracker = new IncidentTracker();
        tracker.offending = state.offending();
        tracker.id = state.id();
        tracker.lull = state.lull();
        tracker.heard = state.heard();
        return tracker;
    }

    /** Takes the next slab's time, before anything is decided of it. The usual interval is asked for only if an incident is open. */
    void hear(long time, LongSupplier interval) {
        afterBreak = id >= 0
                && heard != UNHEARD
                && (double) time - (double) heard > (double) Incident.longestSilence(interval.getAsLong());
        id = afterBreak ? -1 : id;
        heard = time;
        cut = Optional.empty();
    }

    /** Takes a slab that does not alert. */
    void pass() {
        id = ++lull > Incident.LONGEST_LULL ? -1 : id;
    }

    Judgement.Standing standing() {
        return new Judgement.Standing(id < 0 ? OptionalLong.empty() : OptionalLong.of(id), afterBreak, cut);
    }

    /** Returns the number of offending slabs in a row, if the next offends too. */
    long nextRun() {
        return offending + 1;
    }

    /** Ends any open incident because of what the user has said. */
    void cut(Incident.Ending ending) {
        cut = id < 0 ? cut : Optional.of(ending);
        id = -1;
    }

    /** Takes the next slab, and returns the incident's id if the slab alerts. */
    OptionalLong next(long seq, boolean offends, boolean alerts) {
        offending = offends ? offending + 1 : 0;
        if (!alerts) {
            pass();
            return OptionalLong.empty();
        }
        lull = 0;
        id = id < 0 ? seq : id;
        return OptionalLong.of(id);
    }
}
