package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.benchmarks.accuracy.AccuracyRow.Target;
import dev.slabwatch.benchmarks.accuracy.FamilyTrial.Outcome;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows for the real families: each family's own, and then their means. One changed alert can move a family's figure
 * far, so a dense family is held only through the means, and a family that is measured alone is not held at all.
 */
final class FamilyTable {
    private FamilyTable() {}

    static List<AccuracyRow> rows(List<Outcome> families) {
        List<AccuracyRow> rows = new ArrayList<>();
        for (Outcome family : families) {
            rows.addAll(rows(
                    family,
                    family.sparse() && families.size() > 1
                            ? withRarerRate(HeldFigures.GRAPHS.getOrDefault(family.name(), Map.of()), family)
                            : Map.of()));
        }
        List<Outcome> dense =
                families.stream().filter(family -> !family.sparse()).toList();
        if (dense.size() > 1) {
            rows.addAll(denseMeans(dense));
            rows.addAll(guiltyCellMean(dense));
        }
        return rows;
    }

    private static List<AccuracyRow> denseMeans(List<Outcome> dense) {
        Outcome mean = mean("mean of " + dense.size() + " dense families", dense);
        Map<Measure, Target> held = withRarerRate(HeldFigures.DENSE_MEANS, mean);
        return Stream.of(Measure.values())
                .filter(measure -> measure != Measure.GUILTY_CELL_FIRST)
                .map(measure -> row(mean, measure, held.getOrDefault(measure, Target.NONE)))
                .toList();
    }

    private static List<AccuracyRow> guiltyCellMean(List<Outcome> dense) {
        List<Outcome> held = dense.stream()
                .filter(family -> HeldFigures.GUILTY_CELL_FAMILIES.contains(family.name()))
                .toList();
        String name = held.stream().map(Outcome::name).collect(Collectors.joining(" and ", "mean of ", ""));
        return held.isEmpty()
                ? List.of()
                : List.of(row(mean(name, held), Measure.GUILTY_CELL_FIRST, HeldFigures.GUILTY_CELL_FIRST));
    }

    /** Adds the bound at the rarer rate, which follows from the figure at the default rate. */
    private static Map<Measure, Target> withRarerRate(Map<Measure, Target> held, Outcome outcome) {
        double atDefault = Figures.mean(outcome.starts()).get(Measure.FALSE_INCIDENTS);
        // One false incident cannot be halved, so data with so few slabs may keep it.
        double belowTwoIncidents = 1.5 * 1000 / outcome.scored();
        Map<Measure, Target> all = new EnumMap<>(Measure.class);
        all.putAll(held);
        all.put(
                Measure.FALSE_INCIDENTS_AT_RARER_RATE,
                Target.atMost(Math.max(HeldFigures.SHARE_AT_RARER_RATE * atDefault, belowTwoIncidents)));
        return all;
    }

    /** Returns a row for each measure that the family gives or is held to. */
    private static List<AccuracyRow> rows(Outcome family, Map<Measure, Target> held) {
        return Stream.of(Measure.values())
                .map(measure -> row(family, measure, held.getOrDefault(measure, Target.NONE)))
                .filter(row -> !Double.isNaN(row.ours()) || !row.isMet())
                .toList();
    }

    private static AccuracyRow row(Outcome outcome, Measure measure, Target held) {
        return new AccuracyRow(
                outcome.name(),
                measure.title,
                held,
                Figures.mean(outcome.starts()).get(measure),
                outcome.starts().stream().map(start -> start.get(measure)).toList(),
                outcome.peers().stream().map(peer -> peer.get(measure)).toList());
    }

    /** Returns the families' mean for each start and each peer, in which every family counts the same. */
    private static Outcome mean(String name, List<Outcome> families) {
        return new Outcome(
                name,
                false,
                families.stream().mapToInt(Outcome::scored).sum(),
                means(families, Outcome::starts),
                means(families, Outcome::peers));
    }

    private static List<Figures> means(List<Outcome> families, Function<Outcome, List<Figures>> part) {
        return IntStream.range(0, part.apply(families.get(0)).size())
                .mapToObj(n -> Figures.mean(families.stream()
                        .map(family -> part.apply(family).get(n))
                        .toList()))
                .toList();
    }
}
