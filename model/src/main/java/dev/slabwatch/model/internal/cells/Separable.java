package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.internal.stream.Placement;
import java.util.Arrays;

/** Fits a product of one factor an axis to positive per-cell figures: what a cell's row and column say of its noise. */
final class Separable {
    private static final int ROUNDS = 3;

    private Separable() {}

    /** Returns the product for every cell. Cells whose figure is 0 take no part. */
    static float[] fit(float[] figures, Placement placement) {
        int axes = placement.grid().shape().axes();
        float[] product = new float[figures.length];
        Arrays.fill(product, 1);
        for (int step = 0; step < ROUNDS * axes; step++) {
            int axis = axes - 1 - step % axes;
            int[] positions = placement.positions(axis);
            double[] ratios = new double[placement.grid().shape().length(axis)];
            int[] counts = new int[ratios.length];
            for (int k = 0; k < figures.length; k++) {
                ratios[positions[k]] += (double) figures[k] / product[k];
                counts[positions[k]] += figures[k] > 0 ? 1 : 0;
            }
            Arrays.setAll(ratios, n -> counts[n] == 0 ? 0 : ratios[n] / counts[n]);
            for (int k = 0; k < figures.length; k++) {
                product[k] = (float) Math.max(1e-18, product[k] * ratios[positions[k]]);
            }
        }
        return product;
    }
}
