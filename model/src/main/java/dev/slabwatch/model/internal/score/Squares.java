package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.vector.VectorSquares;

/**
 * Sums and extremes of z² along one row, with rises and drops kept apart.
 *
 * @param clipped the sum of all, each no more than the clip
 */
record Squares(double rises, double drops, double clipped, float largestRise, float largestDrop) {
    /**
     * Squares a stretch of z, as long as {@code up} and with no NaN. Each square is added to up if its z is positive,
     * else to down.
     */
    static Squares of(float[] z, int from, float clip, float[] up, float[] down) {
        int done = Kernels.VECTOR ? VectorSquares.whole(up.length) : 0;
        float[] sofar = done > 0 ? VectorSquares.add(z, from, clip, up, down) : new float[5];
        double rises = sofar[0];
        double drops = sofar[1];
        double clipped = sofar[2];
        float largestRise = sofar[3];
        float largestDrop = sofar[4];
        for (int k = done; k < up.length; k++) {
            float value = z[from + k];
            float rise = 0.5f * value * (value + Math.abs(value));
            float drop = 0.5f * value * (value - Math.abs(value));
            up[k] += rise;
            down[k] += drop;
            rises += rise;
            drops += drop;
            clipped += rise + drop < clip ? rise + drop : clip;
            largestRise = rise > largestRise ? rise : largestRise;
            largestDrop = drop > largestDrop ? drop : largestDrop;
        }
        return new Squares(rises, drops, clipped, largestRise, largestDrop);
    }
}
