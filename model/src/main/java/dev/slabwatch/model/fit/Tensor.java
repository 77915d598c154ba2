package dev.slabwatch.model.fit;

import dev.slabwatch.model.data.Shape;

/**
 * A tensor of any order from two up, as slabs along its first mode. Mode 0 is time, and mode n is a slab's axis n − 1.
 * NaN is a missing cell, and cells off the grid are zero.
 *
 * <p>The arrays are shared, not copied. No solver changes them.
 *
 * @param slabs one array a slab, with a value for each cell of the grid
 */
@SuppressWarnings("ArrayRecordComponent")
public record Tensor(Grid grid, float[][] slabs) {
    public Tensor {
        if (slabs.length == 0 || grid.size() == 0 || grid.shape().axes() == 0) {
            throw new IllegalArgumentException("a tensor needs at least one slab, one axis and one cell");
        }
        for (float[] slab : slabs) {
            if (slab.length != grid.size()) {
                throw new IllegalArgumentException(
                        "a slab has " + slab.length + " values, but the grid has " + grid.size() + " cells");
            }
        }
    }

    /** Returns the tensor whose slabs have this shape, each in row-major order. */
    public static Tensor of(Shape slabShape, float[][] slabs) {
        return new Tensor(Grid.full(slabShape), slabs);
    }

    public int order() {
        return grid.shape().axes() + 1;
    }

    public int length(int mode) {
        return mode == 0 ? slabs.length : grid.shape().length(mode - 1);
    }
}
