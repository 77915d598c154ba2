package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.DetectorSettings.Direction;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.Span;

/** The user's rules, as they hold for one cell. */
public record CellRule(
        Direction direction,
        double minChange,
        double minRelativeChange,
        double lowerLimit,
        double upperLimit,
        Span consecutive,
        Span adaptAfter) {

    static CellRule of(Settings settings) {
        return new CellRule(
                settings.get(DetectorSettings.DIRECTION),
                settings.get(DetectorSettings.MIN_CHANGE),
                settings.get(DetectorSettings.MIN_RELATIVE_CHANGE),
                settings.get(DetectorSettings.LOWER_LIMIT).orElse(Double.NEGATIVE_INFINITY),
                settings.get(DetectorSettings.UPPER_LIMIT).orElse(Double.POSITIVE_INFINITY),
                Span.of(settings.text(DetectorSettings.CONSECUTIVE)),
                Span.of(settings.text(DetectorSettings.ADAPT_AFTER)));
    }

    /** Says whether it rules out some changes, by their direction or their size. */
    boolean filters() {
        return direction != Direction.BOTH || minChange > 0 || minRelativeChange > 0;
    }

    boolean hasLimits() {
        return lowerLimit > Double.NEGATIVE_INFINITY || upperLimit < Double.POSITIVE_INFINITY;
    }

    /** Says whether a change from the expected value is of a direction and size that may alert. */
    boolean counts(double value, double expected) {
        double change = value - expected;
        return direction != (change > 0 ? Direction.DOWN : Direction.UP)
                && Math.abs(change) >= Math.max(minChange, minRelativeChange * Math.abs(expected));
    }

    /** Returns the hard limit that a value is beyond, or else the value. */
    double limit(double value) {
        return value > upperLimit ? upperLimit : value < lowerLimit ? lowerLimit : value;
    }

    /** Returns the number of slabs after which a fault is accepted. A single slab is too little to learn a new normal from. */
    int adaptAfter(long interval) {
        return Math.max(2, adaptAfter.slabs(interval));
    }
}
