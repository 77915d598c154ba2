package dev.slabwatch.model.internal.kind;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.ModelConfig;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * A stream of listed cells with too many possible cells to model them all. The grid holds only the <em>regular</em>
 * edges, which come in many slabs, so that cost follows the number of edges. The others are {@link OffGridCells}.
 */
public record SparseGraph() implements StreamKind {

    @Override
    public int defaultWindow() {
        return KindTuning.SHORT_WINDOW;
    }

    @Override
    public long modelledCells(Slab slab, Shape shape) {
        return ((Cells.Sparse) slab.cells()).cells().length;
    }

    /** Only IRALS fits a grid that leaves most cells out. */
    @Override
    public Method method(Settings settings) {
        return Method.IRALS;
    }

    @Override
    public Grid grid(Axes axes, ModelConfig config, List<Observation> window, long seq) {
        Shape shape = axes.shape();
        List<Observation> latest = Sampling.latest(KindTuning.LATEST_SLABS, window);
        // Every edge is off an empty grid, so reading slabs through one lists all their edges.
        GridLayout empty = new GridLayout(axes, config, Grid.listed(shape, new long[0]), seq);
        LongStream.Builder edges = LongStream.builder();
        latest.forEach(observation -> empty.readAsSent(observation, (index, value) -> edges.add(shape.cell(index))));
        int least = Math.max(KindTuning.LEAST_REGULAR_SLABS, (int) Math.ceil(KindTuning.REGULAR_SHARE * latest.size()));
        long[] regular = repeated(edges.build().toArray(), least);
        // A model needs at least one cell, so a graph with no regular edge gets the first cell.
        return Grid.listed(shape, regular.length == 0 ? new long[1] : regular);
    }

    @Override
    public boolean keepsGrid(Axes axes) {
        return false;
    }

    @Override
    public Optional<RareEdgeModel> fitRareEdges(GridLayout layout, Axes axes, List<Observation> window) {
        return Optional.of(RareEdgeModel.of(layout, axes, window));
    }

    /** A refit lays out the grid again, and reads every edge in the window, so there are half as many. */
    @Override
    public int refitInterval(int windowSlabs, boolean often) {
        return 2 * Math.max(2, windowSlabs / KindTuning.FREQUENT_REFITS_PER_WINDOW);
    }

    /** Returns the cells that occur at least this often, in rising order. The array is overwritten. */
    private static long[] repeated(long[] cells, int least) {
        Arrays.sort(cells);
        int count = 0;
        for (int from = 0, to = 0; from < cells.length; from = to) {
            while (to < cells.length && cells[to] == cells[from]) {
                to++;
            }
            if (to - from >= least) {
                cells[count++] = cells[from];
            }
        }
        return Arrays.copyOf(cells, count);
    }
}
