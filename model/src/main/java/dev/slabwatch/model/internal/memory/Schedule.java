package dev.slabwatch.model.internal.memory;

import static dev.slabwatch.model.internal.stream.SlabInterval.DAY;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/**
 * When a cell's next peak is due: a fixed time after the last, or on the same day of the next month. Months, and periods
 * of whole days, follow the local clocks.
 *
 * @param last the time at which the last peak was due, in milliseconds since 1970
 * @param zoneOffset the milliseconds by which the local clocks were then ahead of UTC
 * @param period the milliseconds between peaks. It is 0 if that is not known, or one of the two constants for months.
 */
public record Schedule(long last, long zoneOffset, long period) {

    /** The peak comes on the same day of each month, counted from the month's start or else from its end. */
    private static final long FROM_START = -1;

    private static final long FROM_END = -2;

    /** Every month has at least this many days. A later day is counted from the end, if both ways of counting fit. */
    private static final int SHORTEST_MONTH = 28;

    /** Returns the schedule that two peaks suggest, the first of which was this schedule's last. */
    Schedule through(long time, long offset, long interval) {
        long[] ways = local(time, offset).getDayOfMonth() >= SHORTEST_MONTH
                ? new long[] {FROM_END, FROM_START}
                : new long[] {FROM_START, FROM_END};
        for (long monthly : ways) {
            if (interval < SHORTEST_MONTH * DAY
                    && new Schedule(last, zoneOffset, monthly).isOnTime(time, offset, interval)) {
                return new Schedule(time, offset, monthly);
            }
        }
        return new Schedule(time, offset, time - last);
    }

    /** Returns the schedule after the n-th peak that came on time. The period is the mean of the gaps. */
    Schedule after(long time, long offset, int n) {
        return new Schedule(time, offset, period > 0 ? period + (time - due(offset)) / n : period);
    }

    /** Returns the schedule after a peak that did not come. */
    Schedule skipped(long offset) {
        return new Schedule(due(offset), offset, period);
    }

    boolean isKnown() {
        return period != 0;
    }

    /** Returns the time at which the next peak is due, when the local clocks are this far ahead of UTC. */
    public long due(long offset) {
        if (period >= 0) {
            boolean days = period >= DAY / 2
                    && Math.abs(Math.IEEEremainder((double) period, (double) DAY)) <= MemoryTuning.JITTER_SHARE * DAY;
            return last + period + (days ? zoneOffset - offset : 0);
        }
        LocalDateTime then = local(last, zoneOffset);
        LocalDateTime next = then.plusMonths(1);
        if (period == FROM_END) {
            int fromEnd = then.toLocalDate().lengthOfMonth() - then.getDayOfMonth();
            next = next.withDayOfMonth(Math.max(1, next.toLocalDate().lengthOfMonth() - fromEnd));
        }
        return next.toInstant(ZoneOffset.UTC).toEpochMilli() - offset;
    }

    /** Returns roughly the milliseconds between peaks. */
    long length() {
        return period < 0 ? SHORTEST_MONTH * DAY : period;
    }

    /** Returns how early or late a peak may be, which is a share of its period and one slab. A monthly one must keep its day. */
    long tolerance(long interval) {
        long jitter = (long) (MemoryTuning.JITTER_SHARE * (double) length());
        return period < 0 ? Math.max(jitter, Math.min(interval, DAY / 2)) : interval + jitter;
    }

    boolean isOnTime(long time, long offset, long interval) {
        return isKnown() && Math.abs(time - due(offset)) <= tolerance(interval);
    }

    private static LocalDateTime local(long time, long offset) {
        return LocalDateTime.ofInstant(Instant.ofEpochMilli(time + offset), ZoneOffset.UTC);
    }
}
