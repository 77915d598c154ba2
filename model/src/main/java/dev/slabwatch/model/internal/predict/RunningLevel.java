package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;

/**
 * A forecast of each cell from its own past alone: a running mean of its deviations, which are already net of the
 * cycle. The subspace cannot see a fault that moves all cells in their usual proportions, and this forecast can.
 *
 * @param level each cell's running mean, as a deviation
 * @param variance the variance of each cell's forecast error, or 0 for a cell that is not judged yet
 */
@SuppressWarnings("ArrayRecordComponent")
public record RunningLevel(float[] level, float[] variance) {
    static RunningLevel unknown(int size) {
        return new RunningLevel(new float[size], new float[size]);
    }

    RunningLevel mapped(CellMapping mapping) {
        return new RunningLevel(mapping.over(level), mapping.over(variance));
    }

    /**
     * Starts each cell that has just come to be judged at its centre, with its standard deviation as its σ. A cell that
     * is not judged is forgotten.
     */
    public void startNewCells(float[] stdDev, float[] innovationSigma) {
        for (int k = 0; k < level.length; k++) {
            boolean judged = !Float.isNaN(innovationSigma[k]);
            if (!judged || variance[k] == 0) {
                level[k] = 0;
                variance[k] = judged ? stdDev[k] * stdDev[k] : 0;
            }
        }
    }

    /**
     * Returns the σ of each cell's forecast error. It is at least the full prediction's, which knows more, and is NaN
     * where that is.
     */
    float[] sigma(float[] innovationSigma) {
        return Rows.roots(variance, 1, innovationSigma);
    }

    /**
     * Moves the level towards a slab, given its winsorised forecast errors. NaN leaves a cell as it is. The errors are
     * overwritten.
     */
    void follow(float[] errors) {
        Rows.zeroMissing(errors);
        Rows.add(level, 1 / PredictTuning.LEVEL_MEMORY_SLABS, errors);
    }
}
