package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.settings.CellPattern;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Maps a slab's cells to the model's grid, which is the list of cells that the model holds. A cell is read as missing
 * if the slab says so, if it is muted, if its name joined the stream after the slab came or after the grid was laid
 * out, or if its name has been replaced.
 */
public final class GridLayout {

    private final Axes axes;
    private final ModelConfig config;
    private final Grid grid;
    private final long laidOutAt;

    private final int[] muted;
    private final Differencing differencing;

    /** Each cell's position on each axis. It is worked out when it is first needed. */
    private int @Nullable [][] positions;

    /** Takes a grid that was laid out on the axes as they were after the slab with seq {@code laidOutAt}. */
    public GridLayout(Axes axes, ModelConfig config, Grid grid, long laidOutAt) {
        this(axes, config, grid, laidOutAt, Differencing.NONE);
    }

    /** Does the same for a grid on which some cells are read as their changes. */
    public GridLayout(Axes axes, ModelConfig config, Grid grid, long laidOutAt, Differencing differencing) {
        this.differencing = differencing;
        this.axes = axes;
        this.config = config;
        this.grid = grid;
        this.laidOutAt = laidOutAt;

        this.muted = matching(config.mute());
    }

    /** Receives the cells of a slab that the grid does not list. */
    public interface OffGrid {
        void accept(int[] index, double value);
    }

    /** Returns the cells of the grid that any of these patterns matches, in rising order. */
    public int[] matching(List<CellPattern> patterns) {
        return Sampling.where(patterns.isEmpty() ? 0 : grid.size(), k -> axes.matches(patterns, index(k)));
    }

    public Grid grid() {
        return grid;
    }

    public ModelConfig config() {
        return config;
    }

    public long laidOutAt() {
        return laidOutAt;
    }

    /** Returns each grid cell's position along an axis. The caller must not change the array. */
    public int[] positions(int axis) {
        if (positions == null) {
            positions = IntStream.range(0, grid.shape().axes())
                    .mapToObj(grid::positions)
                    .toArray(int[][]::new);
        }
        return positions[axis];
    }

    /** Returns the position on each axis of the grid's k-th cell. */
    public int[] index(int k) {
        int[] index = new int[grid.shape().axes()];
        Arrays.setAll(index, axis -> positions(axis)[k]);
        return index;
    }

    public GridLayout with(Differencing other) {
        return new GridLayout(axes, config, grid, laidOutAt, other);
    }

    public Differencing differencing() {
        return differencing;
    }

    /** Says whether cell k is not muted, and still stands for the names that it was laid out with. */
    public boolean isCurrent(int k) {
        return Arrays.binarySearch(muted, k) < 0
                && covers(index(k), Long.MAX_VALUE)
                && IntStream.range(0, grid.shape().axes())
                        .noneMatch(axis -> axes.wasReplaced(axis, positions(axis)[k], Long.MAX_VALUE));
    }

    /**
     * Returns the values that the model works on, in the order of the grid, as dense cells or bytes. The cells that
     * were held when the slab joined the window are missing.
     */
    public Cells read(Observation observation) {
        Cells cells = modelled(observation, readAsSent(observation));
        Admission admission = observation.admission();
        if (!admission.holdsCells()) {
            return cells;
        }
        double[] values = Values.listed(cells).clone();
        boolean sameShape = admission.shape().equals(grid.shape());
        for (long held : admission.held().array()) {
            int k = sameShape ? grid.find(held) : find(admission.shape().index(held));
            if (k >= 0) {
                values[k] = Double.NaN;
            }
        }
        return new Cells.Dense(values);
    }

    /** Returns where the cell with these positions is on the grid, or a negative number. */
    private int find(int[] index) {
        return covers(index, Long.MAX_VALUE) ? grid.find(grid.shape().cell(index)) : -1;
    }

    /** Returns the values that the model works on, given those that were sent. */
    public Cells modelled(Observation observation, Cells sent) {
        return differencing.apply(observation, sent, this::readAsSent);
    }

    /** Returns the observation's own values in the order of the grid. */
    public Cells readAsSent(Observation observation) {
        return readAsSent(observation, (index, value) -> {});
    }

    /** Does the same, and passes each non-zero, unmuted cell that the grid lacks to {@code offGrid}. */
    public Cells readAsSent(Observation observation, OffGrid offGrid) {
        Cells cells = observation.cells();
        long[][] offsets = offsets(observation);
        boolean inOrder = grid.isFull()
                && observation.hasOwnOrder()
                && (!axes.isNamed() || (cells instanceof Cells.Dense && isInOrder(offsets)));
        if (inOrder && muted.length == 0 && Double.isNaN(config.missingValue())) {
            return cells;
        }
        double[] values = inOrder ? Values.listed(cells).clone() : scatter(observation, cells, offsets, offGrid);
        for (int k = 0; !Double.isNaN(config.missingValue()) && k < values.length; k++) {
            values[k] = values[k] == config.missingValue() ? Double.NaN : values[k];
        }
        for (int k : muted) {
            values[k] = Double.NaN;
        }
        return new Cells.Dense(values);
    }

