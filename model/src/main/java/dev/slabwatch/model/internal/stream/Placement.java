package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.settings.CellPattern;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Lays slabs on the model's grid. A cell is missing if the slab says so, if it is muted, or if its name was not yet the
 * stream's when the slab came or when the grid was laid out.
 */
public final class Placement {
    private final Axes axes;
    private final Plan plan;
    private final Grid grid;
    private final long laidAt;
    private final int[][] positions;
    private final int[] muted;

    /** Takes a grid that was laid out on the axes as they were after the slab with seq {@code laidAt}. */
    public Placement(Axes axes, Plan plan, Grid grid, long laidAt) {
        this.axes = axes;
        this.plan = plan;
        this.grid = grid;
        this.laidAt = laidAt;
        this.positions = IntStream.range(0, grid.shape().axes())
                .mapToObj(grid::positions)
                .toArray(int[][]::new);
        this.muted = plan.mute().isEmpty()
                ? new int[0]
                : IntStream.range(0, grid.size()).filter(k -> isMuted(index(k))).toArray();
    }

    /** Receives the cells of a slab that the grid does not list. */
    public interface OffGrid {
        void accept(int[] index, double value);
    }

    public Grid grid() {
        return grid;
    }

    public long laidAt() {
        return laidAt;
    }

    /** Returns each grid cell's position along an axis. The caller must not change the array. */
    public int[] positions(int axis) {
        return positions[axis];
    }

    public int[] index(int k) {
        int[] index = new int[positions.length];
        Arrays.setAll(index, axis -> positions[axis][k]);
        return index;
    }

    /** Returns the entry's values in the order of the grid, as dense cells or bytes. */
    public Cells read(Entry entry) {
        return read(entry, (index, value) -> {});
    }

    /** As {@link #read(Entry)}, and hands over the known, unmuted, non-zero cells that are off the grid. */
    public Cells read(Entry entry, OffGrid offGrid) {
        Cells cells = entry.slab().cells();
        boolean inOrder = !axes.isNamed() && grid.isFull() && !(cells instanceof Cells.Sparse);
        if (inOrder && muted.length == 0 && Double.isNaN(plan.missingValue())) {
            return cells;
        }
        double[] values = inOrder ? entry.slab().toArray() : scatter(entry, offGrid);
        for (int k = 0; !Double.isNaN(plan.missingValue()) && k < values.length; k++) {
            values[k] = values[k] == plan.missingValue() ? Double.NaN : values[k];
        }
        for (int k : muted) {
            values[k] = Double.NaN;
        }
        return new Cells.Dense(values);
    }

    /** Returns, for each cell of this grid, where the same cell under the same names is on an earlier one, or −1. */
    public int[] origins(Placement earlier) {
        int[] origins = new int[grid.size()];
        int[] index = new int[positions.length];
        for (int k = 0; k < origins.length; k++) {
            for (int axis = 0; axis < index.length; axis++) {
                index[axis] = positions[axis][k];
            }
            origins[k] = earlier.covers(index, Long.MAX_VALUE)
                    ? Math.max(-1, earlier.grid.find(earlier.grid.shape().cell(index)))
                    : -1;
        }
        return origins;
    }

    private double[] scatter(Entry entry, OffGrid offGrid) {
        double[] values = new double[grid.size()];
        Cells cells = entry.slab().cells();
        if (!(cells instanceof Cells.Sparse)) {
            Arrays.fill(values, Double.NaN);
        } else if (axes.isNamed()) {
            blankLaterNames(values, entry.seq());
        }
        Shape own = entry.slab().shape();
        int[] index = new int[positions.length];
        int count = cells instanceof Cells.Sparse sparse ? sparse.cells().length : (int) own.cells();
        for (int n = 0; n < count; n++) {
            long rest = cells instanceof Cells.Sparse sparse ? sparse.cells()[n] : n;
            for (int axis = index.length - 1; axis >= 0; axis--) {
                int position = (int) (rest % own.length(axis));
                index[axis] = entry.slots().length == 0 ? position : entry.slots()[axis][position];
                rest /= own.length(axis);
            }
            double value = cells instanceof Cells.Sparse sparse ? sparse.values()[n] : cells.get(n);
            int k = covers(index, entry.seq()) ? grid.find(grid.shape().cell(index)) : -1;
            if (k >= 0) {
                values[k] = value;
            } else if (!grid.isFull()
                    && Math.abs(value) > 0
                    && value != plan.missingValue()
                    && isPresent(index, entry.seq())
                    && !isMuted(index)) {
                offGrid.accept(index, value);
            }
        }
        return values;
    }

    private void blankLaterNames(double[] values, long seq) {
        for (int axis = 0; axis < positions.length; axis++) {
            for (int k = 0; k < values.length; k++) {
                if (!axes.held(axis, positions[axis][k], Math.min(seq, laidAt))) {
                    values[k] = Double.NaN;
                }
            }
        }
    }

    private boolean covers(int[] index, long seq) {
        for (int axis = 0; axis < index.length; axis++) {
            if (index[axis] < 0
                    || index[axis] >= grid.shape().length(axis)
                    || !axes.held(axis, index[axis], Math.min(seq, laidAt))) {
                return false;
            }
        }
        return true;
    }

    private boolean isPresent(int[] index, long seq) {
        for (int axis = 0; axis < index.length; axis++) {
            if (index[axis] < 0 || !axes.held(axis, index[axis], seq)) {
                return false;
            }
        }
        return true;
    }

    private boolean isMuted(int[] index) {
        for (CellPattern pattern : plan.mute()) {
            boolean matches = pattern.parts().size() <= index.length;
            for (int axis = 0; matches && axis < pattern.parts().size(); axis++) {
                String part = pattern.parts().get(axis);
                String name = axes.name(axis, index[axis]);
                matches = part.equals("*") || part.equals(name.isEmpty() ? Integer.toString(index[axis]) : name);
            }
            if (matches) {
                return true;
            }
        }
        return false;
    }
}
