package dev.slabwatch.app.internal.input.events;

/** How far a stream has got. It is stored when it changes, which most events do not make it do. */
final class EventClock {
    static final long NONE = Long.MIN_VALUE;

    /** The stream's clock: the newest interval that it is believed to have reached. */
    long clock = NONE;

    /** The oldest interval that has not closed. */
    long next = NONE;

    /** The newest closed interval that had an event. */
    long lastFull = NONE;

    /** The offset of the last event that agreed with the clock while others were held. */
    long contradictedAt = NONE;

    /** How many such events have come since one was last held. */
    long contradictions;

    /** How many events the clock rests on, counted up to two. */
    long witnesses;

    /** Whether the last counted event came while its interval was current. */
    boolean live;

    /** How many slabs the stream has made. */
    long slabs;

    long[] toNumbers() {
        return new long[] {clock, next, lastFull, contradictedAt, contradictions, witnesses, live ? 1 : 0, slabs};
    }

    void setNumbers(long[] numbers) {
        clock = numbers[0];
        next = numbers[1];
        lastFull = numbers[2];
        contradictedAt = numbers[3];
        contradictions = numbers[4];
        witnesses = numbers[5];
        live = numbers[6] != 0;
        // Release 0.1.0 did not count slabs. A stream that had made any is taken to be warm.
        slabs = numbers.length > 7 ? numbers[7] : lastFull == NONE ? 0 : Integer.MAX_VALUE;
    }

    void reset() {
        setNumbers(new EventClock().toNumbers());
    }
}
