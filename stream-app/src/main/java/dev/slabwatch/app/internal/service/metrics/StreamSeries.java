package dev.slabwatch.app.internal.service.metrics;

import dev.slabwatch.app.internal.service.metrics.StreamTally.Reading;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** The series that carry a stream's label. They are made at each scrape, so a stream costs no registered meters. */
final class StreamSeries implements MultiCollector {
    private record Family(String name, String help, ToDoubleFunction<Reading> value) {}

    private static final List<Family> GAUGES = List.of(
            new Family("status", "The newest slab's status: 0 warming, 1 normal, 2 alert", StreamSeries::status),
            new Family("weight", "How well the newest slab fits, from 0 to 1", Reading::weight),
            new Family("score", "How surprising the newest slab is", Reading::score),
            new Family("threshold", "The score above which a slab alerts", Reading::threshold),
            new Family(
                    "outlier_ratio", "The share of the newest slab's cells that are outliers", Reading::outlierShare),
            new Family("recent_min_weight", "The lowest weight of the newest and recent slabs", Reading::lowestWeight),
            new Family("recent_max_score", "The highest score of the newest and recent slabs", Reading::highestScore),
            new Family("last_slab_timestamp_seconds", "When the newest slab was judged", Reading::lastSlab),
            new Family("last_alert_timestamp_seconds", "When the newest alert was judged", Reading::lastAlert),
            new Family("interval_seconds", "The usual step between the slabs' own times", Reading::interval));

    private final Supplier<List<Reading>> source;

    StreamSeries(Supplier<List<Reading>> source) {
        this.source = source;
    }

    @Override
    public MetricSnapshots collect() {
        List<Reading> readings = source.get();
        MetricSnapshots.Builder all =
                MetricSnapshots.builder().metricSnapshot(alerts(readings)).metricSnapshot(blame(readings));
        GAUGES.forEach(family -> all.metricSnapshot(gauge(family, readings)));
        return all.build();
    }

    private static CounterSnapshot alerts(List<Reading> readings) {
        CounterSnapshot.Builder counter =
                CounterSnapshot.builder().name("slabwatch_stream_alerts").help("Slabs of the stream that alerted");
        readings.forEach(reading -> counter.dataPoint(CounterSnapshot.CounterDataPointSnapshot.builder()
                .labels(Labels.of("stream", reading.stream()))
                .value((double) reading.alerts())
                .build()));
        return counter.build();
    }

    private static GaugeSnapshot blame(List<Reading> readings) {
        GaugeSnapshot.Builder gauge = GaugeSnapshot.builder()
                .name("slabwatch_stream_blame")
                .help("The score of a row, column or cell that a recent alert blamed");
        readings.forEach(reading -> reading.blamed()
                .forEach((place, score) -> gauge.dataPoint(GaugeSnapshot.GaugeDataPointSnapshot.builder()
                        .labels(Labels.of("stream", reading.stream(), "kind", place.kind(), "place", place.name()))
                        .value(score)
                        .build())));
        return gauge.build();
    }

    private static GaugeSnapshot gauge(Family family, List<Reading> readings) {
        GaugeSnapshot.Builder gauge = GaugeSnapshot.builder()
                .name("slabwatch_stream_" + family.name())
                .help(family.help());
        for (Reading reading : readings) {
            double value = family.value().applyAsDouble(reading);
            if (!Double.isNaN(value)) {
                gauge.dataPoint(GaugeSnapshot.GaugeDataPointSnapshot.builder()
                        .labels(Labels.of("stream", reading.stream()))
                        .value(value)
                        .build());
            }
        }
        return gauge.build();
    }

    private static double status(Reading reading) {
        return switch (reading.status()) {
            case WARMING -> 0;
            case NORMAL -> 1;
            case ALERT -> 2;
        };
    }
}
