package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.internal.algebra.Quantiles;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Finds the usual time between a stream's slabs. */
public final class SlabInterval {
    /**
     * Slabs closer than this are taken to be a burst, such as a file being sent, whose times say nothing of the time of
     * day.
     */
    public static final long LEAST_TIMED_MILLIS = 1000;

    /** The milliseconds in a day, and in an average month. */
    public static final long DAY = Duration.ofDays(1).toMillis();

    public static final long MONTH = ChronoUnit.MONTHS.getDuration().toMillis();

    /** Common intervals in milliseconds. A measured interval is rounded to one of these, or its error would add up cycle by cycle. */
    private static final long[] COMMON = Stream.of(
                    multiples(ChronoUnit.SECONDS, 1, 2, 5, 10, 15, 20, 30),
                    multiples(ChronoUnit.MINUTES, 1, 2, 3, 5, 10, 15, 20, 30),
                    multiples(ChronoUnit.HOURS, 1, 2, 3, 4, 6, 8, 12),
                    multiples(ChronoUnit.DAYS, 1, 7),
                    multiples(ChronoUnit.MONTHS, 1, 3, 12))
            .flatMapToLong(millis -> millis)
            .toArray();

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
        for (long common : COMMON) {
            if (Math.abs(median / (double) common - 1) < TOLERANCE) {
                return common;
            }
        }
        return Math.max(0, Math.round(median));
    }

    private static LongStream multiples(ChronoUnit unit, long... counts) {
        return LongStream.of(counts).map(count -> count * unit.getDuration().toMillis());
    }
}
