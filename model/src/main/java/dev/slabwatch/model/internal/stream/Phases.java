package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.internal.algebra.Quantiles;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Tells where in the stream's cycle a slab lies, from its time, so that gaps do not shift the phase.
 *
 * @param period the cycle's length in slabs; 0 if there is none
 * @param anchor a time of phase 0
 * @param interval milliseconds from one slab to the next; 0 to count slabs instead, for a file sent without times
 */
public record Phases(int period, long anchor, long interval) {
    private static final double MINUTE = 60;
    private static final double HOUR = 3600;
    private static final double DAY = 86_400;
    private static final double YEAR = 365.2425 * DAY;

    /** Usual intervals in seconds. A measured one is rounded to these, or its error would add up cycle by cycle. */
    private static final double[] ROUND = {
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

    public static Phases of(int period, List<Entry> entries) {
        long interval = interval(entries);
        Entry middle = entries.get(entries.size() / 2);
        boolean timed = middle.slab().time().isPresent() || interval >= 1000;
        return new Phases(period, middle.time(), timed ? interval : 0);
    }

    /** Returns the usual number of milliseconds between these slabs. */
    public static long interval(List<Entry> entries) {
        double median = Quantiles.median(IntStream.range(1, entries.size())
                .mapToDouble(n -> (double) entries.get(n).time()
                        - (double) entries.get(n - 1).time())
                .toArray());
        return Math.max(
                0,
                Math.round(DoubleStream.of(ROUND)
                        .map(seconds -> 1000 * seconds)
                        .filter(round -> Math.abs(median / round - 1) < 0.03)
                        .findFirst()
                        .orElse(median)));
    }

    public int of(Entry entry) {
        long step =
                interval == 0 ? entry.seq() : Math.round(((double) entry.time() - (double) anchor) / (double) interval);
        return period == 0 ? 0 : Math.floorMod(step, period);
    }
}
