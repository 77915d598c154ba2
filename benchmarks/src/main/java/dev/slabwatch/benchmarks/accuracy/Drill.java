package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.internal.algebra.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A plain fault to plant in one cell of a real stream. From slab {@code at} on, the cell's values are multiplied by
 * {@code factor} and then moved by {@code shift}.
 */
record Drill(Size size, int at, int cell, double factor, double shift) {
    /** In slabs. It is under the default {@code adapt-after}, so the whole fault should alert. */
    static final int LENGTH = 40;

    /** A fault is sized by this many of its cell's earlier values. */
    private static final int HISTORY = 8000;

    private static final double GROSS_FALL = 0.1;
    private static final double GROSS_RANGES = 2;

    private static final int CHANGE_LAG = 10;
    private static final double RARE_CHANGE_QUANTILE = 0.998;
    private static final double CLEAR_CHANGES = 4;

    /** A smaller step, as a share of the cell's range, would not be clear to someone who looks at a chart. */
    private static final double LEAST_CLEAR_STEP = 0.1;

    private static final int SLABS_TO_FIND = 3;
    private static final double SHARE_TO_HOLD = 0.9;

    /** How large a fault is. */
    enum Size {
        /** The cell falls to a tenth, which is under half of its lowest value, or rises by twice its range. */
        GROSS("Gross"),
        /** The cell moves by four times the change over ten slabs that it exceeds once in 500 slabs. */
        CLEAR("Clear");

        final String title;

        Size(String title) {
            this.title = title;
        }
    }

    /**
     * What came of a drill.
     *
     * @param found one of its first three slabs alerts, and lists the cell
     * @param held it is found, and nine in ten of its slabs from the third on alert
     */
    record Result(Size size, boolean found, boolean held) {}

    /** Returns a fault in a random cell that suits it, if any does. It is a fall half of the time that one can be. */
    static Optional<Drill> choose(Size size, List<Slab> slabs, int at, Random random) {
        List<Drill> possible = IntStream.range(0, (int) slabs.get(at).shape().cells())
                .boxed()
                .flatMap(cell -> possible(size, slabs, at, cell).stream())
                .toList();
        boolean fall = possible.stream().anyMatch(Drill::isFall) && random.nextBoolean();
        List<Drill> suited =
                possible.stream().filter(drill -> drill.isFall() == fall).toList();
        return suited.isEmpty() ? Optional.empty() : Optional.of(suited.get(random.nextInt(suited.size())));
    }

    /** Returns the rise and the fall that suit this cell. One with a missing value in its history suits neither. */
    static List<Drill> possible(Size size, List<Slab> slabs, int at, int cell) {
        double[] history = values(slabs.subList(Math.max(0, at - HISTORY), at), cell);
        DoubleSummaryStatistics before = Arrays.stream(history).summaryStatistics();
        DoubleSummaryStatistics during =
                Arrays.stream(values(slabs.subList(at, at + LENGTH), cell)).summaryStatistics();
        double range = before.getMax() - before.getMin();
        List<Drill> possible = new ArrayList<>();
        if (size == Size.GROSS) {
            if (range > 0) {
                possible.add(new Drill(size, at, cell, 1, GROSS_RANGES * range));
            }
            if (before.getMin() > 0 && GROSS_FALL * during.getMax() < before.getMin() / 2) {
                possible.add(new Drill(size, at, cell, GROSS_FALL, 0));
            }
        } else {
            double step = CLEAR_CHANGES * rareChange(history);
            if (step > LEAST_CLEAR_STEP * range) {
                possible.add(new Drill(size, at, cell, 1, step));
                if (during.getMin() > step) {
                    possible.add(new Drill(size, at, cell, 1, -step));
                }
            }
        }
        return possible;
    }

    /** Replaces the slabs of this fault with faulty copies. */
    void plantIn(List<Slab> slabs) {
        slabs.subList(at, at + LENGTH).replaceAll(slab -> {
            double[] values = slab.toArray();
            values[cell] = factor * values[cell] + shift;
            Slab plain = Slab.dense(slab.shape(), values);
            Slab named = slab.names().isEmpty() ? plain : plain.withNames(slab.names());
            return slab.time().isPresent() ? named.withTime(slab.time().getAsLong()) : named;
        });
    }

    Result result(List<Verdict> verdicts) {
        boolean found = verdicts.subList(at, at + SLABS_TO_FIND).stream()
                .anyMatch(verdict -> verdict.status() == Verdict.Status.ALERT && listsCell(verdict));
        List<Verdict> rest = verdicts.subList(at + SLABS_TO_FIND - 1, at + LENGTH);
        long alerts = rest.stream()
                .filter(verdict -> verdict.status() == Verdict.Status.ALERT)
                .count();
        return new Result(size, found, found && alerts >= SHARE_TO_HOLD * rest.size());
    }

    private boolean isFall() {
        return factor < 1 || shift < 0;
    }

    private boolean listsCell(Verdict alert) {
        List<Integer> index = Arrays.stream(alert.shape().index(cell)).boxed().toList();
        return alert.finding().orElseThrow().outliers().stream()
                .anyMatch(outlier -> outlier.index().equals(index));
    }

    private static double rareChange(double[] history) {
        return Quantiles.of(
                IntStream.range(CHANGE_LAG, history.length)
                        .mapToDouble(t -> Math.abs(history[t] - history[t - CHANGE_LAG]))
                        .toArray(),
                RARE_CHANGE_QUANTILE);
    }

    private static double[] values(List<Slab> slabs, int cell) {
        return slabs.stream().mapToDouble(slab -> slab.cells().get(cell)).toArray();
    }
}
