package dev.slabwatch.app.internal.decompose;

import dev.slabwatch.app.internal.decompose.stack.NamedTensor;
import dev.slabwatch.model.Decomposition;
import dev.slabwatch.model.RankChoice;
import dev.slabwatch.model.settings.Settings;

/**
 * A finished fit.
 *
 * @param settings with {@code method=auto} decided
 * @param choice has no trials if the user gave the rank
 */
record Result(ModeNames labels, Settings settings, RankChoice choice, Decomposition found, Components components) {
    NamedTensor data() {
        return labels.data();
    }

    int slabs() {
        return data().tensor().length(0);
    }

    boolean isOutlier(float z) {
        return Math.abs(z) > found.threshold();
    }

    /** Says why a chosen rank won. */
    String rankReason() {
        long higher = choice.trials().stream()
                .filter(trial -> trial.rank() > choice.rank())
                .count();
        String gain = "at least " + RankChoice.GAIN_PERCENT + "%";
        String start = choice.rank() == 1
                ? "rank 1 is the least"
                : "rank " + choice.rank() + " predicts hidden cells " + gain + " better than the best rank before it";
        return start
                + (higher == 0
                        ? ", and the search ends there: almost no error is left, or it is the highest rank that auto tries"
                        : ", and no higher rank that was tried improves on it by " + gain);
    }
}
