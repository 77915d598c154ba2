package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.predict.CellModel;
import java.util.Arrays;

/**
 * A fixed point for each cell, from which its long memory measures values. Deviations cannot serve for that, since
 * every refit moves the centres.
 *
 * @param centres each cell's centre when its memory began, or NaN if it has not begun
 * @param offsets how far each cell's present centre is above that, as a deviation
 */
@SuppressWarnings("ArrayRecordComponent")
public record Anchors(double[] centres, float[] offsets) {
    static Anchors unknown(int cells) {
        Anchors anchors = new Anchors(new double[cells], new float[cells]);
        Arrays.fill(anchors.centres, Double.NaN);
        Arrays.fill(anchors.offsets, Float.NaN);
        return anchors;
    }

    /** Returns deviations from the centres as distances from the anchors. */
    float[] measure(float[] deviations) {
        return Rows.sum(1, deviations, 1, offsets);
    }

    /** Returns the deviation from its centre of a cell that is this far from its anchor. */
    float deviation(int k, float distance) {
        return distance - offsets[k];
    }

    /** Follows a fit. A cell's memory begins when the model first judges it. */
    void follow(CellModel model) {
        for (int k = 0; k < centres.length; k++) {
            double centre = model.baseline().centre()[k];
            centres[k] = Double.isNaN(centres[k]) && !Float.isNaN(model.innovationSigma()[k]) ? centre : centres[k];
            offsets[k] =
                    Rows.clip((float) ((centre - centres[k]) * model.baseline().gain()), Baseline.LARGEST);
        }
    }

    Anchors mapped(CellMapping mapping) {
        return new Anchors(mapping.over(centres).clone(), mapping.over(offsets, Float.NaN));
    }
}
