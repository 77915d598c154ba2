package dev.slabwatch.model.internal.kind;

import dev.slabwatch.model.internal.stream.GridLayout;
import java.util.Arrays;

/**
 * Approximates positive per-cell figures by a product of one factor for each axis. Applied to each cell's σ, it gives
 * the σ that the cell's row and column suggest.
 */
final class RankOneFit {

    private RankOneFit() {}

    /** Returns the product for every cell. Cells whose figure is 0 take no part. */
    static float[] fit(float[] figures, GridLayout layout) {
        int axes = layout.grid().shape().axes();
        float[] product = new float[figures.length];
        Arrays.fill(product, 1);
        for (int step = 0; step < KindTuning.RANK_ONE_ROUNDS * axes; step++) {
            int axis = axes - 1 - step % axes;
            int[] positions = layout.positions(axis);
            double[] ratios = new double[layout.grid().shape().length(axis)];
            int[] counts = new int[ratios.length];
            for (int k = 0; k < figures.length; k++) {
                ratios[positions[k]] += (double) figures[k] / product[k];
                counts[positions[k]] += figures[k] > 0 ? 1 : 0;
            }
            Arrays.setAll(ratios, n -> counts[n] == 0 ? 0 : ratios[n] / counts[n]);
            for (int k = 0; k < figures.length; k++) {
                double next = product[k] * ratios[positions[k]];
                product[k] = (float) (next < 1e-18 ? 1e-18 : next);
            }
        }
        return product;
    }
}
