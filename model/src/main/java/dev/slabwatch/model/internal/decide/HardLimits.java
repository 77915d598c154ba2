package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Finding.Reason;
import dev.slabwatch.model.internal.kind.OffGridCells;
import dev.slabwatch.model.internal.predict.Prediction;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Checks a slab against {@code lower-limit} and {@code upper-limit}. These hold for every cell, even one that the model
 * has not met yet.
 */
final class HardLimits {
    private HardLimits() {}

    /** Returns the reason that names the cell which is furthest beyond a limit, if any is. */
    static Optional<Reason> broken(Prediction prediction, AlertRules rules, VerdictIndex index) {
        if (!rules.hasLimits()) {
            return Optional.empty();
        }
        OffGridCells offGrid = prediction.offGrid();
        int onGrid = prediction.layout().grid().size();
        IntToDoubleFunction value = n -> value(prediction, n);
        return beyond(prediction, rules)
                .boxed()
                .max(Comparator.comparingDouble(n -> rules.excess(value.applyAsDouble(n))))
                .map(n -> index.cellReason(
                        Finding.Kind.LIMIT,
                        n < onGrid ? prediction.layout().index(n) : offGrid.index(n - onGrid),
                        value.applyAsDouble(n),
                        rules.limit(value.applyAsDouble(n)),
                        0));
    }

    /** Returns the cells that are beyond a limit. Those that are off the grid are numbered after those on it. */
    static IntStream beyond(Prediction prediction, AlertRules rules) {
        int cells = prediction.layout().grid().size() + prediction.offGrid().count();
        return IntStream.range(0, rules.hasLimits() ? cells : 0).filter(n -> rules.excess(value(prediction, n)) > 0);
    }

    private static double value(Prediction prediction, int n) {
        int onGrid = prediction.layout().grid().size();
        return n < onGrid
                ? prediction.residuals().value(n)
                : prediction.offGrid().value(n - onGrid);
    }
}
