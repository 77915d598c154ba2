package dev.slabwatch.model.internal.baseline;

import dev.slabwatch.model.internal.stream.GridLayout;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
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
        if (old == next) {
            return IDENTITY;
        }
        int[] origins = next.origins(old);
        boolean same = origins.length == old.grid().size()
                && IntStream.range(0, origins.length).allMatch(k -> origins[k] == k);
        return same ? IDENTITY : new CellMapping(origins);
    }

    /** Returns the mapping that keeps a grid of this size, and makes these cells new. */
    public static CellMapping forgetting(BitSet cells, int size) {
        return new CellMapping(
                IntStream.range(0, size).map(k -> cells.get(k) ? -1 : k).toArray());
    }

    public boolean isIdentity() {
        return origins == null;
    }

    /** Returns a copy on the new grid, in which a new cell is 0. */
    public float[] over(float[] old) {
        return over(old, 0);
    }

    /** Returns a copy on the new grid, in which a new cell has the given value. */
    public float[] over(float[] old, float fresh) {
        if (origins == null) {
            return old.clone();
        }
        float[] carried = new float[origins.length];
        for (int k = 0; k < carried.length; k++) {
            carried[k] = origins[k] < 0 ? fresh : old[origins[k]];
        }
        return carried;
    }

    /** Returns a copy of each row on the new grid, in which a new cell is 0. */
    public float[][] over(float[][] rows) {
        return Arrays.stream(rows).map(this::over).toArray(float[][]::new);
    }

    /**
     * Returns centres on the new grid, in which a new cell is NaN. Centres are never written to, so an unchanged grid
     * shares the array.
     */
    public double[] over(double[] old) {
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
