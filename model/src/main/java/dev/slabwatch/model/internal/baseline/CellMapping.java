package dev.slabwatch.model.internal.baseline;

import dev.slabwatch.model.internal.stream.GridLayout;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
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
        return old == next ? IDENTITY : of(next.origins(old), old.grid().size());
    }

    /** Returns the mapping between the positions on the first axis of two grids. */
    public static CellMapping betweenRows(GridLayout old, GridLayout next) {
        int[] origins = IntStream.range(0, next.grid().shape().length(0))
                .map(slot -> old.covers(0, slot, Long.MAX_VALUE) ? slot : -1)
                .toArray();
        return of(origins, old.grid().shape().length(0));
    }

    private static CellMapping of(int[] origins, int oldSize) {
        boolean same =
                origins.length == oldSize && IntStream.range(0, origins.length).allMatch(k -> origins[k] == k);
        return same ? IDENTITY : new CellMapping(origins);
    }

    /** Returns the size of the new grid, given that of the old one. */
    public int size(int old) {
        return origins == null ? old : origins.length;
    }

    /** Returns the function that gives where each old cell is on the new grid, or −1 if it has left. */
    public IntUnaryOperator destinations() {
        if (origins == null) {
            return k -> k;
        }
        int[] places = new int[IntStream.of(origins).max().orElse(-1) + 1];
        Arrays.fill(places, -1);
        for (int k = 0; k < origins.length; k++) {
            if (origins[k] >= 0) {
                places[origins[k]] = k;
            }
        }
        return k -> k < places.length ? places[k] : -1;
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
