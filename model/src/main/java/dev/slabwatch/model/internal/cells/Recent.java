package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;
import java.util.Arrays;

/**
 * Where the last ordinary slabs lay. A slab's level is unusual only if it is far from the window's <em>and</em> from
 * this, so a drift is followed quietly.
 *
 * @param loadings a running mean
 * @param last the last slab's deviations in a fixed sample of cells
 */
@SuppressWarnings("ArrayRecordComponent")
record Recent(double[] loadings, float[] last) {
    private static final double RATE = 0.25;
    private static final int PROBES = 47;

    /** Returns the sampled cells of a row. */
    static float[] probes(float[] row) {
        int[] cells = Sample.cells(row.length, PROBES);
        float[] probes = new float[cells.length];
        for (int n = 0; n < probes.length; n++) {
            probes[n] = row[cells[n]];
        }
        return probes;
    }

    Residuals.Levels levels(Residuals.Lesson slab, float[] swing) {
        double[] step = slab.loadings().clone();
        Rows.add(step, -1, loadings);
        double inside = Math.min(Matrices.dot(slab.loadings(), slab.loadings()), 2 * Matrices.dot(step, step));
        float[] swings = probes(swing);
        double[] jumps = new double[last.length];
        Arrays.setAll(
                jumps,
                n -> swings[n] > 0
                        ? Math.min(Math.abs(slab.probes()[n]), Math.abs(slab.probes()[n] - last[n]))
                                / (double) swings[n]
                        : Double.NaN);
        double jump = Quantiles.median(jumps);
        return new Residuals.Levels(inside / Math.max(1, step.length), Double.isNaN(jump) ? 0 : jump * jump);
    }

    /** Learns a slab, in place. */
    void learn(Residuals.Lesson slab) {
        for (int r = 0; r < loadings.length; r++) {
            loadings[r] += RATE * (slab.loadings()[r] - loadings[r]);
        }
        for (int n = 0; n < last.length; n++) {
            last[n] = Float.isNaN(slab.probes()[n]) ? last[n] : slab.probes()[n];
        }
    }

    Recent copy() {
        return new Recent(loadings.clone(), last.clone());
    }

    void save(StateWriter state) {
        state.doubles("recent.loadings", loadings);
        state.floats("recent.last", last);
    }

    static Recent load(StateReader state, int rank, int size) {
        return new Recent(state.doubles("recent.loadings", rank), state.floats("recent.last", Math.min(size, PROBES)));
    }
}
