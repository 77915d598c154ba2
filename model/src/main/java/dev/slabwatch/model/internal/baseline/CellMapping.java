package dev.slabwatch.model.internal.baseline;

import dev.slabwatch.model.internal.stream.GridLayout;
import org.jspecify.annotations.Nullable;

/**
 * Copies per-cell arrays from one grid to the next, when names have come or gone.
 *
 * @param origins where each new cell was on the old grid, or −1; null if the grid is the same
 */
@SuppressWarnings("ArrayRecordComponent")
public record CellMapping(int @Nullable [] origins) {
    public static final CellMapping IDENTITY = new CellMapping(null);

    public static CellMapping between(GridLayout old, GridLayout next) {
        return old == next ? IDENTITY : new CellMapping(next.origins(old));
    }

    public boolean isIdentity() {
        return origins == null;
    }

    /** Returns a copy on the new grid, in which a new cell is 0. */
    public float[] over(float[] old) {
        if (origins == null) {
            return old.clone();
        }
        float[] carried = new float[origins.length];
        for (int k = 0; k < carried.length; k++) {
            carried[k] = origins[k] < 0 ? 0 : old[origins[k]];
        }
        return carried;
    }

    /**
     * Returns centres on the new grid, in which a new cell is NaN. Centres are never written to, so an unchanged grid
     * shares the array.
     */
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
