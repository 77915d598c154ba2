package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.kernels.Rows;

/**
 * The loadings of the last ordinary slabs. A slab's loadings count as unusual only if they are far both from the
 * window's and from these, so that slow drift does not alert.
 */
public final class RecentLoadings {
    /** A running mean. */
    private final double[] loadings;

    public RecentLoadings(double[] loadings) {
        this.loadings = loadings;
    }

    /**
     * Returns the mean square of a slab's loadings, or twice that of their distance from the recent ones if that is
     * less. It is doubled because close neighbours differ little.
     */
    double distance(double[] slab) {
        double[] step = slab.clone();
        Rows.add(step, -1, loadings);
        return Math.min(Matrices.dot(slab, slab), 2 * Matrices.dot(step, step)) / Math.max(1, step.length);
    }

    /** Learns a slab's loadings, in place. */
    void learn(double[] slab) {
        for (int r = 0; r < loadings.length; r++) {
            loadings[r] += (slab[r] - loadings[r]) / PredictTuning.RECENT_SLABS;
        }
    }

    RecentLoadings copy() {
        return new RecentLoadings(loadings.clone());
    }

    SavedArray<double[]> state() {
        return new SavedArray<>(loadings);
    }
}
