package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.kind.CellTreatment;
import dev.slabwatch.model.internal.kind.NoiseFloors;
import dev.slabwatch.model.internal.stream.GridLayout;

/**
 * Turns each cell's variance into the σ that it is judged by: pooled with its neighbours', and kept above its floors.
 *
 * @param last the σ before this refit; 0 or NaN where there was none
 */
@SuppressWarnings("ArrayRecordComponent")
record NoiseScale(
        CellTreatment treatment, Baseline baseline, GridLayout layout, float[] floors, float[] stdDev, float[] last) {

    /** Returns 0 for a cell that has not been {@code seen}. */
    float[] of(float[] variance, float[] seen) {
        float[] own = new float[variance.length];
        for (int k = 0; k < own.length; k++) {
            own[k] = (float) Math.sqrt(variance[k]);
        }
        float[] sigma = treatment.pool(own, baseline, layout);
        for (int k = 0; k < own.length; k++) {
            float least =
                    Math.max(Math.max(floors[k], LearnTuning.LEAST_SIGMA_PER_STD_DEV * stdDev[k]), lowest(k, own[k]));
            sigma[k] = seen[k] > 0 ? Math.max(sigma[k], least) : 0;
        }
        return sigma;
    }

    /**
     * Returns the lowest σ that may follow the last one. A σ at most halves in one refit. A constant cell that has
     * gained only rounding noise keeps its σ.
     */
    private float lowest(int k, float own) {
        boolean rounding = own < last[k] / LearnTuning.ROUNDING_NOISE_FACTOR
                && last[k] < LearnTuning.SIGMA_FALL_FACTOR * NoiseFloors.ofConstantCell(baseline, k) * baseline.gain(k);
        return rounding ? last[k] : last[k] > 0 ? last[k] / LearnTuning.SIGMA_FALL_FACTOR : 0;
    }
}
