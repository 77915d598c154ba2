package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.BitSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Says what may alert in one slab. Cells are numbered as on the grid, and those that are off it come after those on it. In a
 * slab that covers only part of its interval, any drop could be due to that, so none counts, and nor does a lower limit.
 *
 * @param due passes the rules whose cells have offended for long enough to alert
 * @param excuse what has been marked as expected
 */
record SlabRules(RuleBook book, Prediction prediction, Predicate<CellRule> due, Excuse excuse) {
    /** Says whether a cell on the grid may be off in this way and by this much. */
    interface Excuse {
        Excuse NONE = (k, way, size) -> false;

        boolean covers(int k, Way way, double size);
    }

    SlabRules(RuleBook book, Prediction prediction) {
        this(book, prediction, rule -> true, Excuse.NONE);
    }

    SlabRules with(Excuse other) {
        return new SlabRules(book, prediction, due, other);
    }

    SlabRules onlyIf(Predicate<CellRule> isDue) {
        return new SlabRules(book, prediction, isDue, excuse);
    }

    int maxOutliers() {
        return book.rules().maxOutliers();
    }

    /** Says whether some changes are ruled out. */
    boolean filters() {
        return isPartial() || !excuse.equals(Excuse.NONE) || book.any(rule -> rule.filters() || !due.test(rule));
    }

    boolean hasLimits() {
        return book.any(CellRule::hasLimits);
    }

    /** Says whether cell n's change from this expected value may alert. */
    boolean counts(int n, double expected) {
        double value = value(n);
        return counts(at(n), value, expected)
                && (n >= onGrid()
                        || !(excuse.covers(n, Way.of(value - expected), Math.abs(value - expected))
                                || (isPartial()
                                        && value <= prediction.residuals().usual(n))));
    }

    /** Says whether a change that belongs to no single cell may alert. */
    boolean countsInGeneral(double value, double expected) {
        return counts(book.rules().general(), value, expected);
    }

    /** Says whether a fault may alert. What is missing or calm, or a whole slab that is stuck, counts as a drop of any size. */
    boolean counts(Fault fault) {
        if (isPartial() && (fault.scope() != Fault.Scope.CELL || fault.check().isOfRuns())) {
            return false;
        }
        if (fault.scope() == Fault.Scope.SLAB) {
            return IntStream.range(0, onGrid()).anyMatch(k -> countsDrops(at(k)));
        }
        int k = chief(fault);
        Totals totals = Totals.of(fault, prediction);
        if (fault.check().isOfRuns()) {
            return !excuse.covers(k, Way.of(fault), 0)
                    && (fault.check() == Fault.Check.STUCK
                            ? counts(at(k), totals.value(), totals.expected())
                            : countsDrops(at(k)));
        }
        if (fault.scope() == Fault.Scope.CELL) {
            return counts(k, totals.expected());
        }
        double own = value(k) - prediction.residuals().usual(k);
        return counts(at(k), totals.value(), totals.expected()) && !excuse.covers(k, Way.of(own), Math.abs(own));
    }

    /** Says whether most of the slab's distance from its usual values lies in changes that count. */
    boolean countsLevel() {
        Residuals residuals = prediction.residuals();
        double balance = 0;
        for (int k = 0; !isPartial() && k < onGrid(); k++) {
            if (!Float.isNaN(residuals.z()[k])) {
                double change = Math.abs(residuals.value(k) - residuals.usual(k));
                balance += counts(k, residuals.usual(k)) ? change : -change;
            }
        }
        return balance > 0;
    }

    /** Returns the hard limit that cell n is beyond, or else its value. */
    double limit(int n) {
        CellRule rule = at(n);
        double limit = rule.limit(value(n));
        return due.test(rule) && !(isPartial() && limit > value(n)) ? limit : value(n);
    }

    /** Returns the rule of a fault's place. The whole slab has the stream's. */
    CellRule at(Fault fault) {
        return fault.scope() == Fault.Scope.SLAB ? book.rules().general() : at(chief(fault));
    }

    double value(int n) {
        return n < onGrid()
                ? prediction.residuals().value(n)
                : prediction.offGrid().value(n - onGrid());
    }

    int[] index(int n) {
        return n < onGrid()
                ? prediction.layout().index(n)
                : prediction.offGrid().index(n - onGrid());
    }

    int onGrid() {
        return prediction.layout().grid().size();
    }

    private CellRule at(int n) {
        return n < onGrid() ? book.at(prediction.layout(), n) : book.at(index(n));
    }

    /** Returns the cell of a fault's place that is furthest from its usual value in the fault's direction. */
    private int chief(Fault fault) {
        if (fault.scope() == Fault.Scope.CELL) {
            return fault.place();
        }
        BitSet cells = new BitSet();
        fault.markCells(prediction.layout().grid(), cells);
        float[] deviations = prediction.residuals().deviations();
        return cells.stream()
                .reduce((one, other) ->
                        Float.isNaN(deviations[one]) || (deviations[other] - deviations[one]) * fault.limit() > 0
                                ? other
                                : one)
                .orElseThrow();
    }

    private boolean counts(CellRule rule, double value, double expected) {
        return due.test(rule) && rule.counts(value, expected) && (!isPartial() || value > expected);
    }

    private boolean countsDrops(CellRule rule) {
        return due.test(rule) && rule.direction() != DetectorSettings.Direction.UP;
    }

    private boolean isPartial() {
        return prediction.observation().slab().isPartial();
    }
}
