package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;

/**
 * Tells which slabs are late. A time that leaps far ahead is believed only once the next slab follows it, so one absurd
 * time makes nothing late.
 */
public final class Clock {
    /** A step of more than this many usual gaps is a leap. */
    private static final int LEAP = 8;

    /** After this many late slabs in a row, it was the clock that was wrong. */
    private static final int MOST_LATE = 100;

    private static final long UNSET = Long.MIN_VALUE;

    private long newest = UNSET;
    private long leap = UNSET;
    private long gap;
    private long lateRun;

    /** Takes the next slab's time, and says whether it is older than the stream's newest. */
    public boolean advance(long time) {
        if (leap != UNSET && time >= leap) {
            newest = leap;
        }
        leap = UNSET;
        if (time < newest && ++lateRun <= MOST_LATE) {
            return true;
        }
        lateRun = 0;
        double step = (double) time - (double) newest;
        if (newest == UNSET || step > (double) LEAP * gap) {
            leap = time;
        } else {
            newest = time;
        }
        if (newest != UNSET && step > 0) {
            // It falls at once and rises slowly, so an outage or an absurd time does not stretch it.
            gap = (long) (gap == 0 ? Math.min(step, 1000) : Math.min(step, 2.0 * gap));
        }
        return false;
    }

    public void save(StateWriter state) {
        state.longs("clock", newest, leap, gap, lateRun);
    }

    public void load(StateReader state) {
        long[] saved = state.longs("clock", 4);
        newest = saved[0];
        leap = saved[1];
        gap = saved[2];
        lateRun = saved[3];
    }
}
