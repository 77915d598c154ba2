package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Symptom;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.CellRuns;
import dev.slabwatch.model.internal.kind.RareEdgeResiduals;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.stream.GridLayout;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds the cells that are off in an alert, and weighs each as evidence. */
final class OffCells {
    private final Prediction prediction;
    private final GridLayout layout;
    private final Bands bands;
    private final float[] z;
    private final CellRuns flagged;

    /** By their numbers on the grid. Those that are off it are numbered after those on it. */
    private final Map<Integer, OffCell> cells = new TreeMap<>();

    /** Takes the worst z of the evidence that counts under the rules, and the outlying cells. */
    OffCells(Prediction prediction, Bands bands, float[] z, CellRuns flagged) {
        this.prediction = prediction;
        this.layout = prediction.layout();
        this.bands = bands;
        this.z = z;
        this.flagged = flagged;
    }

    /** Returns the cells, given the faults that offend and the alert's reasons. */
    List<OffCell> find(List<Fault> faults, List<Finding.Reason> reasons, SlabRules rules, VerdictIndex index) {
        for (int k : Rows.beyond(z, Sigmas.TELLING)) {
            put(k, OffCell.Role.NOTABLE);
        }
        flagged.cells().forEach(k -> put(k, OffCell.Role.OUTLIER));
        for (int n = z.length; n < z.length + rareEdges(); n++) {
            if (zOf(n) > Sigmas.TELLING && rules.counts(n, 0)) {
                put(n, zOf(n) > DecideTuning.LARGE_EDGE_Z ? OffCell.Role.OUTLIER : OffCell.Role.NOTABLE);
            }
        }
        for (Finding.Reason reason : reasons) {
            if (reason.kind() == Finding.Kind.CELL || reason.index().isPresent()) {
                blameWorst(
                        n -> index.isWithin(reason, axis -> position(n, axis)),
                        reason.direction() == Finding.Direction.UP);
            }
        }
        faults.forEach(this::blame);
        HardLimits.beyond(rules).forEach(n -> put(n, rules.limit(n), Symptom.Form.LIMIT));
        return List.copyOf(cells.values());
    }

    private void blame(Fault fault) {
        int k = fault.place();
        if (fault.scope() == Fault.Scope.ROW) {
            blameWorst(n -> position(n, 0) == k, fault.limit() > 0);
        } else if (fault.scope() == Fault.Scope.CELL && fault.how().isPresent()) {
            double expected =
                    fault.check().isOfRuns() ? Totals.of(fault, prediction).expected() : bands.expected(k);
            put(k, expected, Symptom.Form.valueOf(fault.how().get().name()));
        } else if (fault.scope() == Fault.Scope.CELL) {
            put(k, OffCell.Role.CULPRIT);
        }
    }

    /** Blames the cell of a set that says most. A tie, as among cells that are all mild, goes to one that moved the given way. */
    private void blameWorst(IntPredicate within, boolean up) {
        IntStream.range(0, z.length + rareEdges())
                .filter(n -> within.test(n) && !Float.isNaN(zOf(n)))
                .boxed()
                .max(Comparator.comparingDouble((Integer n) ->
                                cells.containsKey(n) ? cells.get(n).weight() : 0)
                        .thenComparingDouble(n -> up ? zOf(n) : -zOf(n)))
                .ifPresent(n -> put(n, OffCell.Role.CULPRIT));
    }

    /** Adds a cell that is too high or too low. A z counts for less if it is a tiny share of the cell's size. */
    private void put(int n, OffCell.Role role) {
        double base = n < z.length ? counted(n) : 0;
        double value = valueOf(n) - base;
        double expected = n < z.length ? bands.expected(n) - base : 0;
        double share = Math.abs(value - expected) / Math.max(Math.abs(value), Math.abs(expected));
        double weight = weight(zOf(n) * share / (share + DecideTuning.TELLING_SHARE));
        boolean counter = n < z.length && layout.differencing().isCounter(n);
        cells.put(n, cell(n, value, expected, counter ? Symptom.Form.GROWTH : Symptom.Form.LEVEL, weight, role));
    }

    /** Adds a culprit whose trouble a z does not measure. It weighs at least as much as a plain outlier. */
    private void put(int n, double expected, Symptom.Form form) {
        double weight = Math.max(
                weight(Sigmas.OUTLIER), cells.containsKey(n) ? cells.get(n).weight() : 0);
        cells.put(n, cell(n, valueOf(n), expected, form, weight, OffCell.Role.CULPRIT));
    }

    private OffCell cell(int n, double value, double expected, Symptom.Form form, double weight, OffCell.Role role) {
        Totals finite = new Totals(value, expected);
        return n < z.length
                ? new OffCell(n, layout.index(n), finite.value(), finite.expected(), form, weight, role)
                : new OffCell(
                        -1,
                        prediction.offGrid().index(n - z.length),
                        finite.value(),
                        finite.expected(),
                        form,
                        weight,
                        role);
    }

    /** The logarithm lets a place with many cells that are off outweigh one with a single wild cell. */
    private static double weight(double z) {
        return Double.isNaN(z) ? 0 : Math.log1p(z * z / (Sigmas.TELLING * Sigmas.TELLING));
    }

    /** Returns what a counter had counted before this slab, or 0 for any other cell. */
    private double counted(int k) {
        return layout.differencing().isCounter(k)
                ? prediction.residuals().values().earlier(k)
                : 0;
    }

    private int rareEdges() {
        return prediction.rareEdges().isPresent() ? prediction.offGrid().count() : 0;
    }

    private float zOf(int n) {
        if (n < z.length) {
            return z[n];
        }
        RareEdgeResiduals rare = prediction.rareEdges().orElseThrow();
        return Math.max(rare.sizeZ()[n - z.length], rare.crowding(n - z.length));
    }

    private double valueOf(int n) {
        return n < z.length
                ? prediction.residuals().value(n)
                : prediction.offGrid().value(n - z.length);
    }

    private int position(int n, int axis) {
        return n < z.length ? layout.positions(axis)[n] : prediction.offGrid().position(n - z.length, axis);
    }
}
