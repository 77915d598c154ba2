package dev.slabwatch.app.internal.intervals;

import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One interval's cells, by name. Its slab does not depend on the order in which they were added. */
public final class Tally {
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
     * Returns the slab of the interval that starts at this time. It lists the cells that had an event; the rest are zero.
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
        return Slab.named(names, values).withTime(start);
    }
}
