package dev.slabwatch.model.internal.kind;

import java.util.function.DoubleUnaryOperator;

/**
 * One slab's rare edges, compared with their model. The degrees, their expected values and their z are indexed by axis
 * and position.
 *
 * @param sizeZ for each edge, how far its size is above the usual size
 * @param valueAt gives the value of an edge whose size has this z
 * @param totalZ how far the number of edges is from {@code usualTotal}
 */
@SuppressWarnings("ArrayRecordComponent")
public record RareEdgeResiduals(
        OffGridCells edges,
        int[][] degrees,
        float[][] expected,
        float[][] z,
        float[] sizeZ,
        DoubleUnaryOperator valueAt,
        double usualTotal,
        double totalZ) {

    /**
     * Returns the lowest z among the degrees of the n-th edge's row, column and layer. It is high only inside a dense
     * block.
     */
    public float crowding(int n) {
        float least = Float.MAX_VALUE;
        for (int axis = 0; axis < z.length; axis++) {
            least = Math.min(least, z[axis][edges.position(n, axis)]);
        }
        return least;
    }
}
