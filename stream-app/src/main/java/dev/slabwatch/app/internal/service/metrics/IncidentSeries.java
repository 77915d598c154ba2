package dev.slabwatch.app.internal.service.metrics;

import dev.slabwatch.model.data.Incident;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** One series for each place that is at fault in an open incident. Thread-safe. */
final class IncidentSeries implements MultiCollector {
    private record Open(int partition, Incident incident) {}

    private final int mostStreams;
    private final Map<String, Open> streams = new ConcurrentHashMap<>();

    IncidentSeries(int mostStreams) {
        this.mostStreams = mostStreams;
    }

    void set(int partition, String stream, Incident incident) {
        if (!incident.isOpen()) {
            streams.remove(stream);
        } else if (streams.size() < mostStreams || streams.containsKey(stream)) {
            streams.put(stream, new Open(partition, incident));
        }
    }

    void close(int partition) {
        streams.values().removeIf(open -> open.partition() == partition);
    }

    @Override
    public MetricSnapshots collect() {
        GaugeSnapshot.Builder gauge = GaugeSnapshot.builder()
                .name("slabwatch_incident_start_timestamp_seconds")
                .help("Since when a place has been at fault in an open incident");
        streams.forEach((stream, open) -> starts(open.incident())
                .forEach((place, since) -> gauge.dataPoint(GaugeSnapshot.GaugeDataPointSnapshot.builder()
                        .labels(Labels.of(
                                "stream",
                                stream,
                                "incident",
                                Long.toString(open.incident().id()),
                                "place",
                                place))
                        .value(since / 1000.0)
                        .build())));
        return MetricSnapshots.of(gauge.build());
    }

    /** An incident with no place at fault has one series, whose place is empty. */
    private static Map<String, Long> starts(Incident incident) {
        Map<String, Long> starts = incident.suspects().stream()
                .filter(suspect -> suspect.atFault() && suspect.ending().isEmpty())
                .collect(Collectors.toMap(
                        Incident.Suspect::place, suspect -> suspect.since().time()));
        return starts.isEmpty() ? Map.of("", incident.first().time()) : starts;
    }
}
