package dev.slabwatch.app.internal.service.metrics;

import dev.slabwatch.app.internal.kafka.cluster.Backlog;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.time.InstantSource;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The series of each input partition. An old measurement is left out, since it would pass for a lag that is steady. */
final class LagSeries implements MultiCollector {
    private static final long GOOD_FOR_MILLIS = 30_000;

    private record Measurement(List<Backlog> backlogs, long time) {}

    private final InstantSource clock;
    private volatile Measurement latest = new Measurement(List.of(), 0);

    LagSeries(InstantSource clock) {
        this.clock = clock;
    }

    void set(List<Backlog> backlogs) {
        latest = new Measurement(backlogs, clock.millis());
    }

    @Override
    public MetricSnapshots collect() {
        Measurement measured = latest;
        List<Backlog> fresh = clock.millis() - measured.time() <= GOOD_FOR_MILLIS ? measured.backlogs() : List.of();
        return MetricSnapshots.of(
                gauge("slabwatch_lag_records", "Offsets after the committed one", fresh, each -> (double) each.lag()),
                gauge("slabwatch_committed_offset", "The offset that work would resume from", fresh, each ->
                        (double) each.committed()));
    }

    private static GaugeSnapshot gauge(
            String name, String help, List<Backlog> backlogs, ToDoubleFunction<Backlog> value) {
        GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(name).help(help);
        for (Backlog backlog : backlogs) {
            String partition = Integer.toString(backlog.partition().partition());
            gauge.dataPoint(GaugeSnapshot.GaugeDataPointSnapshot.builder()
                    .labels(Labels.of("topic", backlog.partition().topic(), "partition", partition))
                    .value(value.applyAsDouble(backlog))
                    .build());
        }
        return gauge.build();
    }
}
