package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;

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
        double along = 0;
        double square = 0;
        for (int k = 0; k < misfits.length; k++) {
            if (Float.isNaN(z[k])) {
                continue;
            }
            float limit = CLIP * misfitSigma[k];
            float error = Math.max(-limit, Math.min(limit, misfits[k]));
            float rest = Math.min(Math.abs(surprises[k]), CLIP * surpriseSigma[k]);
            seen[k] = Math.min(MEMORY, seen[k] + 1);
            misfit[k] += (error * error - misfit[k]) / seen[k];
            surprise[k] += (rest * rest - surprise[k]) / seen[k];
            along += error / limit * (drift[k] / limit);
            square += drift[k] / limit * (drift[k] / limit);
            drift[k] += DRIFT_RATE * (error - drift[k]);
        }
        lingering[0] += along - lingering[0] / MEMORY;
        lingering[1] += square - lingering[1] / MEMORY;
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
