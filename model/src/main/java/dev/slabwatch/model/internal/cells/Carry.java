package dev.slabwatch.model.internal.cells;

import org.jspecify.annotations.Nullable;

/**
 * Copies per-cell arrays from one grid to the next, when names have come or gone.
 *
 * @param origins where each new cell was on the old grid, or −1; null if the grid is the same
 */
@SuppressWarnings("ArrayRecordComponent")
record Carry(int @Nullable [] origins) {
    /** A new cell gets 0. */
    float[] over(float[] old) {
        if (origins == null) {
            return old.clone();
        }
        float[] carried = new float[origins.length];
        for (int k = 0; k < carried.length; k++) {
            carried[k] = origins[k] < 0 ? 0 : old[origins[k]];
        }
        return carried;
    }

    /** A new cell gets NaN. These are centres, which nothing writes to, so the same grid shares them. */
    double[] over(double[] old) {
        if (origins == null) {
            return old;
        }
        double[] carried = new double[origins.length];
        for (int k = 0; k < carried.length; k++) {
            carried[k] = origins[k] < 0 ? Double.NaN : old[origins[k]];
        }
        return carried;
    }
}
