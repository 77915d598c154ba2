package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.PredictTuning;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.List;

/**
 * Keeps predictions continuous across a refit. The running level and the drift are relative to the baseline and the
 * subspace, which a refit changes. They are corrected so that the old and the new model make the same prediction at the
 * end of the window.
 */
final class Continuity {
    private Continuity() {}

    /** Corrects the new model in place, and returns how far its centres are from the old ones, as deviations. */
    static float[] carryOver(CellModel before, CellModel after, CellMapping mapping, List<Observation> window) {
        if (!before.remembersCells() || !after.remembersCells()) {
            return new float[after.layout().grid().size()];
        }
        Observation last = window.get(window.size() - 1);
        float[] centreMoves =
                after.baseline().centresAbove(mapping.over(before.baseline().centre()));

        float[] level = before.errors().forecast().level().clone();
        before.recentProfile(window).addTo(level);
        level = mapping.over(level);
        after.recentProfile(window).subtractFrom(level);
        Rows.add(level, -1, centreMoves);
        Rows.zeroMissing(level);

        float[] change = after.residuals(last, window);
        Rows.add(change, -1, mapping.over(before.residuals(last, window), Float.NaN));
        Rows.zeroMissing(change);
        Rows.clip(change, after.subspace().residualSigma(), PredictTuning.CLIP_SIGMAS, change);

        float[] judgedBefore = mapping.over(before.innovationSigma(), Float.NaN);
        for (int k = 0; k < level.length; k++) {
            if (!Float.isNaN(judgedBefore[k]) && !Float.isNaN(after.innovationSigma()[k])) {
                after.errors().forecast().level()[k] = level[k];
                after.errors().drift()[k] += change[k];
            }
        }
        return centreMoves;
    }
}
