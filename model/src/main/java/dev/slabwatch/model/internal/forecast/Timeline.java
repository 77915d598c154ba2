package dev.slabwatch.model.internal.forecast;

import static dev.slabwatch.model.internal.stream.SlabInterval.DAY;
import static dev.slabwatch.model.internal.stream.SlabInterval.MONTH;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;

/**
 * Evenly spaced steps of time, from 0 for the oldest that is used to {@code length} − 1 for the newest slab, and on into
 * the future. A time falls on a step by the local clocks, as daily cycles do.
 *
 * @param interval the milliseconds in a step
 * @param newest the time of the newest slab
 */
public record Timeline(long interval, long newest, int length, ZoneId zone) {

    /** The weeks of history that are used. A weekly cycle is the mean of seven, and the rest are for trials. */
    private static final int WEEKS = 12;

    /** At least so many horizons are used, and so many steps, which is over two years of days. */
    private static final int HORIZONS = 40;

    private static final int LEAST_STEPS = 800;
    private static final int MOST_STEPS = 2_000_000;

    /** Returns the steps of slabs with these times, for a forecast of this many. */
    public static Timeline of(long[] times, long interval, int horizon, ZoneId zone) {
        Timeline newestOnly = new Timeline(interval, times[times.length - 1], 1, zone);
        long span = 1L - newestOnly.step(times[0]);
        long wanted = Math.max(Math.max((long) HORIZONS * horizon, LEAST_STEPS), WEEKS * 7 * DAY / interval);
        return new Timeline(
                interval, newestOnly.newest, (int) Math.max(1, Math.min(span, Math.min(wanted, MOST_STEPS))), zone);
    }

    /** Returns the step that is nearest to a time. */
    public int step(long time) {
        double ahead = ((double) local(time) - (double) local(newest)) / (double) interval;
        return (int) Math.max(-MOST_STEPS - 1, Math.min(MOST_STEPS, Math.floor(ahead + 0.5))) + length - 1;
    }

    /** Returns how many intervals a time is after the newest slab's, which undoes {@link #time}. */
    public int intervalsAhead(long time) {
        return interval >= DAY
                ? step(time) - (length - 1)
                : (int) Math.max(-MOST_STEPS, Math.round(((double) time - (double) newest) / (double) interval));
    }

    /**
     * Returns the time that is so many intervals after the newest slab's. Whole days and whole months keep their place in the
     * calendar. Shorter intervals do not, so their times skip or repeat some steps when the clocks change.
     */
    public long time(long ahead) {
        ZonedDateTime last = Instant.ofEpochMilli(newest).atZone(zone);
        long months = Math.round((double) interval / MONTH);
        if (months > 0
                && interval % (7 * DAY) != 0
                && Math.abs((double) interval - (double) months * MONTH) < 2 * DAY) {
            return last.plusMonths(ahead * months).toInstant().toEpochMilli();
        }
        return interval % DAY == 0
                ? last.plusDays(ahead * (interval / DAY)).toInstant().toEpochMilli()
                : newest + ahead * interval;
    }

    /** Returns the number of steps in this many days, or 0 if that is not a whole number of at least two. */
    int stepsIn(int days) {
        return days * DAY % interval == 0 && days * DAY >= 2 * interval
                ? (int) Math.min(MOST_STEPS, days * DAY / interval)
                : 0;
    }

    /** Says whether the steps are short enough to show the day of the month, and the history long enough to. */
    boolean showsMonths() {
        return interval <= DAY && (double) length * (double) interval > 3 * MONTH;
    }

    /** Returns the step on the same day of the month before. The last days of a month are counted from its end. */
    int monthBefore(int step) {
        ZonedDateTime now = Instant.ofEpochMilli(time(step - (length - 1L))).atZone(zone);
        ZonedDateTime before = now.minusMonths(1);
        int fromEnd = now.toLocalDate().lengthOfMonth() - now.getDayOfMonth();
        before = fromEnd < 3 ? before.withDayOfMonth(before.toLocalDate().lengthOfMonth() - fromEnd) : before;
        return step(before.toInstant().toEpochMilli());
    }

    private long local(long time) {
        return time
                + 1000L * zone.getRules().getOffset(Instant.ofEpochMilli(time)).getTotalSeconds();
    }
}
