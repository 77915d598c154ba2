package dev.slabwatch.model.data;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What a stream's next slabs are expected to be. Every slab here is dense, has its time, and has the same shape and names.
 * A cell that has had too few values is missing.
 *
 * @param past the stream's latest slabs, oldest first, with a missing one where none came
 * @param lower with {@code upper}, a band that should hold 95% of the values
 */
public record Outlook(List<Slab> past, List<Slab> expected, List<Slab> lower, List<Slab> upper) {

    /**
     * When a cell is expected to be beyond a limit.
     *
     * @param cell its row-major number
     * @param upper whether the limit is an upper one
     * @param earliest the number from 0 of the first slab in which its band is beyond the limit
     * @param expected that of the first in which its expected value is, if any
     */
    public record Crossing(long cell, boolean upper, int earliest, OptionalInt expected) {}

    /** Returns the cells whose band passes an upper limit, or else a lower one, in the order of their numbers. */
    public List<Crossing> crossings(double limit, boolean isUpper) {
        return crossings(cell -> limit, isUpper);
    }

    /** Does the same for a limit of each cell's own, which is NaN for a cell that has none. */
    public List<Crossing> crossings(LongToDoubleFunction limits, boolean isUpper) {
        List<Crossing> crossings = new ArrayList<>();
        for (long cell = 0; cell < expected.get(0).shape().cells(); cell++) {
            double limit = limits.applyAsDouble(cell);
            OptionalInt earliest = firstBeyond(isUpper ? upper : lower, cell, limit, isUpper);
            if (earliest.isPresent()) {
                crossings.add(
                        new Crossing(cell, isUpper, earliest.getAsInt(), firstBeyond(expected, cell, limit, isUpper)));
            }
        }
        return crossings;
    }

    private static OptionalInt firstBeyond(List<Slab> slabs, long cell, double limit, boolean above) {
        return IntStream.range(0, slabs.size())
                .filter(n -> above
                        ? slabs.get(n).cells().get(cell) > limit
                        : slabs.get(n).cells().get(cell) < limit)
                .findFirst();
    }
}
