package dev.slabwatch.model.internal.predict;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.vector.VectorCells;

/**
 * Running estimates of each cell's out-of-sample errors, which are measured on slabs before they are learned.
 *
 * <p>A cell's <em>residual</em> is its distance from the subspace's prediction. Residuals are often autocorrelated, so
 * their running mean, the <em>drift</em>, is added to the prediction, in the share that has proved useful. The error
 * that then remains is the <em>innovation</em>.
 */
public final class ErrorHistory {
    private final float[] residualVariance;
    private final float[] innovationVariance;
    private final float[] seen;
    private final float[] drift;

    /** Running sums, over all cells, of residual × drift and of drift². Their ratio is the useful share. */
    private final double[] driftSums;

    private final float[] floors;

    /** What is saved of the history. */
    public record State(
            SavedArray<float[]> residualVariance,
            SavedArray<float[]> innovationVariance,
            SavedArray<float[]> seen,
            SavedArray<float[]> drift,
            SavedArray<double[]> driftSums,
            SavedArray<float[]> floors) {}

    private ErrorHistory(
            float[] residualVariance,
            float[] innovationVariance,
            float[] seen,
            float[] drift,
            double[] driftSums,
            float[] floors) {
        this.residualVariance = residualVariance;
        this.innovationVariance = innovationVariance;
        this.seen = seen;
        this.drift = drift;
        this.driftSums = driftSums;
        this.floors = floors;
    }

    ErrorHistory(State state) {
        this(
                state.residualVariance().array(),
                state.innovationVariance().array(),
                state.seen().array(),
                state.drift().array(),
                state.driftSums().array(),
                state.floors().array());
    }

    /** Returns the history of this many cells, of which nothing is known yet. */
    public static ErrorHistory unknown(int size) {
        return new ErrorHistory(
                new float[size], new float[size], new float[size], new float[size], new double[2], new float[size]);
    }

    public float[] residualVariance() {
        return residualVariance;
    }

    public float[] innovationVariance() {
        return innovationVariance;
    }

    /** Returns the number of values that each cell's variances rest on, which is 0 for a cell that is not judged yet. */
    public float[] seen() {
        return seen;
    }

    public float[] drift() {
        return drift;
    }

    /** Returns the floor on each cell's σ, as of the last refit. */
    public float[] floors() {
        return floors;
    }

    /** Returns the share of the drift that has best predicted the next residual. */
    float driftShare() {
        return driftSums[1] > 0 ? (float) Math.max(0, Math.min(1, driftSums[0] / driftSums[1])) : 0;
    }

    /** Learns one slab's errors, in place. A z of NaN marks a cell that was not judged. */
    void learn(float[] residuals, float[] innovations, float[] z, float[] residualSigma, float[] innovationSigma) {
        Rows.count(seen, z, PredictTuning.ERROR_MEMORY_SLABS);
        follow(residualVariance, residuals, residualSigma, z, seen);
        follow(innovationVariance, innovations, innovationSigma, z, seen);
        followDrift(residuals, z, residualSigma);
    }

    /**
     * Moves the drift towards the residuals of the cells whose z is not NaN. Small steps can take it anywhere, as in a
     * random walk. A residual that is far from the drift is winsorised, so that a burst does not drag it along.
     */
    void followDrift(float[] residuals, float[] z, float[] sigma) {
        float[] targets = residuals.clone();
        // A residual within the clip of 0 is kept wherever the drift is.
        for (int k : Rows.beyond(residuals, sigma, Sigmas.CLIP)) {
            float limit = Sigmas.CLIP * sigma[k];
            targets[k] = Math.abs(residuals[k] - drift[k]) <= limit
                    ? residuals[k]
                    : Rows.clip(residuals[k], Math.max(limit, Math.abs(drift[k])));
        }
        followDrift(Rows.masked(targets, z), sigma);
    }

    /** Returns the errors winsorised, with NaN wherever z is NaN. */
    static float[] clipped(float[] errors, float[] sigma, float[] z) {
        float[] clipped = new float[errors.length];
        Rows.clip(errors, sigma, Sigmas.CLIP, clipped);
        return Rows.masked(clipped, z);
    }

    /**
     * Moves each variance towards its squared, winsorised error, with a weight of 1 / seen. A cell whose z or error is
     * NaN is skipped.
     */
    private static void follow(float[] variance, float[] errors, float[] sigma, float[] z, float[] seen) {
        int done = VECTOR ? VectorCells.follow(variance, errors, sigma, Sigmas.CLIP, z, seen) : 0;
        for (int k = done; k < variance.length; k++) {
            float error = Rows.clip(errors[k], Sigmas.CLIP * sigma[k]);
            variance[k] += Float.isNaN(error) || Float.isNaN(z[k]) ? 0 : (error * error - variance[k]) / seen[k];
        }
    }

    /** Records how well the drift predicted these residuals, and then moves the drift towards them. */
    private void followDrift(float[] errors, float[] sigma) {
        float[] scaledErrors = new float[drift.length];
        float[] scaledDrift = new float[drift.length];
        int done = VECTOR
                ? VectorCells.followDrift(errors, sigma, PredictTuning.DRIFT_RATE, drift, scaledErrors, scaledDrift)
                : 0;
        for (int k = done; k < drift.length; k++) {
            if (!Float.isNaN(errors[k])) {
                scaledErrors[k] = errors[k] / sigma[k];
                scaledDrift[k] = drift[k] / sigma[k];
                drift[k] += PredictTuning.DRIFT_RATE * (errors[k] - drift[k]);
            }
        }
        driftSums[0] += Rows.dot(scaledErrors, scaledDrift) / (Sigmas.CLIP * Sigmas.CLIP)
                - driftSums[0] / PredictTuning.DRIFT_SHARE_SLABS;
        driftSums[1] += Rows.dot(scaledDrift, scaledDrift) / (Sigmas.CLIP * Sigmas.CLIP)
                - driftSums[1] / PredictTuning.DRIFT_SHARE_SLABS;
    }

    public ErrorHistory mapped(CellMapping mapping) {
        return new ErrorHistory(
                mapping.over(residualVariance),
                mapping.over(innovationVariance),
                mapping.over(seen),
                mapping.over(drift),
                driftSums.clone(),
                mapping.over(floors));
    }

    State state() {
        return new State(
                new SavedArray<>(residualVariance),
                new SavedArray<>(innovationVariance),
                new SavedArray<>(seen),
                new SavedArray<>(drift),
                new SavedArray<>(driftSums),
                new SavedArray<>(floors));
    }
}
