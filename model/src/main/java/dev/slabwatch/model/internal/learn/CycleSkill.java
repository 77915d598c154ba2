package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;

/**
 * How well a cycle's means have predicted each cell. It compares the changes between bins that they predicted with those that
 * happened, since a slow wander hardly shows in changes.
 */
final class CycleSkill {
    /** For each cell, the sums of predicted × actual, predicted² and actual² changes. */
    private final float[][] sums;

    CycleSkill(float[][] sums) {
        this.sums = sums;
    }

    /** Returns the skill of means that have not been checked yet. */
    static CycleSkill unknown(int cells) {
        return new CycleSkill(new float[3][cells]);
    }

    /** Takes in each cell's change between one pair of bins. */
    void observe(float[] predicted, float[] actual) {
        Rows.addProduct(sums[0], predicted, actual);
        Rows.addProduct(sums[1], predicted, predicted);
        Rows.addProduct(sums[2], actual, actual);
    }

    /** Forgets this share of what is known, and adds what the latest cycles have shown. */
    void blend(float forgotten, CycleSkill latest) {
        for (int n = 0; n < sums.length; n++) {
            Rows.add(sums[n], -forgotten, sums[n]);
            Rows.add(sums[n], 1, latest.sums[n]);
        }
    }

    /** Says whether any change of the first cell has been compared. */
    boolean isChecked() {
        return sums[1][0] + sums[2][0] > 0;
    }

    /** Returns the share of the means that each cell should follow. It is the slope of its actual changes on the predicted ones, or 0 if they are not this well correlated. */
    float[] shares(double leastCorrelation) {
        float[] shares = new float[sums[0].length];
        for (int k = 0; k < shares.length; k++) {
            boolean predicted = sums[0][k] > leastCorrelation * Math.sqrt((double) sums[1][k] * sums[2][k]);
            shares[k] = predicted ? Math.min(1, sums[0][k] / sums[1][k]) : 0;
        }
        return shares;
    }

    CycleSkill mapped(CellMapping mapping) {
        return new CycleSkill(mapping.over(sums));
    }

    SavedArray<float[][]> state() {
        return new SavedArray<>(sums);
    }
}
