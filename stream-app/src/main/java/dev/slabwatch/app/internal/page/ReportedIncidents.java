package dev.slabwatch.app.internal.page;

import dev.slabwatch.model.data.Incident;
import dev.slabwatch.schemas.IncidentRecord;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

/** The incidents of a report, with their charts. Where there is no room for all, the mildest are left out. Not thread-safe. */
final class ReportedIncidents {
    private static final int INCIDENT_BYTES = 1_500_000;
    private static final int CHART_BYTES = 1_500_000;

    /** One stream's incidents by id. */
    private static final class Own {
        final Map<Long, Incident> incidents = new TreeMap<>(Comparator.reverseOrder());
        final Map<Long, String> charts = new HashMap<>();
        long count;
    }

    private final Shelf incidentShelf = new Shelf(INCIDENT_BYTES);
    private final Shelf chartShelf = new Shelf(CHART_BYTES);
    private final Map<String, Own> streams = new HashMap<>();

    /** Adds an incident in its last state. {@code charts} is asked only if there is room for them. */
    void add(IncidentRecord record, Supplier<Optional<String>> charts) {
        Incident incident = record.incident();
        long id = incident.id();
        Own own = streams.computeIfAbsent(record.stream(), stream -> new Own());
        // Each stream's first incident outranks all later ones, so that a mild stream is not left with none.
        boolean leading = own.count++ == 0;
        if (incidentShelf.hasRoom(leading, incident.peakScore())) {
            own.incidents.put(id, incident);
            String both = Json.text(IncidentDocuments.row(incident)) + Json.text(IncidentDocuments.whole(incident));
            incidentShelf.put(both, leading, incident.peakScore(), () -> own.incidents.remove(id));
            incidentShelf.settle();
        }
        if (own.incidents.containsKey(id) && chartShelf.hasRoom(false, incident.peakScore())) {
            charts.get().ifPresent(json -> {
                own.charts.put(id, json);
                chartShelf.put(json, false, incident.peakScore(), () -> own.charts.remove(id));
                chartShelf.settle();
            });
        }
    }

    long count(String stream) {
        return own(stream).count;
    }

    /** Returns those of a stream's incidents that are kept, newest first. */
    Collection<Incident> of(String stream) {
        return own(stream).incidents.values();
    }

    String document(String stream, Incident incident) {
        return IncidentDocuments.withCharts(
                Json.text(IncidentDocuments.whole(incident)),
                Optional.ofNullable(own(stream).charts.get(incident.id())));
    }

    private Own own(String stream) {
        return Objects.requireNonNullElseGet(streams.get(stream), Own::new);
    }
}