    /**
     * Returns, for each cell of this grid, its number on an earlier grid, or −1 if it was not there under the same
     * names, or was read in another way.
     */
    public int[] origins(GridLayout earlier) {
        int[] origins = new int[grid.size()];
        int[] index = new int[grid.shape().axes()];
        for (int k = 0; k < origins.length; k++) {
            for (int axis = 0; axis < index.length; axis++) {
                index[axis] = positions(axis)[k];
            }
            origins[k] = earlier.covers(index, Long.MAX_VALUE)
                    ? Math.max(-1, earlier.grid.find(earlier.grid.shape().cell(index)))
                    : -1;
            if (origins[k] >= 0 && differencing.isCounter(k) != earlier.differencing.isCounter(origins[k])) {
                origins[k] = -1;
            }
        }
        return origins;
    }

    /**
     * Returns, for each axis, what each of the slab's positions adds to a cell's number on the grid; −1 if the
     * grid lacks that name. A stream without names needs no such table.
     */
    private long[][] offsets(Observation observation) {
        long[][] offsets = new long[observation.slots().length][];
        for (int axis = 0; axis < offsets.length; axis++) {
            int[] slots = observation.slots()[axis];
            long stride = grid.shape().stride(axis);
            offsets[axis] = new long[slots.length];
            for (int n = 0; n < slots.length; n++) {
                offsets[axis][n] = covers(axis, slots[n], observation.seq()) ? slots[n] * stride : -1;
            }
        }
        return offsets;
    }

    private boolean isInOrder(long[][] offsets) {
        boolean inOrder = offsets.length == grid.shape().axes();
        for (int axis = 0; inOrder && axis < offsets.length; axis++) {
            long stride = grid.shape().stride(axis);
            inOrder = offsets[axis].length == grid.shape().length(axis);
            for (int n = 0; inOrder && n < offsets[axis].length; n++) {
                inOrder = offsets[axis][n] == n * stride;
            }
        }
        return inOrder;
    }

    private double[] scatter(Observation observation, Cells cells, long[][] offsets, OffGrid offGrid) {
        double[] values = new double[grid.size()];
        double[] given = Values.listed(cells);
        if (!(cells instanceof Cells.Sparse sparse && sparse.unlisted() == 0)) {
            Arrays.fill(values, Double.NaN);
        } else if (axes.isNamed()) {
            blankAbsentNames(values, observation.seq());
        }
        int[] lengths = observation.shape().lengths();
        int[] own = new int[lengths.length];

        long last = 0;
        for (int n = 0; n < given.length; n++) {
            long cell = Values.cell(cells, n);
            advance(own, cell - last, lengths);
            last = cell;
            long number = offsets.length == 0 ? cell : 0;
            for (int axis = 0; axis < offsets.length; axis++) {
                long offset = offsets[axis][own[axis]];
                number = number < 0 || offset < 0 ? -1 : number + offset;
            }
            double value = given[n];
            int k = number < 0 ? -1 : grid.find(number);
            if (k >= 0) {
                values[k] = value;
            } else if (!Double.isNaN(value) && value != config.missingValue() && (grid.isFull() || value != 0)) {
                // In a large graph, a value of zero is no edge.
                offer(observation, own, value, offGrid);
            }
        }
        return values;
    }

    /** Moves an index on by some cells. It mostly stays in its row, and then needs no division. */
    static void advance(int[] index, long cells, int[] lengths) {
        long carry = cells;
        for (int axis = index.length - 1; carry > 0; axis--) {
            long position = index[axis] + carry;
            carry = position < lengths[axis] ? 0 : position / lengths[axis];
            index[axis] = (int) (position - carry * lengths[axis]);
        }
    }

    private void offer(Observation observation, int[] own, double value, OffGrid offGrid) {
        int[] index = own.clone();
        for (int axis = 0; axis < observation.slots().length; axis++) {
            index[axis] = observation.slots()[axis][own[axis]];
        }
        if (isPresent(index, observation.seq()) && !axes.matches(config.mute(), index)) {
            offGrid.accept(index, value);
        }
    }

    private void blankAbsentNames(double[] values, long seq) {
        for (int axis = 0; axis < grid.shape().axes(); axis++) {
            BitSet absent = new BitSet();
            for (int slot = 0; slot < grid.shape().length(axis); slot++) {
                if (!covers(axis, slot, seq) || axes.wasReplaced(axis, slot, seq)) {
                    absent.set(slot);
                }
            }
            for (int k = 0; !absent.isEmpty() && k < values.length; k++) {
                values[k] = absent.get(positions(axis)[k]) ? Double.NaN : values[k];
            }
        }
    }

    /** Says whether the grid has this position under the name that it had in the slab with this seq. */
    public boolean covers(int axis, int slot, long seq) {
        return slot >= 0 && slot < grid.shape().length(axis) && axes.held(axis, slot, Math.min(seq, laidOutAt));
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
}
