package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.internal.stream.Placement;

/**
 * Turns each cell's variance into the σ that it is judged by: pooled with its neighbours', and kept above its floors.
 *
 * @param last the σ before this refit; 0 or NaN where there was none
 */
@SuppressWarnings("ArrayRecordComponent")
record Sigmas(CellKind kind, Baseline baseline, Placement placement, float[] floors, float[] swing, float[] last) {
    /** No prediction is trusted to less than this share of a cell's swing, however clean the data. */
    private static final float EXACT = 1e-3f;

    /** Returns 0 for a cell that has not been {@code seen}. */
    float[] of(float[] variance, float[] seen) {
        float[] own = new float[variance.length];
        for (int k = 0; k < own.length; k++) {
            own[k] = (float) Math.sqrt(variance[k]);
        }
        float[] sigma = kind.pool(own, baseline, placement);
        for (int k = 0; k < own.length; k++) {
            float least = Math.max(Math.max(floors[k], EXACT * swing[k]), lowest(k, own[k]));
            sigma[k] = seen[k] > 0 ? Math.max(sigma[k], least) : 0;
        }
        return sigma;
    }

    /** σ at most halves in one refit. A cell that was still, and has gained only rounding noise, keeps its floor. */
    private float lowest(int k, float own) {
        boolean rounding = own < last[k] / 100 && last[k] < 2 * Floors.still(baseline, k) * baseline.gain();
        return rounding ? last[k] : last[k] > 0 ? last[k] / 2 : 0;
    }
}
