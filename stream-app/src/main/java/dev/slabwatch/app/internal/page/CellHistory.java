package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.internal.decide.IncidentTracker;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** What one cell did before and during an incident: its values, what was expected, and the range that was normal. */
final class CellHistory {
    /** Beyond this many slabs, the history starts again if a worse alert comes, and otherwise ends. */
    private static final int MOST_SLABS = 240;

    private record Point(long seq, long time, Expectations.Reading reading, boolean alert) {}

    final long incident;

    private final Expectations.Cell cell;
    private final List<Point> points = new ArrayList<>();
    private long lastAlert;

    /** The score of the incident's worst alert so far, and that alert's claim to room on the page. */
    double peak;

    double merit;

    /** Starts the history with the slabs that led up to an alert, which is the last of them. */
    CellHistory(long incident, Expectations.Cell cell, Collection<RecentSlabs.Recent> slabs) {
        this.incident = incident;
        this.cell = cell;
        slabs.forEach(this::add);
    }

    /** Says whether this goes on to show an alert that blames this cell. */
    boolean covers(Expectations.Cell blamed) {
        return blamed.name().equals(cell.name()) && points.size() < MOST_SLABS;
    }

    void add(RecentSlabs.Recent slab) {
        lastAlert = slab.alert() ? slab.seq() : lastAlert;
        if (points.size() < MOST_SLABS) {
            points.add(new Point(
                    slab.seq(), slab.time(), cell.in(slab.expectations()), slab.alert() && slab.seq() >= incident));
        }
    }

    /** Says whether the incident has ended before this slab. */
    boolean isOverAt(long seq) {
        return seq - lastAlert > IncidentTracker.LONGEST_LULL + 1;
    }

    /** Drops the slabs from this seq on. */
    void rewind(long seq) {
        points.removeIf(point -> point.seq() >= seq);
    }

    String json() {
        ObjectNode history = Json.object().put("name", Json.clip(cell.name()));
        ArrayNode rows = history.putArray("points");
        for (Point point : points) {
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
        }
        return Json.text(history);
    }
}
