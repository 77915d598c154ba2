package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.model.data.Verdict;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;

/** The scores and the alerts that the page holds of one stream. */
final class StreamHistory {
    final Series series = new Series();

    private final TreeMap<Long, KeptAlerts> incidents = new TreeMap<>();
    private List<Report.SeqRange> labels = List.of();
    private Verdict last;
    private int partition;
    private double merit = Double.NEGATIVE_INFINITY;

    StreamHistory(int partition, Verdict first) {
        this.partition = partition;
        this.last = first;
    }

    /** Adds a verdict. One whose seq has been seen is work done again, and replaces all from that seq on. */
    void add(int from, Verdict verdict) {
        if (verdict.seq() <= last.seq()) {
            rewind(verdict.seq());
        }
        series.add(verdict);
        last = verdict;
        partition = from;
    }

    /** Returns what is kept of the incident that an alert belongs to. */
    KeptAlerts incident(Verdict alert, double alertMerit, Shelf explanations, Shelf pictures) {
        long id = alert.incident().orElse(alert.seq());
        merit = Math.max(merit, alertMerit);
        return incidents.computeIfAbsent(
                id, unused -> new KeptAlerts(explanations, pictures, () -> incidents.remove(id)));
    }

    void keepNewest(int slabs) {
        series.keepNewest(slabs);
        while (!incidents.isEmpty() && incidents.firstEntry().getValue().last() < series.firstSeq()) {
            incidents.pollFirstEntry().getValue().rewind(0);
        }
    }

    void rewind(long seq) {
        series.rewind(seq);
        incidents.values().removeIf(incident -> !incident.rewind(seq));
    }

    void label(List<Report.SeqRange> ranges) {
        labels = List.copyOf(ranges);
    }

    int partition() {
        return partition;
    }

    Verdict last() {
        return last;
    }

    /** Returns the merit of the stream's best claim to a place on the page. */
    double merit() {
        return merit;
    }

    Collection<KeptAlerts> incidents() {
        return incidents.values();
    }

    /** Returns the series, the alerts that are kept, and the labels. */
    ObjectNode toJson() {
        ObjectNode stream = Json.object().put("slabs", series.slabs()).put("alerts", series.alerts());
        series.describe(stream);
        ObjectNode kept = stream.putObject("kept");
        incidents.forEach((id, alerts) -> alerts.describe(kept.putObject(id.toString())));
        ArrayNode ranges = stream.putArray("labels");
        labels.forEach(range -> ranges.addArray().add(range.first()).add(range.last()));
        return stream;
    }
}
