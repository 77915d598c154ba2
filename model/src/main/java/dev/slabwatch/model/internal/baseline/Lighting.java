package dev.slabwatch.model.internal.baseline;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.vector.VectorCells;

/**
 * How a frame's lighting differs from its background's. In each channel, a pixel's brightness changes by a straight
 * line of its usual brightness, up to the brightest value that a pixel can have. All figures are deviations.
 */
public final class Lighting {
    /** The lighting of a slab that is not a frame, or whose change is not one of lighting. */
    public static final Lighting UNCHANGED = new Lighting(new float[0], new float[0], new float[0], 0);

    /** The channels' figures are repeated over this many pixels, so that they fill whole vectors of any width. */
    private static final int TILE_PIXELS = 64;

    /** A pixel whose usual brightness is above this share of the ceiling is saturated, allowing for noise. */
    private static final float SATURATED_SHARE = 0.98f;

    private final float[] usual;
    private final float[] slopes;
    private final float[] intercepts;
    private final float ceiling;

    /** Takes each cell's usual brightness, and each channel's line. */
    public Lighting(float[] usual, float[] slopes, float[] intercepts, float ceiling) {
        this.usual = usual;
        this.slopes = slopes;
        this.intercepts = intercepts;
        this.ceiling = ceiling;
    }

    /** Returns the deviation that the lighting gives cell k. */
    public float at(int k) {
        return slopes.length == 0
                ? 0
                : Math.min(ceiling - usual[k], slopes[k % slopes.length] * usual[k] + intercepts[k % slopes.length]);
    }

    /**
     * Takes the lighting out of a frame's deviations. A pixel that is usually saturated may stay so in dimmer light,
     * and one that is usually black may stay so in brighter light.
     */
    public void removeFrom(float[] deviations) {
        if (slopes.length == 0) {
            return;
        }
        float[] slope = new float[TILE_PIXELS * slopes.length];
        float[] intercept = new float[slope.length];

        for (int k = 0; k < slope.length; k++) {
            slope[k] = slopes[k % slopes.length];
            intercept[k] = intercepts[k % slopes.length];
        }

        float saturated = SATURATED_SHARE * ceiling;
        float black = Float.isInfinite(ceiling) ? -ceiling : ceiling - saturated;
        int done = VECTOR ? VectorCells.relight(deviations, usual, slope, intercept, ceiling, saturated, black) : 0;
        for (int k = done, n = 0; k < deviations.length; k++, n = n + 1 == slope.length ? 0 : n + 1) {
            float left = deviations[k] - Math.min(ceiling - usual[k], slope[n] * usual[k] + intercept[n]);
            deviations[k] = (usual[k] > saturated && left > 0) || (usual[k] < black && left < 0) ? 0 : left;
        }
    }
}
