package dev.slabwatch.app.internal.input.intervals;

import dev.slabwatch.app.internal.config.EventMeasure;
import dev.slabwatch.app.internal.config.Interval;
import dev.slabwatch.app.internal.config.MeasureList;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One interval's cells, by name. Its slab does not depend on the order in which they were added. */
public final class Tally {
    /** Up to this many cells, a slab with missing cells gives them all. A larger one lists those that have values. */
    private static final int MOST_DENSE = 100_000;

    /** A cell that is listed only for its zeros is dropped after this many intervals with no event. */
    private static final int INTERVALS_OF_ZEROS = 1000;

    private final int axes;
    private final MeasureList measures;
    private final Map<List<String>, CellTotals> totals = new HashMap<>();

    /** {@code axes} is the number of names that a cell has, without its measure. */
    public Tally(int axes, MeasureList measures) {
        this.axes = axes;
        this.measures = measures;
    }

    /** Returns the totals of the cell with this name on each axis, to which events can be added. */
    public CellTotals cell(List<String> names) {
        return totals.computeIfAbsent(List.copyOf(names), unseen -> new CellTotals(measures));
    }

    /** Takes a cell's whole totals. */
    public void put(List<String> names, CellTotals cell) {
        totals.put(names, cell);
    }

    /** Returns the number of cells that the slab will list, counting each measure. */
    public int cells() {
        return totals.size() * measures.all().size();
    }

    /** Returns what the next interval is to {@link #carryOver}. */
    public Map<List<String>, CellTotals> standing() {
        Map<List<String>, CellTotals> standing = new HashMap<>();
        if (measures.carriesOver()) {
            totals.forEach((names, cell) -> standing.computeIfAbsent(names, same -> new CellTotals(measures))
                    .inherit(cell));
        }
        return standing;
    }

    /**
     * Lists the last interval's cells again, with the values that stand in them. If there is no room for them all, the oldest are
     * left out, so that names which never return cannot pile up.
     *
     * @param number this interval's
     * @param maxNames the most names that an axis may come to have
     * @param hasRoom is asked before each cell is added
     */
    public void carryOver(
            Map<List<String>, CellTotals> earlier,
            Interval interval,
            long number,
            int maxNames,
            Predicate<List<String>> hasRoom) {
        if (earlier.isEmpty()) {
            return;
        }
        totals.forEach((names, cell) -> Optional.ofNullable(earlier.get(names)).ifPresent(cell::inherit));
        long oldest =
                measures.anyStands() ? Long.MIN_VALUE : interval.start(number) - INTERVALS_OF_ZEROS * interval.millis();
        List<Set<String>> used = IntStream.range(0, axes)
                .<Set<String>>mapToObj(axis -> totals.keySet().stream()
                        .map(names -> names.get(axis))
                        .collect(Collectors.toCollection(HashSet::new)))
                .toList();
        List<Map.Entry<List<String>, CellTotals>> newestFirst = earlier.entrySet().stream()
                .filter(cell ->
                        !totals.containsKey(cell.getKey()) && cell.getValue().time() >= oldest)
                .sorted(Comparator.<Map.Entry<List<String>, CellTotals>>comparingLong(
                                cell -> -cell.getValue().time())
                        .thenComparing(cell -> cell.getKey().toArray(String[]::new), Arrays::compare))
                .toList();
        for (Map.Entry<List<String>, CellTotals> cell : newestFirst) {
            List<String> names = cell.getKey();
            boolean namesFit = IntStream.range(0, axes)
                    .allMatch(axis ->
                            used.get(axis).size() < maxNames || used.get(axis).contains(names.get(axis)));
            if (namesFit && hasRoom.test(names)) {
                totals.put(names, cell.getValue());
                IntStream.range(0, axes).forEach(axis -> used.get(axis).add(names.get(axis)));
            }
        }
    }

    /**
     * Returns the slab of the interval that starts at this time. A cell with no event is zero in a sum or a count, and
     * is otherwise missing.
     *
     * @throws RefusedSlabException if a sum is too large for a double
     */
    public Slab slab(long start) {
        if (axes == 0) {
            cell(List.of());
        }
        Slab slab = totals.isEmpty()
                ? Slab.named(Collections.nCopies(measures.isAxis() ? axes + 1 : axes, List.of()), new double[0])
                : listed();
        if (!measures.allAdd()) {
            slab = slab.withUnlistedMissing();
            if (!totals.isEmpty() && slab.shape().cells() <= MOST_DENSE) {
                double[] values = slab.toArray();
                List<EventMeasure> all = measures.all();
                Arrays.setAll(
                        values,
                        cell -> Double.isNaN(values[cell])
                                        && all.get(cell % all.size())
                                                .aggregate()
                                                .adds()
                                ? 0
                                : values[cell]);
                slab = Slab.dense(slab.shape(), values).withNames(slab.names());
            }
        }
        return slab.withTime(start);
    }

    /** Returns the slab that lists every measure of each cell. Names are sorted, but measures stay as they were written. */
    private Slab listed() {
        List<List<String>> names = new ArrayList<>();
        IntStream.range(0, axes)
                .forEach(axis -> names.add(totals.keySet().stream()
                        .map(cell -> cell.get(axis))
                        .distinct()
                        .sorted()
                        .toList()));
        int count = measures.all().size();
        long[] cells = new long[cells()];
        double[] values = new double[cells.length];
        int next = 0;
        for (Map.Entry<List<String>, CellTotals> cell : totals.entrySet()) {
            long place = 0;
            for (int axis = 0; axis < axes; axis++) {
                place = place * names.get(axis).size()
                        + Collections.binarySearch(
                                names.get(axis), cell.getKey().get(axis));
            }
            for (int measure = 0; measure < count; measure++, next++) {
                cells[next] = place * count + measure;
                values[next] = cell.getValue().value(measure);
            }
        }
        if (measures.isAxis()) {
            names.add(measures.names());
        }
        return Slab.sparse(Shape.of(names.stream().mapToInt(List::size).toArray()), cells, values)
                .withNames(names);
    }
}
