package dev.slabwatch.app.internal.input.files.table;

import java.util.stream.DoubleStream;

/**
 * Tells whether a table ends partway through its last interval. That is so if the interval's last row comes clearly
 * earlier in it than the last row of any recent interval did. A table with one row per interval never does.
 */
final class LastInterval {
    /** The number of intervals that are compared. A whole interval ends earlier than all of them once in this many. */
    private static final int COMPARED = 24;

    /** An interval that lacks less than this share of its length is taken as whole. */
    private static final double LEAST_MISSING_SHARE = 0.01;

    /** For each recent interval, the share of its length that lay after its last row. */
    private final double[] tails = new double[COMPARED];

    private long intervals;

    /** Takes an interval that has rows, and says whether they end unusually early in it. */
    boolean endsEarly(long start, long end, long lastRow) {
        double tail = (double) (end - lastRow) / (double) (end - start);
        boolean early = intervals > 0 && tail > DoubleStream.of(tails).max().orElseThrow() + LEAST_MISSING_SHARE;
        tails[(int) (intervals++ % COMPARED)] = tail;
        return early;
    }
}
