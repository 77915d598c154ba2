package dev.slabwatch.app.internal.input.prometheus;

import dev.slabwatch.app.internal.config.MeasureList;
import dev.slabwatch.app.internal.config.QuerySource;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Places one stream's series on the cells that their labels and their query name. A name stays on its axis for a while after
 * its last sample, so that the positions in verdicts hold still, and short-lived names do not pile up.
 */
final class SeriesGrid {
    /** What stands for a label that a series lacks. */
    static final String NO_LABEL = "(none)";

    private static final int STEPS_THAT_A_NAME_STAYS = 1000;

    /** A series, with its name on each axis of labels and the number of its query. */
    private record Placed(List<String> names, int query, RangeAnswer.SampledSeries series) {}

    private final QuerySource source;
    private final Legend legend;
    private final int maxCells;

    /** For each axis of labels, its names and the last step at which each had a sample. */
    private final List<TreeMap<String, Long>> lastSeen;

    private final List<Placed> page = new ArrayList<>();
    private long step;
    private long lastSampled = -1;

    /** {@code labels} are those that the stream's slabs carry. */
    SeriesGrid(QuerySource source, Map<String, String> labels, int maxCells) {
        this.source = source;
        this.maxCells = maxCells;
        List<String> axes = new ArrayList<>(
                source.axes().isEmpty() && !source.hasMeasures() ? List.of(RangeQuery.AXIS_OF_SERIES) : source.axes());
        this.lastSeen =
                Stream.generate(TreeMap<String, Long>::new).limit(axes.size()).toList();
        if (source.hasMeasures()) {
            axes.add(MeasureList.AXIS);
        }
        List<String> units =
                source.queries().stream().map(QuerySource.Query::unit).toList();
        this.legend = new Legend(axes, labels, units.stream().allMatch(String::isEmpty) ? List.of() : units);
    }

    /** Returns the name of the stream that a series with these labels belongs to. */
    static String stream(QuerySource source, Map<String, String> labels) {
        return source.stream().fill(label -> labels.getOrDefault(label, NO_LABEL));
    }

    /** Returns a series' name on each axis of labels. */
    static List<String> names(QuerySource source, Map<String, String> labels) {
        return source.axes().isEmpty() && !source.hasMeasures()
                ? List.of(labels.toString())
                : source.axes().stream()
                        .map(label -> labels.getOrDefault(label, NO_LABEL))
                        .toList();
    }

    /** Takes up the names of an earlier slab, if they are for as many axes. */
    void resume(Slab last) {
        for (int axis = 0; last.names().size() == lastSeen.size() && axis < lastSeen.size(); axis++) {
            for (String name : last.names().get(axis)) {
                lastSeen.get(axis).put(name, step);
            }
            lastSampled = step;
        }
    }

    /** Says whether there are names to make a slab of. */
    boolean hasNames() {
        return lastSampled >= 0;
    }

    /** Says whether the stream has never had a sample, or none for as long as a name stays. */
    boolean isAbandoned() {
        return !hasNames() || step - lastSampled > STEPS_THAT_A_NAME_STAYS;
    }

    /** Drops the series of the page in hand. */
    void turnPage() {
        page.clear();
    }

    /** Adds a series to the page in hand. */
    void place(int query, RangeAnswer.SampledSeries series) {
        page.add(new Placed(names(source, series.labels()), query, series));
    }

    /** Takes the names of the whole page at once, in place of each at its first sample. */
    void seePage() {
        page.forEach(this::see);
    }

    /** Says whether any series has a sample at this place in the page. */
    boolean hasSample(int place) {
        return page.stream().anyMatch(placed -> !Double.isNaN(placed.series().values()[place]));
    }

    /** Returns the next step's slab, from the values at this place in the page. A negative place has none. */
    Slab slab(int place) {
        step++;
        List<Placed> present = page.stream()
                .filter(placed -> place >= 0 && !Double.isNaN(placed.series().values()[place]))
                .toList();
        present.forEach(this::see);
        if (!present.isEmpty()) {
            lastSeen.forEach(names -> names.values().removeIf(seen -> seen < step - STEPS_THAT_A_NAME_STAYS));
        }
        List<List<String>> names = new ArrayList<>();
        lastSeen.forEach(axis -> names.add(List.copyOf(axis.keySet())));
        if (source.hasMeasures()) {
            names.add(source.queries().stream().map(QuerySource.Query::measure).toList());
        }
        Shape shape = Shape.of(names.stream().mapToInt(List::size).toArray());
        if (shape.cells() > maxCells) {
            throw Failure.badInput("the labels' values make slabs of " + shape + ", but max-cells is " + maxCells
                    + "; choose " + source.option("axes") + " with fewer values");
        }
        double[] values = new double[(int) shape.cells()];
        Arrays.fill(values, Double.NaN);
        for (Placed placed : present) {
            int cell = 0;
            for (int axis = 0; axis < lastSeen.size(); axis++) {
                cell = cell * shape.length(axis)
                        + Collections.binarySearch(
                                names.get(axis), placed.names().get(axis));
            }
            cell = cell * source.queries().size() + placed.query();
            values[cell] = placed.series().values()[place] + (Double.isNaN(values[cell]) ? 0 : values[cell]);
        }
        Arrays.setAll(values, cell -> Double.isInfinite(values[cell]) ? Double.NaN : values[cell]);
        return Slab.dense(shape, values).withNames(names).withLegend(legend);
    }

    private void see(Placed placed) {
        lastSampled = step;
        for (int axis = 0; axis < lastSeen.size(); axis++) {
            lastSeen.get(axis).put(placed.names().get(axis), step);
        }
    }
}
