package dev.slabwatch.model.internal.align;

/**
 * Tells which slabs are late, that is, older than the newest slab of their stream. A time that leaps far ahead counts
 * as the newest only once the next slab follows it, so one wrong time does not make the slabs after it late.
 */
public final class Clock {

    private static final long UNSET = Long.MIN_VALUE;

    private long newest = UNSET;
    private long leap = UNSET;
    private long beforeLeap = UNSET;
    private long gap;
    private long lateRun;

    /**
     * What is saved of the clock. Times are in milliseconds, and {@link Long#MIN_VALUE} if there is none.
     *
     * @param leap a time far ahead that the next slab has yet to confirm
     * @param beforeLeap the newest time before the last leap that was confirmed
     * @param gap the usual time between slabs
     * @param lateRun the number of late slabs in a row
     */
    public record State(long newest, long leap, long beforeLeap, long gap, long lateRun) {}

    State state() {
        return new State(newest, leap, beforeLeap, gap, lateRun);
    }

    static Clock restore(State state) {
        Clock clock = new Clock();
        clock.newest = state.newest();
        clock.leap = state.leap();
        clock.beforeLeap = state.beforeLeap();
        clock.gap = state.gap();
        clock.lateRun = state.lateRun();
        return clock;
    }

    /** Takes the next slab's time, and says whether it is older than the stream's newest. */
    boolean advance(long time) {
        if (leap != UNSET && time >= leap) {
            beforeLeap = newest;
            newest = leap;
        }
        leap = UNSET;
        if (time < newest
                && ++lateRun <= (undoesLeap(time) ? AlignTuning.SLABS_AGAINST_LEAP : AlignTuning.MOST_LATE_SLABS)) {
            return true;
        }
        lateRun = 0;
        double step = (double) time - (double) newest;
        if (newest == UNSET || step > (double) AlignTuning.LEAP_GAPS * gap) {
            leap = time;
        } else {
            newest = time;
        }
        if (newest != UNSET && step > 0) {
            // The usual gap shrinks at once but at most doubles, so that an outage or a wrong time does not stretch it.
            gap = (long) (gap == 0 ? Math.min(step, AlignTuning.FIRST_GAP_MILLIS) : Math.min(step, 2.0 * gap));
        }
        return false;
    }

    /** Says whether a late time is far nearer to the times before the last leap than to those after it. */
    private boolean undoesLeap(long time) {
        return beforeLeap != UNSET
                && time >= beforeLeap
                && AlignTuning.LEAP_GAPS * ((double) time - (double) beforeLeap) < (double) newest - (double) time;
    }
}
