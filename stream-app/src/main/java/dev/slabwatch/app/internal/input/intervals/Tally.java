package dev.slabwatch.app.internal.input.intervals;

import dev.slabwatch.app.internal.config.Aggregate;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One interval's cells, by name. Its slab does not depend on the order in which they were added. */
public final class Tally {
    private static final int MOST_DENSE = 100_000;

    private final int axes;
    private final Aggregate aggregate;
    private final Map<List<String>, Total> totals = new HashMap<>();

    public Tally(int axes, Aggregate aggregate) {
        this.axes = axes;
        this.aggregate = aggregate;
    }

    /** Adds one event to the cell with this name on each axis. The value is finite, and 1 where events have none. */
    public void add(List<String> names, double value) {
        add(names, Total.of(value));
    }

    public void add(List<String> names, Total total) {
        if (names.size() != axes) {
            throw new IllegalArgumentException(names.size() + " names for " + axes + " axes");
        }
        totals.merge(List.copyOf(names), total, (old, added) -> old.plus(added, aggregate));
    }

    /** Returns the number of cells that have had an event. */
    public int cells() {
        return totals.size();
    }

    /**
     * Returns the slab of the interval that starts at this time. A cell with no event is zero in a sum or a
     * count. In a mean or a maximum it is missing, which only a dense slab can say: so it is zero there too if the
     * interval has no event at all, or if its names span more than {@link #MOST_DENSE} cells.
     *
     * @throws RefusedSlabException if a sum is too large for a double
     */
    public Slab slab(long start) {
        List<Map.Entry<List<String>, Total>> cells = List.copyOf(totals.entrySet());
        List<List<String>> names = IntStream.range(0, axes)
                .mapToObj(axis ->
                        cells.stream().map(cell -> cell.getKey().get(axis)).toList())
                .toList();
        double[] values = cells.stream()
                .mapToDouble(cell -> cell.getValue().value(aggregate))
                .toArray();
        Slab slab = Slab.named(names, values);
        boolean hasNoZero = aggregate == Aggregate.MEAN || aggregate == Aggregate.MAX;
        boolean fits = !cells.isEmpty() && slab.shape().cells() <= MOST_DENSE;
        return (hasNoZero && fits ? dense(slab) : slab).withTime(start);
    }

    private Slab dense(Slab named) {
        double[] values = new double[(int) named.shape().cells()];
        Arrays.fill(values, Double.NaN);
        totals.forEach((names, total) -> {
            int[] index = new int[axes];
            Arrays.setAll(index, axis -> Collections.binarySearch(named.names().get(axis), names.get(axis)));
            values[(int) named.shape().cell(index)] = total.value(aggregate);
        });
        return Slab.dense(named.shape(), values).withNames(named.names());
    }
}
