package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.Arrays;

/**
 * The level of the last ordinary slabs. A slab's level counts as unusual only if it is far both from the window's and
 * from this one, so that slow drift does not alert.
 *
 * @param loadings a running mean of the loadings
 * @param last the last slab's deviations in a fixed sample of cells, the <em>probes</em>
 */
@SuppressWarnings("ArrayRecordComponent")
public record RecentLevel(double[] loadings, float[] last) {

    /** Returns the probe cells of a row. */
    public static float[] probes(float[] row) {
        int[] cells = Sampling.cells(row.length, PredictTuning.PROBE_CELLS);
        float[] probes = new float[cells.length];
        for (int n = 0; n < probes.length; n++) {
            probes[n] = row[cells[n]];
        }
        return probes;
    }

    Residuals.Levels levels(Residuals.Errors slab, float[] stdDev) {
        double[] step = slab.loadings().clone();
        Rows.add(step, -1, loadings);
        double distance = Math.min(Matrices.dot(slab.loadings(), slab.loadings()), 2 * Matrices.dot(step, step));
        float[] stdDevs = probes(stdDev);
        double[] jumps = new double[last.length];
        Arrays.setAll(
                jumps,
                n -> stdDevs[n] > 0
                        ? Math.min(Math.abs(slab.probes()[n]), Math.abs(slab.probes()[n] - last[n]))
                                / (double) stdDevs[n]
                        : Double.NaN);
        double jump = Quantiles.median(jumps);
        return new Residuals.Levels(distance / Math.max(1, step.length), Double.isNaN(jump) ? 0 : jump * jump);
    }

    /** Learns a slab, in place. */
    void learn(Residuals.Errors slab) {
        for (int r = 0; r < loadings.length; r++) {
            loadings[r] += PredictTuning.LEVEL_RATE * (slab.loadings()[r] - loadings[r]);
        }
        for (int n = 0; n < last.length; n++) {
            last[n] = Float.isNaN(slab.probes()[n]) ? last[n] : slab.probes()[n];
        }
    }

    RecentLevel copy() {
        return new RecentLevel(loadings.clone(), last.clone());
    }
}
