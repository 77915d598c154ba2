package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.settings.CellPattern;
import java.util.Arrays;
import java.util.BitSet;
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
        long[][] offsets = offsets(entry);
        boolean inOrder = grid.isFull()
                && !(cells instanceof Cells.Sparse)
                && (!axes.isNamed() || (cells instanceof Cells.Dense && isInOrder(offsets)));
        if (inOrder && muted.length == 0 && Double.isNaN(plan.missingValue())) {
            return cells;
        }
        double[] values = inOrder ? entry.slab().toArray() : scatter(entry, offsets, offGrid);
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

    /**
     * Returns, for each axis, what each of the slab's positions adds to a cell's number on the grid; −1 if the
     * grid lacks that name. A stream without names needs no such table.
     */
    private long[][] offsets(Entry entry) {
        long[][] offsets = new long[entry.slots().length][];
        for (int axis = 0; axis < offsets.length; axis++) {
            int[] slots = entry.slots()[axis];
            long stride = grid.shape().stride(axis);
            offsets[axis] = new long[slots.length];
            for (int n = 0; n < slots.length; n++) {
                offsets[axis][n] = covers(axis, slots[n], entry.seq()) ? slots[n] * stride : -1;
            }
        }
        return offsets;
    }

    private boolean isInOrder(long[][] offsets) {
        boolean inOrder = offsets.length == positions.length;
        for (int axis = 0; inOrder && axis < offsets.length; axis++) {
            long stride = grid.shape().stride(axis);
            inOrder = offsets[axis].length == grid.shape().length(axis);
            for (int n = 0; inOrder && n < offsets[axis].length; n++) {
                inOrder = offsets[axis][n] == n * stride;
            }
        }
        return inOrder;
    }

    private double[] scatter(Entry entry, long[][] offsets, OffGrid offGrid) {
        double[] values = new double[grid.size()];
        Cells cells = entry.slab().cells();
        if (!(cells instanceof Cells.Sparse)) {
            Arrays.fill(values, Double.NaN);
        } else if (axes.isNamed()) {
            blankLaterNames(values, entry.seq());
        }
        int[] lengths = entry.slab().shape().lengths();
        int[] own = new int[lengths.length];
        int count = cells instanceof Cells.Sparse sparse
                ? sparse.cells().length
                : (int) entry.slab().shape().cells();
        long last = 0;
        for (int n = 0; n < count; n++) {
            long cell = cells instanceof Cells.Sparse sparse ? sparse.cells()[n] : n;
            advance(own, cell - last, lengths);
            last = cell;
            long number = offsets.length == 0 ? cell : 0;
            for (int axis = 0; axis < offsets.length; axis++) {
                long offset = offsets[axis][own[axis]];
                number = number < 0 || offset < 0 ? -1 : number + offset;
            }
            double value = cells instanceof Cells.Sparse sparse ? sparse.values()[n] : cells.get(n);
            int k = number < 0 ? -1 : grid.find(number);
            if (k >= 0) {
                values[k] = value;
            } else if (!grid.isFull() && Math.abs(value) > 0 && value != plan.missingValue()) {
                offer(entry, own, value, offGrid);
            }
        }
        return values;
    }

    /** Moves an index on by some cells. It mostly stays in its row, and then needs no division. */
    private static void advance(int[] index, long cells, int[] lengths) {
        long carry = cells;
        for (int axis = index.length - 1; carry > 0; axis--) {
            long position = index[axis] + carry;
            carry = position < lengths[axis] ? 0 : position / lengths[axis];
            index[axis] = (int) (position - carry * lengths[axis]);
        }
    }

    private void offer(Entry entry, int[] own, double value, OffGrid offGrid) {
        int[] index = own.clone();
        for (int axis = 0; axis < entry.slots().length; axis++) {
            index[axis] = entry.slots()[axis][own[axis]];
        }
        if (isPresent(index, entry.seq()) && !isMuted(index)) {
            offGrid.accept(index, value);
        }
    }

    private void blankLaterNames(double[] values, long seq) {
        for (int axis = 0; axis < positions.length; axis++) {
            BitSet later = new BitSet();
            for (int slot = 0; slot < grid.shape().length(axis); slot++) {
                if (!covers(axis, slot, seq)) {
                    later.set(slot);
                }
            }
            for (int k = 0; !later.isEmpty() && k < values.length; k++) {
                values[k] = later.get(positions[axis][k]) ? Double.NaN : values[k];
            }
        }
    }

    private boolean covers(int axis, int slot, long seq) {
        return slot >= 0 && slot < grid.shape().length(axis) && axes.held(axis, slot, Math.min(seq, laidAt));
    }

    private boolean covers(int[] index, long seq) {
        for (int axis = 0; axis < index.length; axis++) {
            if (!covers(axis, index[axis], seq)) {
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
