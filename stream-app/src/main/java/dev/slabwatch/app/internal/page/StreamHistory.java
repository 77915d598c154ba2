package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Verdict;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;

/** What the page holds of one stream. */
final class StreamHistory {
    final int id;
    final int partition;
    final Series series = new Series();
    final GuiltyCells cells;

    private final String name;
    private final TreeMap<Long, IncidentHistory> incidents = new TreeMap<>();
    private List<Report.SeqRange> labels = List.of();
    private Shape shape = Shape.of(0);
    private Verdict.Status status = Verdict.Status.WARMING;
    private long lastSeq = -1;
    private long newestIncident = -1;
    private IncidentHistory.Opening newestOpening = new IncidentHistory.Opening(0, 0);
    private long newestAlerts;
    private long incidentCount;
    private double merit = Double.NEGATIVE_INFINITY;

    StreamHistory(int id, int partition, String name, Shelf cellShelf) {
        this.cells = new GuiltyCells(cellShelf);
        this.id = id;
        this.partition = partition;
        this.name = name;
    }

    /** Adds a verdict. One whose seq has been seen is work done again, and replaces all from that seq on. */
    void add(Verdict verdict) {
        if (verdict.seq() <= lastSeq) {
            rewind(verdict.seq());
        }
        series.add(verdict);
        lastSeq = verdict.seq();
        status = verdict.status();
        shape = verdict.shape();
    }

    /** Returns the incident that an alert belongs to, opening it if need be. */
    IncidentHistory incident(Verdict alert, double alertMerit, Shelf explanations, Shelf pictures) {
        long first = alert.incident().orElse(alert.seq());
        merit = Math.max(merit, alertMerit);
        IncidentHistory.Opening here = new IncidentHistory.Opening(alert.seq(), alert.time());
        if (first > newestIncident) {
            newestOpening = here;
            newestIncident = first;
            newestAlerts = 0;
            incidentCount++;
        }
        // An incident whose first alerts were too mild to keep may come back with a worse one.
        boolean resumed = first == newestIncident && newestOpening.seq() < alert.seq();
        long earlierAlerts = resumed ? newestAlerts : 0;
        newestAlerts += first == newestIncident ? 1 : 0;
        return incidents.computeIfAbsent(
                first,
                unused -> new IncidentHistory(
                        resumed ? newestOpening : here,
                        earlierAlerts,
                        explanations,
                        pictures,
                        () -> incidents.remove(first)));
    }

    void keepNewest(int slabs) {
        series.keepNewest(slabs);
        while (!incidents.isEmpty() && incidents.firstEntry().getValue().last() < series.firstSeq()) {
            incidents.pollFirstEntry().getValue().rewind(0);
        }
        incidentCount = incidents.size();
    }

    /** Returns the id of the last incident that began at or before this seq, or −1. */
    long incidentAt(long seq) {
        return Objects.requireNonNullElse(incidents.floorKey(seq), -1L);
    }

    void rewind(long seq) {
        cells.rewind(seq);
        series.rewind(seq);
        incidents.values().removeIf(incident -> !incident.rewind(seq));
    }

    void label(List<Report.SeqRange> ranges) {
        labels = List.copyOf(ranges);
    }

    /** Returns the merit of the stream's best claim to a place on the page. */
    double merit() {
        return merit;
    }

    Collection<IncidentHistory> incidents() {
        return incidents.values();
    }

    ObjectNode summary() {
        ObjectNode stream = Json.object().put("id", id).put("name", name).put("shape", shape.toString());
        stream.put("status", status.label()).put("lastSeq", lastSeq).put("partition", partition);
        return stream.put("slabs", series.slabs())
                .put("alerts", series.alerts())
                .put("incidentCount", incidentCount);
    }

    /** Returns the series, incidents and labels. */
    ObjectNode detail() {
        ObjectNode stream = Json.object();
        series.describe(stream);
        ArrayNode rows = stream.putArray("incidents");
        incidents.values().forEach(incident -> incident.describe(rows.addObject()));
        ArrayNode ranges = stream.putArray("labels");
        labels.forEach(range -> ranges.addArray().add(range.first()).add(range.last()));
        return stream;
    }
}
