package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.fit.Grid;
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

    /** Makes a row of misfits harmless to the fit, in place. It has been clipped at ±{@link Noise#CLIP} σ. */
    void tame(float[] misfits, float[] sigma);

    /** Returns each cell's σ, given its own and what its neighbours suggest. */
    float[] pool(float[] own, Baseline baseline, Placement placement);

    /** Returns the unit in which the solver should see each cell. */
    float[] units(float[] sigma, Placement placement);

    /** Returns the grid as the solver should see it. */
    Grid solverGrid(Grid grid);
}
