package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Placement;
import dev.slabwatch.model.internal.stream.Plan;
import java.util.List;
import java.util.function.IntPredicate;

/** The steps of a refit that differ between measurements and pictures. */
sealed interface CellKind permits Measurements, Pixels {
    static CellKind of(Plan plan) {
        return plan.frames() ? new Pixels(plan.period() > 0) : new Measurements();
    }

    /** Says whether errors are tracked slab by slab. If not, each refit measures them on the window. */
    boolean tracksErrors();

    /** Returns the slabs of the window that a fit uses. */
    List<Entry> fitted(List<Entry> window);

    /** Returns the slabs whose medians are the first centres. */
    List<Entry> firstLook(List<Entry> window);

    /** Returns about one standard deviation of each wanted cell, for which there is no model yet. */
    float[] spreads(float[][] rows, IntPredicate wanted);

    /** Returns the least σ of each cell. */
    float[] floors(Baseline baseline, List<Cells> sample);

    /** Returns a robust centre to take off the rows before they are cleaned; empty if the last one serves. */
    float[] recentre(float[][] rows);

    /** Says whether a fit sees an outlying cell clipped. If not, it sees the prediction in its place. */
    boolean keepsOutliers();

    /** Returns each cell's σ, given its own and what its neighbours suggest. */
    float[] pool(float[] own, Baseline baseline, Placement placement);

    /** Returns the unit in which the solver should see each cell. */
    float[] units(float[] sigma, Placement placement);

    /** Says whether the solver's patterns are used. If not, only its loadings are, and each cell is regressed on them. */
    boolean takesPatterns();

    /** Returns the rows as the solver should see them. */
    Tensor forSolver(Grid grid, float[][] rows);

    /** Returns the most sweeps of the first fit, and then of each round that settles it. */
    List<Integer> coldSweeps();

    /** Returns the most sweeps of a refit to this many slabs. */
    int warmSweeps(int slabs);
}
