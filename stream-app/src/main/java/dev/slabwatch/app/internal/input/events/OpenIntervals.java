package dev.slabwatch.app.internal.input.events;

import static dev.slabwatch.app.internal.input.events.EventClock.NONE;
import static dev.slabwatch.model.data.RefusedSlabException.overLimit;

import dev.slabwatch.app.internal.config.Interval;
import dev.slabwatch.app.internal.config.MeasureList;
import dev.slabwatch.app.internal.input.intervals.CellTotals;
import dev.slabwatch.app.internal.input.intervals.Tally;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A stream's intervals that have events and have not closed. Their cells are in the store, and only sizes are here. */
final class OpenIntervals {
    /**
     * The most bytes of JSON that a slab takes besides its cells, a cell besides its names, and a name's punctuation.
     */
    private static final int SLAB_BYTES = 125;

    private static final int CELL_BYTES = 27;
    private static final int NAME_BYTES = 3;

    private record Size(int cells, long bytes) {

        /** Returns the size with a further cell, which the slab lists once for each measure. */
        Size with(List<String> names, MeasureList measures) {
            int count = measures.all().size();
            return new Size(
                    cells + count,
                    bytes
                            + count * (CELL_BYTES + bytesOf(names))
                            + (measures.isAxis() ? bytesOf(measures.names()) : 0));
        }

        static long bytesOf(List<String> names) {
            return names.stream()
                    .mapToLong(name -> NAME_BYTES
                            + name.chars()
                                    .map(c -> c == '"' || c == '\\' ? 2 : c >= ' ' && c < 0x80 ? 1 : 6)
                                    .sum())
                    .sum();
        }
    }

    private final NavigableMap<Long, Size> sizes = new TreeMap<>();
    private final EventEntries entries;
    private final EventClock progress;
    private final EventRules rules;
    private final Layout layout;
    private final Interval interval;
    private final MeasureList measures;

    /** The size of a slab with no cells. The names of its axes take no more than a cell with those names would. */
    private final Size empty;

    private final Consumer<Slab> closed;

    /** Takes up the stored cells, which were made under {@code layout}. */
    OpenIntervals(EventEntries entries, EventClock progress, EventRules rules, Layout layout, Consumer<Slab> closed) {
        this.entries = entries;
        this.progress = progress;
        this.rules = rules;
        this.layout = layout;
        this.interval = layout.intervals();
        this.measures = layout.measureList();
        this.closed = closed;
        this.empty = new Size(0, SLAB_BYTES + CELL_BYTES + Size.bytesOf(measures.axisNames(layout.axes())));
        entries.listCells((number, names) ->
                sizes.put(number, sizes.getOrDefault(number, empty).with(names, measures)));
    }

    /** Adds an event to its cell with one write, or throws {@link RefusedSlabException} if no slab could hold it. */
    void add(long number, Event event) {
        Optional<CellTotals> before = entries.cell(number, event.names(), measures);
        CellTotals total = before.orElseGet(() -> new CellTotals(measures));
        total.add(event.values(), event.time());
        if (total.overflows()) {
            throw new RefusedSlabException(
                    RefusedSlabException.Kind.INFINITE, "the event would make its cell's sum infinite");
        }
        if (before.isEmpty()) {
            Size size = sizes.getOrDefault(number, empty).with(event.names(), measures);
            if (size.cells() > rules.maxCells()) {
                throw overLimit("the event's interval already has " + rules.maxCells()
                        + " cells; raise event-max-cells, or choose event-axes with fewer names");
            }
            if (size.bytes() > rules.maxBytes()) {
                throw overLimit("one more cell might take the interval's slab over " + rules.maxBytes()
                        + " bytes; raise max-record-bytes and the slabs topic's max.message.bytes");
            }
            sizes.put(number, size);
        }
        entries.putCell(number, event.names(), total);
    }

    boolean isEmpty() {
        return sizes.isEmpty();
    }

    /** Returns the limit before which the open intervals have about this many cells, and at least one interval. */
    long limitWithin(int cells) {
        long sum = 0;
        for (Map.Entry<Long, Size> size : sizes.entrySet()) {
            if (sum >= cells) {
                return size.getKey();
            }
            sum += size.getValue().cells();
        }
        return Long.MAX_VALUE;
    }

    /** Closes every interval before {@code limit}. The {@link GapRule} says which empty ones make slabs. */
    void closeBefore(long limit) {
        while (progress.next < limit && !sizes.isEmpty()) {
            long full = sizes.firstKey();
            if (full == progress.next || fillsNext(full)) {
                closeNext();
            } else {
                progress.next = Math.min(full, limit);
            }
        }
    }

    /** Closes the intervals before {@code limit} that have events, and no empty one after the last of them. */
    void closeFullBefore(long limit) {
        Long last = sizes.lowerKey(limit);
        if (last != null) {
            closeBefore(last + 1);
        }
    }

    /** Closes the empty intervals of a silence that is still going on, up to the longest gap. */
    void closeEmptyBefore(long limit) {
        while (progress.next < limit
                && progress.lastFull != NONE
                && progress.next - progress.lastFull <= rules.gaps().maxGap()) {
            closeNext();
            progress.clock = Math.max(progress.clock, progress.next);
        }
    }

    private boolean fillsNext(long nextFull) {
        long made = progress.next - progress.lastFull - 1;
        return progress.lastFull != NONE
                && made < rules.gaps().filled(nextFull - progress.lastFull - 1, progress.slabs - made);
    }

    private void closeNext() {
        long number = progress.next++;
        progress.slabs++;
        Tally tally = new Tally(layout.axes().size(), measures);
        Size size = sizes.remove(number);
        if (size != null) {
            entries.takeCells(number, measures, tally::put);
            progress.lastFull = number;
        }
        if (measures.carriesOver()) {
            carryOver(tally, number, size == null ? empty : size);
        }
        closed.accept(tally.slab(interval.start(number)).withLegend(Legend.ofAxes(measures.axisNames(layout.axes()))));
    }

    private void carryOver(Tally tally, long number, Size own) {
        Map<List<String>, CellTotals> before = entries.standing(measures);
        Size[] size = {own};
        tally.carryOver(before, interval, number, rules.maxNames(), names -> {
            size[0] = size[0].with(names, measures);
            return size[0].cells() <= rules.maxCells() && size[0].bytes() <= rules.maxBytes();
        });
        entries.replaceStanding(before, tally.standing());
    }
}
