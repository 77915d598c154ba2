package dev.slabwatch.model.internal.cells;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;
import dev.slabwatch.model.internal.vector.VectorCells;

/**
 * What each cell's errors have been like, from slabs as they were judged and so before they were learned.
 *
 * <p>A cell's <em>misfit</em> is its distance from the patterns' prediction. Misfits often linger, so a running mean of
 * them, the <em>drift</em>, joins the prediction, in the share that has proved useful. What is left is the
 * <em>surprise</em>.
 *
 * @param misfit the misfit's variance
 * @param surprise the surprise's variance
 * @param seen how many values those variances rest on; 0 for a cell that is not judged yet
 * @param lingering running sums of misfit × drift and of drift², over all cells
 */
@SuppressWarnings("ArrayRecordComponent")
record Noise(float[] misfit, float[] surprise, float[] seen, float[] drift, double[] lingering) {
    /** Errors are learned only up to this many σ. */
    static final float CLIP = 3;

    private static final float MEMORY = 168;
    private static final float DRIFT_RATE = 0.3f;

    static Noise unknown(int size) {
        return new Noise(new float[size], new float[size], new float[size], new float[size], new double[2]);
    }

    /** Returns the share of the drift that predicts the next misfit best. */
    float driftShare() {
        return lingering[1] > 0 ? (float) Math.max(0, Math.min(1, lingering[0] / lingering[1])) : 0;
    }

    /** Learns one slab's errors, in place. A z of NaN marks a cell that was not judged. */
    void learn(float[] misfits, float[] surprises, float[] z, float[] misfitSigma, float[] surpriseSigma) {
        float[] errors = clipped(misfits, misfitSigma, z);
        for (int k = 0; k < seen.length; k++) {
            if (seen[k] < MEMORY && !Float.isNaN(z[k])) {
                seen[k] = Math.min(MEMORY, seen[k] + 1);
            }
        }
        follow(misfit, errors);
        follow(surprise, clipped(surprises, surpriseSigma, z));
        followDrift(errors, misfitSigma);
    }

    /** Returns the errors as they are learned; NaN where z is. */
    private static float[] clipped(float[] errors, float[] sigma, float[] z) {
        float[] clipped = new float[errors.length];
        Rows.clip(errors, sigma, CLIP, clipped);
        // Zero times NaN is NaN.
        Rows.add(clipped, 0, z);
        return clipped;
    }

    private void follow(float[] variance, float[] errors) {
        for (int k = VECTOR ? VectorCells.follow(variance, errors, seen) : 0; k < variance.length; k++) {
            variance[k] += Float.isNaN(errors[k]) ? 0 : (errors[k] * errors[k] - variance[k]) / seen[k];
        }
    }

    /** Notes how well the drift foretold these errors, in units of the clip, and then moves it towards them. */
    private void followDrift(float[] errors, float[] sigma) {
        float[] scaledErrors = new float[drift.length];
        float[] scaledDrift = new float[drift.length];
        int done = VECTOR ? VectorCells.followDrift(errors, sigma, DRIFT_RATE, drift, scaledErrors, scaledDrift) : 0;
        for (int k = done; k < drift.length; k++) {
            if (!Float.isNaN(errors[k])) {
                scaledErrors[k] = errors[k] / sigma[k];
                scaledDrift[k] = drift[k] / sigma[k];
                drift[k] += DRIFT_RATE * (errors[k] - drift[k]);
            }
        }
        lingering[0] += Rows.dot(scaledErrors, scaledDrift) / (CLIP * CLIP) - lingering[0] / MEMORY;
        lingering[1] += Rows.dot(scaledDrift, scaledDrift) / (CLIP * CLIP) - lingering[1] / MEMORY;
    }

    Noise carried(Carry carry) {
        return new Noise(
                carry.over(misfit), carry.over(surprise), carry.over(seen), carry.over(drift), lingering.clone());
    }

    void save(StateWriter state) {
        state.floats("noise.misfit", misfit);
        state.floats("noise.surprise", surprise);
        state.floats("noise.seen", seen);
        state.floats("noise.drift", drift);
        state.doubles("noise.lingering", lingering);
    }

    static Noise load(StateReader state, int size) {
        return new Noise(
                state.floats("noise.misfit", size),
                state.floats("noise.surprise", size),
                state.floats("noise.seen", size),
                state.floats("noise.drift", size),
                state.doubles("noise.lingering", 2));
    }
}
