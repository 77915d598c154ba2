package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.internal.algebra.Quantiles;
import java.util.List;

/** Finds the usual time between a stream's slabs. */
public final class SlabInterval {
    /**
     * Slabs closer than this are taken to be a burst, such as a file being sent, whose times say nothing of the time of
     * day.
     */
    public static final long LEAST_TIMED_MILLIS = 1000;

    private static final double MINUTE = 60;
    private static final double HOUR = 3600;
    private static final double DAY = 86_400;
    private static final double YEAR = 365.2425 * DAY;

    /**
     * Common intervals in seconds. A measured interval is rounded to one of these, or its error would add up cycle by
     * cycle.
     */
    private static final double[] COMMON = {
        1,
        2,
        5,
        10,
        15,
        20,
        30,
        MINUTE,
        2 * MINUTE,
        3 * MINUTE,
        5 * MINUTE,
        10 * MINUTE,
        15 * MINUTE,
        20 * MINUTE,
        30 * MINUTE,
        HOUR,
        2 * HOUR,
        3 * HOUR,
        4 * HOUR,
        6 * HOUR,
        8 * HOUR,
        12 * HOUR,
        DAY,
        7 * DAY,
        YEAR / 12,
        YEAR / 4,
        YEAR
    };

    /** The relative error that is rounded away. It lets a month of 30 or 31 days count as a twelfth of a year. */
    private static final double TOLERANCE = 0.03;

    private SlabInterval() {}

    /** Returns the median number of milliseconds between these slabs, rounded to a common interval if one is near. */
    public static long of(List<Observation> slabs) {
        double[] gaps = new double[Math.max(0, slabs.size() - 1)];
        double before = slabs.isEmpty() ? 0 : (double) slabs.get(0).time();
        for (int n = 0; n < gaps.length; n++) {
            double time = (double) slabs.get(n + 1).time();
            gaps[n] = time - before;
            before = time;
        }
        double median = Quantiles.inPlace(gaps, gaps.length, 0.5);
        for (double seconds : COMMON) {
            if (Math.abs(median / (1000 * seconds) - 1) < TOLERANCE) {
                return Math.round(1000 * seconds);
            }
        }
        return Math.max(0, Math.round(median));
    }
}
