package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.settings.Settings;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds each cell's rule. Those of the grid are looked up again only when it has been laid out anew. */
final class RuleBook {
    private final AlertRules rules;
    private final Axes axes;

    /** The rules by the numbers of the entries of {@code cells} that match. */
    private final Map<BitSet, CellRule> merged = new HashMap<>();

    private final List<CellRule> all;
    private @Nullable GridLayout layout;
    private CellRule[] onGrid = new CellRule[0];

    RuleBook(AlertRules rules, Axes axes) {
        this.rules = rules;
        this.axes = axes;
        all = Stream.concat(
                        Stream.of(rules.general()),
                        rules.cells().stream().map(own -> CellRule.of(own.over(rules.settings()))))
                .toList();
    }

    AlertRules rules() {
        return rules;
    }

    /** Says whether the stream's rule, or that of any pattern, passes a test. */
    boolean any(Predicate<CellRule> test) {
        for (CellRule rule : all) {
            if (test.test(rule)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the rule of a grid's k-th cell. */
    CellRule at(GridLayout now, int k) {
        if (rules.cells().isEmpty()) {
            return rules.general();
        }
        if (!now.equals(layout)) {
            layout = now;
            onGrid = IntStream.range(0, now.grid().size())
                    .mapToObj(cell -> at(now.index(cell)))
                    .toArray(CellRule[]::new);
        }
        return onGrid[k];
    }

    /** Returns the rule of the cell at these positions. */
    CellRule at(int[] index) {
        BitSet matching = new BitSet();
        for (int n = 0; n < rules.cells().size(); n++) {
            matching.set(n, axes.matches(rules.cells().get(n).cells(), index));
        }
        return matching.isEmpty() ? rules.general() : merged.computeIfAbsent(matching, this::merge);
    }

    /** The first entry is applied last, so that it wins. */
    private CellRule merge(BitSet entries) {
        Settings settings = rules.settings();
        for (int n = entries.length() - 1; n >= 0; n = entries.previousSetBit(n - 1)) {
            settings = rules.cells().get(n).over(settings);
        }
        return CellRule.of(settings);
    }
}
