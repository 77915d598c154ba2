package dev.slabwatch.app.internal.backtest.drill;

import dev.slabwatch.app.internal.text.CellNames;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A moment in a stream's history, and the slabs after it, in which faults can be planted again and again. */
final class Trial {

    static final int SLABS = 100;

    /** A slab as the stream's detector took it, and whether it alerted with nothing planted. */
    record Seen(Slab slab, long receivedAt, boolean alerted) {}

    private final Settings settings;
    private final Checkpoint checkpoint;
    private final Map<Long, Slab> retained;
    private final List<Seen> after = new ArrayList<>();

    Trial(Settings settings, Checkpoint checkpoint, Map<Long, Slab> retained) {
        this.settings = settings;
        this.checkpoint = checkpoint;
        this.retained = retained;
    }

    void add(Seen slab) {
        after.add(slab);
    }

    boolean isWhole() {
        return after.size() == SLABS;
    }

    /** Says whether a real alert has come so early that an outage could not be told from it. */
    boolean isSpoiled() {
        return after.stream().limit(Planted.OUTAGE.slabs).anyMatch(Seen::alerted);
    }

    /** Returns the mean size of a cell's values, or NaN if it has none where a fault would start. */
    double level(List<String> cell) {
        double[] values = after.stream()
                .mapToDouble(seen -> Math.abs(valueOf(seen.slab(), cell)))
                .toArray();
        return Double.isNaN(values[0])
                ? Double.NaN
                : DoubleStream.of(values).filter(Double::isFinite).average().orElseThrow();
    }

    /** Plants a fault, and returns the number of slabs before the one that alerts and names the cell, if one does. */
    OptionalInt plant(List<String> cell, Planted fault, double size) {
        Detector detector = Detector.restore(settings, checkpoint, seq -> Objects.requireNonNull(retained.get(seq)));
        // A cell that is always zero has no level, and is given steps of 1.
        double level = level(cell) > 0 ? level(cell) : 1;
        for (int n = 0; n < fault.slabs; n++) {
            Seen seen = after.get(n);
            double value = fault.apply(valueOf(seen.slab(), cell), level, size, n);
            Verdict verdict = detector.judge(with(seen.slab(), cell, value), seen.receivedAt());
            if (verdict.status() == Verdict.Status.ALERT && !seen.alerted() && names(verdict, cell)) {
                return OptionalInt.of(n);
            }
        }
        return OptionalInt.empty();
    }

    private static boolean names(Verdict verdict, List<String> cell) {
        Finding finding = verdict.finding().orElseThrow();
        return finding.outliers().stream()
                        .anyMatch(outlier ->
                                cell.equals(outlier.names().isEmpty() ? texts(outlier.index()) : outlier.names()))
                || finding.reasons().stream()
                        .anyMatch(reason -> !reason.cell().isEmpty()
                                && reason.name()
                                        .map(String.join(", ", cell)::equals)
                                        .orElse(cell.equals(texts(reason.cell()))));
    }

    static List<String> texts(List<Integer> index) {
        return index.stream().map(String::valueOf).toList();
    }

    /** Returns NaN for a cell that is missing. */
    private double valueOf(Slab slab, List<String> cell) {
        long number = find(slab, cell);
        double value = number >= 0 ? slab.cells().get(number) : slab.impliesZeros() ? 0 : Double.NaN;
        return value == settings.get(DetectorSettings.MISSING_VALUE).orElse(Double.NaN) ? Double.NaN : value;
    }

    /** Returns the row-major number of a cell in this slab, or −1 if the slab lacks one of its names. */
    private static long find(Slab slab, List<String> cell) {
        int[] index = new int[cell.size()];
        Arrays.setAll(
                index,
                axis -> slab.names().isEmpty()
                        ? cell.get(axis).matches("\\d{1,9}") ? Integer.parseInt(cell.get(axis)) : -1
                        : slab.names().get(axis).indexOf(cell.get(axis)));
        return IntStream.range(0, index.length)
                        .allMatch(axis ->
                                index[axis] >= 0 && index[axis] < slab.shape().length(axis))
                ? slab.shape().cell(index)
                : -1;
    }

    /** Returns the slab with another value in one cell. */
    private Slab with(Slab slab, List<String> cell, double value) {
        if (!Double.isFinite(value) || value == valueOf(slab, cell)) {
            return slab;
        }
        Slab changed;
        if (slab.cells() instanceof Cells.Sparse listed) {
            changed = listedWith(slab, listed, cell, value);
        } else {
            double[] values = slab.toArray();
            values[(int) find(slab, cell)] = value;
            changed = Slab.dense(slab.shape(), values);
            changed = slab.names().isEmpty() ? changed : changed.withNames(slab.names());
        }
        changed = slab.isPartial() ? changed.asPartial() : changed;
        return slab.time().isPresent() ? changed.withTime(slab.time().getAsLong()) : changed;
    }

    /** Repeats in a list of cells add up, so the change is listed once more. */
    private Slab listedWith(Slab slab, Cells.Sparse listed, List<String> cell, double value) {
        double[] values = DoubleStream.concat(
                        DoubleStream.of(listed.values()), DoubleStream.of(value - valueOf(slab, cell)))
                .toArray();
        Slab changed;
        if (slab.names().isEmpty()) {
            changed = Slab.sparse(
                    slab.shape(),
                    LongStream.concat(LongStream.of(listed.cells()), LongStream.of(find(slab, cell)))
                            .toArray(),
                    values);
        } else {
            List<List<String>> cells = Stream.concat(
                            LongStream.of(listed.cells()).mapToObj(own -> CellNames.of(slab, own)), Stream.of(cell))
                    .toList();
            changed = Slab.named(
                    IntStream.range(0, cell.size())
                            .mapToObj(axis ->
                                    cells.stream().map(names -> names.get(axis)).toList())
                            .toList(),
                    values);
        }
        return slab.impliesZeros() ? changed : changed.withUnlistedMissing();
    }
}
