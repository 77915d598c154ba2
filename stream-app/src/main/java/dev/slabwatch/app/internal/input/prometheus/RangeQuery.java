package dev.slabwatch.app.internal.input.prometheus;

import dev.slabwatch.app.internal.config.QuerySource;
import java.util.OptionalDouble;

/**
 * The steps to read from a source. Times are in milliseconds since 1970.
 *
 * @param from the time of the first step
 * @param to the time to stop before
 * @param follows whether steps that are still to come are waited for, as is a server that fails
 */
public record RangeQuery(QuerySource source, long from, long to, boolean follows) {
    /** The name of the axis on which each series is a position of its own. */
    public static final String AXIS_OF_SERIES = "series";

    /** Returns the query for the steps after a slab of this time. */
    public RangeQuery after(long time) {
        return new RangeQuery(source, from + every() * (Math.floorDiv(time - from, every()) + 1), to, follows);
    }

    long every() {
        return source.every();
    }

    /** Returns the number of steps from this time on that lie before that one. */
    long steps(long first, long end) {
        return end <= first ? 0 : (end - first - 1) / every() + 1;
    }

    /** Returns the share of the steps up to the present that lie before this time, unless they all do. */
    OptionalDouble shareBefore(long time) {
        long end = Math.min(to, System.currentTimeMillis() - (follows ? source.delay() : 0));
        return time >= end ? OptionalDouble.empty() : OptionalDouble.of((double) (time - from) / (double) (end - from));
    }
}
