package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Finding.Reason;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Checks a slab against {@code lower-limit} and {@code upper-limit}. These hold for every cell, even one that the model
 * has not met yet.
 */
final class HardLimits {
    private HardLimits() {}

    /** Returns the reason that names the cell which is furthest beyond a limit, if any is. */
    static Optional<Reason> broken(SlabRules rules, VerdictIndex index) {
        if (!rules.hasLimits()) {
            return Optional.empty();
        }
        return beyond(rules)
                .boxed()
                .max(Comparator.comparingDouble(n -> excess(rules, n)))
                .map(n -> index.cellReason(Finding.Kind.LIMIT, rules.index(n), rules.value(n), rules.limit(n), 0));
    }

    /** Returns the cells that are beyond a limit. Those that are off the grid are numbered after those on it. */
    static IntStream beyond(SlabRules rules) {
        int cells = rules.onGrid() + rules.prediction().offGrid().count();
        return IntStream.range(0, rules.hasLimits() ? cells : 0).filter(n -> excess(rules, n) > 0);
    }

    private static double excess(SlabRules rules, int n) {
        return Math.abs(rules.value(n) - rules.limit(n));
    }
}
