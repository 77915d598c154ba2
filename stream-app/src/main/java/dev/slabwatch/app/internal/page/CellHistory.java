package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.model.data.Expectations;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one cell did before and during an incident: its values, what was expected, and the range that was normal. A long
 * incident is thinned, and each of its points is then the one of its run of slabs that was furthest off.
 */
final class CellHistory {
    /** The most points from the incident's first alert on. */
    static final int MOST_POINTS = 160;

    private record Point(long seq, long time, Expectations.Reading reading, boolean alert) {
        double distance() {
            return Double.isNaN(reading.actual()) ? Double.MAX_VALUE : Math.abs(reading.actual() - reading.expected());
        }
    }

    private final long firstAlert;
    private final List<Point> before = new ArrayList<>();
    private List<Point> during = new ArrayList<>();
    private long step = 1;
    private long lastSeq = -1;

    /** It is null in a history that was read back, until an alert suspects the cell again. */
    private Expectations.@Nullable Cell cell;

    CellHistory(long firstAlert) {
        this.firstAlert = firstAlert;
    }

    /** Returns the history that {@link #write} wrote. */
    static CellHistory read(long firstAlert, JsonNode json) {
        CellHistory history = new CellHistory(firstAlert);
        history.step = Math.max(1, json.path("step").asLong());
        for (JsonNode row : json.path("points")) {
            IntToDoubleFunction at = n -> row.path(n).isNumber() ? row.path(n).asDouble() : Double.NaN;
            history.add(new Point(
                    row.path(0).asLong(),
                    row.path(1).asLong(),
                    new Expectations.Reading(
                            at.applyAsDouble(2), at.applyAsDouble(3), at.applyAsDouble(4), at.applyAsDouble(5)),
                    row.path(6).asInt() > 0));
        }
        return history;
    }

    boolean isFollowing() {
        return cell != null;
    }

    /** Starts to follow the cell, from the first of these slabs that is new. */
    void follow(Expectations.Cell suspected, Collection<RecentSlabs.Recent> slabs) {
        cell = suspected;
        slabs.forEach(this::add);
    }

    void add(RecentSlabs.Recent slab) {
        if (cell != null && slab.seq() > lastSeq) {
            Expectations.Reading read = cell.in(slab.expectations());
            boolean inside = read.actual() >= read.low() && read.actual() <= read.high();
            add(new Point(slab.seq(), slab.time(), read, slab.alert() && slab.seq() >= firstAlert && !inside));
        }
    }

    void write(ObjectNode history) {
        ArrayNode rows = history.put("step", step).putArray("points");
        Stream.concat(before.stream(), during.stream()).forEach(point -> {
            Expectations.Reading read = point.reading();
            double edge = read.high() > read.expected() ? read.high() : read.low();
            rows.addArray()
                    .add(point.seq())
                    .add(point.time())
                    .add(Json.beside(read.actual(), Double.isNaN(edge) ? read.actual() : edge))
                    .add(Json.beside(read.expected(), edge))
                    .add(Json.beside(read.low(), read.high()))
                    .add(Json.beside(read.high(), read.low()))
                    .add(point.alert() ? 1 : 0);
        });
    }

    private void add(Point point) {
        lastSeq = point.seq();
        if (point.seq() < firstAlert) {
            before.add(point);
            return;
        }
        append(point);
        while (during.size() > MOST_POINTS) {
            List<Point> finer = during;
            during = new ArrayList<>();
            step *= 2;
            finer.forEach(this::append);
        }
    }

    private void append(Point point) {
        Point last = during.isEmpty() ? null : during.get(during.size() - 1);
        if (last == null || (last.seq() - firstAlert) / step != (point.seq() - firstAlert) / step) {
            during.add(point);
        } else if (point.distance() > last.distance()) {
            during.set(during.size() - 1, point);
        }
    }
}
