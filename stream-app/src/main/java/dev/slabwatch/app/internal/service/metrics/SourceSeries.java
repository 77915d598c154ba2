package dev.slabwatch.app.internal.service.metrics;

import dev.slabwatch.app.internal.service.sources.Sources;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.util.List;
import java.util.function.Supplier;

/** The series of each source that this instance follows. */
record SourceSeries(Supplier<List<Sources.Health>> sources) implements MultiCollector {
    @Override
    public MetricSnapshots collect() {
        GaugeSnapshot.Builder up =
                GaugeSnapshot.builder().name("slabwatch_source_up").help("1 if the source can be read, else 0");
        GaugeSnapshot.Builder lastStep = GaugeSnapshot.builder()
                .name("slabwatch_source_last_step_timestamp_seconds")
                .help("The time of the newest step that has been read");
        CounterSnapshot.Builder skipped = CounterSnapshot.builder()
                .name("slabwatch_source_skipped_steps")
                .help("Steps that were left out because they could not be read");
        for (Sources.Health source : sources.get()) {
            Labels labels = Labels.of("source", source.name());
            up.dataPoint(point(labels, source.trouble().isEmpty() ? 1 : 0));
            source.lastStep().ifPresent(time -> lastStep.dataPoint(point(labels, time / 1000.0)));
            skipped.dataPoint(CounterSnapshot.CounterDataPointSnapshot.builder()
                    .labels(labels)
                    .value((double) source.skipped())
                    .build());
        }
        return MetricSnapshots.of(up.build(), lastStep.build(), skipped.build());
    }

    private static GaugeSnapshot.GaugeDataPointSnapshot point(Labels labels, double value) {
        return GaugeSnapshot.GaugeDataPointSnapshot.builder()
                .labels(labels)
                .value(value)
                .build();
    }
}
