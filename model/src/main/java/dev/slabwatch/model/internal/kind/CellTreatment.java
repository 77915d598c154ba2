package dev.slabwatch.model.internal.kind;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.baseline.Lighting;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** How the cells of one {@link StreamKind} have their noise measured, and are prepared for the solver. */
public sealed interface CellTreatment permits MeasurementCells, PixelCells {
    /**
     * Returns a bounded sample of a window. It has all the latest slabs, since a new cell has its only values there.
     */
    static <T> List<T> sample(List<T> window) {
        return Sampling.slabs(window, KindTuning.LATEST_SLABS, KindTuning.OLDER_SAMPLED_SLABS);
    }

    /** Says whether each cell's errors are tracked slab by slab. If not, each refit measures them on the window. */
    boolean tracksErrors();

    /** Returns the most slabs that a fit needs, or nothing if it uses the whole window. */
    OptionalInt mostFittedSlabs(Cycle cycle);

    /** Returns the slabs that a fit uses, spread evenly over the window. */
    default List<Observation> fitted(List<Observation> window, Cycle cycle) {
        int count = Math.min(window.size(), mostFittedSlabs(cycle).orElse(window.size()));
        return count == window.size()
                ? window
                : IntStream.rangeClosed(1, count)
                        .mapToObj(n -> window.get((int) ((long) n * window.size() / count) - 1))
                        .toList();
    }

    /** Returns the slabs whose medians are the first centres. */
    List<Observation> firstLook(List<Observation> window);

    /** Returns a robust estimate of the standard deviation of each wanted cell, which no model knows yet. */
    float[] spreads(float[][] rows, IntPredicate wanted);

    /** Returns the floor on each cell's σ. */
    float[] floors(Baseline baseline, List<Cells> sample);

    /**
     * Returns a robust centre to subtract from the rows before they are cleaned. It is empty if the last centre will
     * do.
     */
    float[] recentre(float[][] rows);

    /** Measures a slab's lighting, given its deviations and the baseline's {@link Baseline#offsets}. */
    default Lighting lighting(float[] deviations, float[] offsets, Baseline baseline, Grid grid) {
        return Lighting.UNCHANGED;
    }

    /** Says whether a fit sees an outlying cell winsorised. If not, it sees the cell's prediction instead. */
    boolean keepsOutliers();

    /** Returns each cell's σ, from its own and those of similar cells. */
    float[] pool(float[] own, Baseline baseline, GridLayout layout);

    /** Returns the unit in which the solver should see each cell. */
    float[] units(float[] sigma, GridLayout layout);

    /** Says whether the solver's basis is used. If not, only its loadings are, and each cell is regressed on them. */
    boolean usesSolverBasis();

    /** Returns the rows as the solver should see them. */
    Tensor forSolver(Grid grid, float[][] rows);

    /** Returns the most solver sweeps in each round of a cold start. */
    List<Integer> coldSweeps();

    /** Returns the most solver sweeps in a warm refit to this many slabs. */
    int warmSweeps(int slabs);
}
