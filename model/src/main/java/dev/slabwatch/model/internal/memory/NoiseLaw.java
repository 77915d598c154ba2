package dev.slabwatch.model.internal.memory;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.predict.PredictTuning;
import dev.slabwatch.model.internal.vector.VectorMeans;

/**
 * How each cell's noise grows with its level. The size of its errors is regressed on the deviation that was expected of
 * it, with the cycle left in. Dividing errors by the fitted line does what a transform for each cell would: a drop at
 * night is then measured against the night's noise, and not the day's.
 */
final class NoiseLaw {
    private final float[] seen;
    private final float[] meanLevel;
    private final float[] meanSize;
    private final float[] levelVariance;
    private final float[] covariance;

    /** The change of each cell's factor for a unit of level, as of the last refit. */
    private final float[] slopes;

    NoiseLaw(Ledger ledger) {
        seen = ledger.row("law.seen");
        meanLevel = ledger.row("law.level");
        meanSize = ledger.row("law.size");
        levelVariance = ledger.row("law.variance");
        covariance = ledger.row("law.covariance");
        slopes = ledger.row("law.slope");
    }

    /** Returns each cell's noise at these levels, as a multiple of its mean noise. */
    float[] factors(float[] levels) {
        float[] factors = Rows.filled(levels.length, 1);
        Rows.addProduct(factors, slopes, Rows.sum(1, levels, -1, meanLevel));
        for (int k = 0; k < factors.length; k++) {
            factors[k] = Math.max(1 / MemoryTuning.MOST_LAW_FACTOR, Math.min(MemoryTuning.MOST_LAW_FACTOR, factors[k]));
        }
        return factors;
    }

    /**
     * Takes in the errors at these levels. They are winsorised at a few times the present noise, and NaN is skipped.
     */
    void learn(float[] levels, float[] errors, float[] sigma) {
        Rows.count(seen, errors, PredictTuning.ERROR_MEMORY_SLABS);
        int done = VECTOR
                ? VectorMeans.regress(
                        levels, errors, sigma, Sigmas.GROSS, seen, meanLevel, meanSize, levelVariance, covariance)
                : 0;
        for (int k = done; k < errors.length; k++) {
            if (!Float.isNaN(errors[k])) {
                float rate = 1 / seen[k];
                float level = levels[k] - meanLevel[k];
                float size = Math.min(Math.abs(errors[k]), Sigmas.GROSS * sigma[k]) - meanSize[k];
                meanLevel[k] += rate * level;
                meanSize[k] += rate * size;
                levelVariance[k] = (1 - rate) * (levelVariance[k] + rate * level * level);
                covariance[k] = (1 - rate) * (covariance[k] + rate * level * size);
            }
        }
    }

    /** Follows a refit, which has moved the centres by these deviations, and fits each cell's line anew. */
    void follow(float[] centreMoves, float[] sigma) {
        Rows.add(meanLevel, -1, centreMoves);
        for (int k = 0; k < slopes.length; k++) {
            // A level that varies by no more than the noise says nothing, so the slope is shrunk towards 0.
            float size = Math.max(meanSize[k], sigma[k] / MemoryTuning.SIGMA_PER_MEAN_SIZE);
            float slope = Math.min(1, seen[k] / MemoryTuning.YOUNG_LAW_SLABS)
                    * covariance[k]
                    / (levelVariance[k] + MemoryTuning.LAW_RIDGE * size * size)
                    / size;
            slopes[k] = Float.isFinite(slope) ? slope : 0;
        }
    }
}
