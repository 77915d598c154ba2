package dev.slabwatch.model.internal.memory;

import dev.slabwatch.model.internal.stream.SlabInterval;

/**
 * One cell's peaks, as far as they keep to a {@link Schedule}. It starts as a guess from two peaks of like height, and
 * gains weight with each that comes on time.
 *
 * @param height the running mean of the peaks' heights
 * @param length the milliseconds from a peak's first slab to its last
 * @param hits the number of peaks that have come on time, less what has spoken against the schedule
 * @param streak the number that have come on time since the last one was missed, or else minus the number missed in a row
 * @param broken the streak that the last miss ended
 * @param usualStreak the longest streak that a miss has ended twice, as the weekend does for a job that runs on weekdays
 */
public record Beat(Schedule schedule, float height, long length, int hits, int streak, int broken, int usualStreak) {

    /** Peaks are alike if their heights are within this factor of each other. */
    private static final float ALIKE = 2.5f;

    /** The memory of the height and the period, in peaks. */
    private static final int REMEMBERED_PEAKS = 8;

    /** Peaks are expected once the odds against so many coming on time by chance are this high. */
    private static final double ODDS_TO_EXPECT = 200;

    /** A peak is missed aloud only at these odds, and after this streak, which a job for weekdays never has. */
    private static final double ODDS_TO_MISS = 1e6;

    private static final int LEAST_STREAK = 7;

    /** A schedule is given up once it has missed this many peaks in a row for each hit. That outlasts a weekend. */
    private static final int MISSES_PER_HIT = 8;

    private static final int MOST_HITS = 256;

    /** Each smaller peak lowers the height that is waited for by this factor, so that one incident hides no beat. */
    private static final float YIELDING = 0.9f;

    static Beat first(Peak peak, long offset) {
        return new Beat(new Schedule(peak.start(), offset, 0), peak.height(), peak.end() - peak.start(), 0, 0, 0, 0);
    }

    /** Says whether the next peak is expected. */
    public boolean isExpected(long interval) {
        return hits >= 2 && odds(hits, interval) >= ODDS_TO_EXPECT;
    }

    /** Says whether the last peak has completed the cell's first long streak. */
    boolean isNewlySure() {
        return streak == LEAST_STREAK && broken < LEAST_STREAK && usualStreak == 0;
    }

    /**
     * Says whether it is a fault if the next peak does not come. Its streak must span a day, or it may only run by day. A
     * dip that does not come is no trouble.
     */
    boolean isReliable(long interval) {
        return height > 0
                && streak * schedule.length() >= SlabInterval.DAY
                && streak >= Math.max(LEAST_STREAK, 2 * usualStreak)
                && odds(Math.min(hits, streak), interval) >= ODDS_TO_MISS;
    }

    /** Says whether a peak may be under way at this time. */
    boolean covers(long time, long offset, long interval) {
        long due = schedule.due(offset);
        long tolerance = schedule.tolerance(interval);
        return time >= due - tolerance && time <= due + length + tolerance;
    }

    /** Returns the last time at which the next peak may start. */
    long deadline(long offset, long interval) {
        return schedule.due(offset) + schedule.tolerance(interval);
    }

    /** Returns the beat after a peak that has just ended. */
    Beat after(Peak peak, long offset, long interval) {
        float ratio = peak.height() / height;
        boolean alike = ratio > 1 / ALIKE && ratio < ALIKE;
        long own = peak.end() - peak.start();
        // What lasts for most of the period is no peak, but a saw tooth such as a heap's.
        boolean sharp = own < schedule.length() / 2;
        if (sharp
                && schedule.isOnTime(peak.start(), offset, interval)
                && (alike || (ratio > 0 && isExpected(interval)))) {
            int n = Math.min(hits + 2, REMEMBERED_PEAKS);
            return new Beat(
                    schedule.after(peak.start(), offset, n),
                    height + (height * Math.min(ratio, ALIKE) - height) / n,
                    length + (own - length) / (own > length ? 2 : n),
                    Math.min(hits + 1, MOST_HITS),
                    Math.min(Math.max(streak, 0) + 1, Integer.MAX_VALUE / 2),
                    broken,
                    usualStreak);
        }
        boolean smaller = !alike && Math.abs(ratio) < 1;
        if (hits > 1) {
            return smaller ? this : new Beat(schedule, height, length, hits / 2, streak, broken, usualStreak);
        }
        if (smaller) {
            return new Beat(schedule, YIELDING * height, length, hits, streak, broken, usualStreak);
        }
        Beat first = first(peak, offset);
        Schedule guess = alike && streak >= 0 ? schedule.through(peak.start(), offset, interval) : first.schedule;
        return new Beat(guess, peak.height(), own, 0, 0, broken, usualStreak);
    }

    /** Returns the beat after the time of a peak has passed. It was missed only if the cell was watched all that time. */
    Beat skipped(long offset, boolean watched) {
        if (!watched) {
            return new Beat(schedule.skipped(offset), height, length, hits, streak, broken, usualStreak);
        }
        int missed = Math.min(streak, 0) - 1;
        return new Beat(
                schedule.skipped(offset),
                height,
                length,
                -missed > MISSES_PER_HIT * hits ? 0 : hits,
                missed,
                streak > 0 ? streak : broken,
                streak > 0 ? Math.max(usualStreak / 2, Math.min(streak, broken)) : usualStreak);
    }

    private double odds(int onTime, long interval) {
        double slots = (double) schedule.length()
                / (double) (2 * schedule.tolerance(interval) / interval * interval + interval);
        return Math.pow(Math.max(1, slots), onTime);
    }
}
