package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.algebra.SavedArray;
import java.util.BitSet;

/**
 * How a slab was taken into the window.
 *
 * @param weight the weight that the solver gives it, which is the one in its verdict
 * @param shape the shape of the grid at that time
 * @param held the row-major numbers, in that shape, of the cells that the window takes as missing
 */
public record Admission(float weight, Shape shape, SavedArray<long[]> held) {
    /** A lower weight would be lost in the rounding of single precision. */
    private static final double LEAST_WEIGHT = 1e-6;

    /** The admission of a slab that counts in full. */
    public static final Admission WHOLE = new Admission(1, Shape.of(0), new SavedArray<>(new long[0]));

    /** Returns the admission of a slab in which these cells of the grid are held. */
    public static Admission of(double weight, Grid grid, BitSet held) {
        Admission plain = of(weight);
        return held.isEmpty()
                ? plain
                : new Admission(
                        plain.weight,
                        grid.shape(),
                        new SavedArray<>(held.stream().mapToLong(grid::cell).toArray()));
    }

    /** Returns the admission of a slab in which no cell is held. */
    public static Admission of(double weight) {
        return (float) weight == 1
                ? WHOLE
                : new Admission((float) Math.max(LEAST_WEIGHT, weight), WHOLE.shape, WHOLE.held);
    }

    public boolean holdsCells() {
        return held.array().length > 0;
    }

    long bytes() {
        return holdsCells() ? 44 + (long) Long.BYTES * held.array().length : weight < 1 ? 28 : 4;
    }
}
