package dev.slabwatch.app.internal.service.topology;

import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.service.incidents.TrackedIncident;
import dev.slabwatch.app.internal.service.state.Work;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.List;

/**
 * Is told what the topology does, on the threads that do it. It hears of work before the work is committed, so after
 * an aborted transaction it hears of the same slabs again.
 */
public interface Observer {
    /** This instance has restored a partition and starts to judge it. */
    default void opened(int partition) {}

    /** This instance has given up a partition, and with it the partition's streams. */
    default void closed(int partition) {}

    /** A slab has its verdict. */
    default void judged(int partition, VerdictRecord verdict) {}

    /** A slab of a source's backfill has its verdict. */
    default void backfilled(int partition, VerdictRecord verdict) {
        judged(partition, verdict);
    }

    /** A slab has been judged, and is about to be stored. Its comparison may be asked for only during this call. */
    default void examined(int partition, String stream, Judgement judgement) {}

    /** An incident has opened, has had another slab, or has ended. */
    default void tracked(int partition, TrackedIncident incident) {}

    /** An incident was open when its partition came to this instance. */
    default void inherited(int partition, TrackedIncident incident) {
        tracked(partition, incident);
    }

    /**
     * Returns what this observer has for the board. It is asked after each change of an incident, and every few seconds
     * with {@code all} set.
     */
    default List<Posting> postings(int partition, boolean all) {
        return List.of();
    }

    /** Reports the work that a verdict took. The timestamp is the record's, in milliseconds, or 0 if it had none. */
    default void timed(Work work, long timestamp) {}

    default void refused(Refusal refusal, VerdictRecord.Source origin) {}

    default void forgotten(String stream) {}

    /** An event has joined its cell. */
    default void eventCounted() {}

    /** A record of the events topic was passed over, since {@code event-where} leaves it out or it only says that a row is gone. */
    default void eventSkipped() {}

    /** An interval of events has gone to the slabs topic. */
    default void intervalClosed() {}
}
