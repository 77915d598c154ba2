package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Finding.Reason;
import dev.slabwatch.model.internal.kind.OffGridCells;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Residuals;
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
        Residuals residuals = prediction.residuals();
        OffGridCells offGrid = prediction.offGrid();
        // The cells that are off the grid are numbered after those on it.
        int onGrid = prediction.layout().grid().size();
        IntToDoubleFunction value = n -> n < onGrid ? residuals.value(n) : offGrid.value(n - onGrid);
        return IntStream.range(0, onGrid + offGrid.count())
                .filter(n -> rules.excess(value.applyAsDouble(n)) > 0)
                .boxed()
                .max(Comparator.comparingDouble(n -> rules.excess(value.applyAsDouble(n))))
                .map(n -> index.cellReason(
                        Finding.Kind.LIMIT,
                        n < onGrid ? prediction.layout().index(n) : offGrid.index(n - onGrid),
                        value.applyAsDouble(n),
                        rules.limit(value.applyAsDouble(n)),
                        0));
    }
}
