package dev.slabwatch.benchmarks.accuracy;

import static dev.slabwatch.benchmarks.accuracy.AccuracyRow.Target.atLeast;
import static dev.slabwatch.benchmarks.accuracy.AccuracyRow.Target.atMost;

import dev.slabwatch.benchmarks.accuracy.AccuracyRow.Target;
import java.util.Map;
import java.util.Set;

/** Every figure that {@code --check} holds the real families to. */
final class HeldFigures {
    /**
     * The means over the dense families. Each bound is further from the figure that is reached than the lowest and the
     * highest mean of {@code --later-starts} are from each other.
     */
    static final Map<Measure, Target> DENSE_MEANS = Map.ofEntries(
            Map.entry(Measure.AVERAGE_PRECISION, atLeast(0.37)),
            Map.entry(Measure.CAUGHT, atLeast(0.68)),
            Map.entry(Measure.FALSE_INCIDENTS, atMost(1.7)),
            Map.entry(Measure.OTHER_ALERTS, atMost(0.075)),
            Map.entry(Measure.CAUGHT_AT_EQUAL_NOISE, atLeast(0.53)));

    /** The most false incidents at the rarer rate, as a share of those at the default rate. */
    static final double SHARE_AT_RARER_RATE = 0.5;

    /** The mean share of incidents with a guilty cell listed first, over {@link #GUILTY_CELL_FAMILIES}. */
    static final Target GUILTY_CELL_FIRST = atLeast(0.75);

    static final Set<String> GUILTY_CELL_FAMILIES = Set.of("machines", "servers");

    /** The shares of the drills that are found, and held, in all dense families together. */
    static final Map<Drill.Size, Target> DRILLS_FOUND =
            Map.of(Drill.Size.GROSS, atLeast(0.92), Drill.Size.CLEAR, atLeast(0.94));

    static final Map<Drill.Size, Target> DRILLS_HELD =
            Map.of(Drill.Size.GROSS, atLeast(0.86), Drill.Size.CLEAR, atLeast(0.92));

    /** A family of sparse graphs is judged by other statistics, so it has bounds of its own, by name. */
    static final Map<String, Map<Measure, Target>> GRAPHS = Map.of(
            "network",
            Map.ofEntries(
                    Map.entry(Measure.AVERAGE_PRECISION, atLeast(0.55)),
                    Map.entry(Measure.CAUGHT, atLeast(0.55)),
                    Map.entry(Measure.FALSE_INCIDENTS, atMost(3)),
                    Map.entry(Measure.OTHER_ALERTS, atMost(0.03))));

    private HeldFigures() {}
}
