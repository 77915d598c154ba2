package dev.slabwatch.app.internal.metrics;

import dev.slabwatch.model.data.Verdict;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/** The series that carry one stream's label. A warming stream has no weight or score, so those series are absent. */
final class StreamMeters {
    /** The partitions that the stream has arrived on: one, unless its producers disagree. */
    final Set<Integer> partitions = new TreeSet<>();

    private final MeterRegistry registry;
    private final String stream;
    private final Counter alerts;
    private List<Meter> gauges = List.of();
    private volatile double weight;
    private volatile double score;

    StreamMeters(MeterRegistry registry, String stream) {
        this.registry = registry;
        this.stream = stream;
        this.alerts = Counter.builder("slabwatch.stream.alerts")
                .description("Slabs of the stream that alerted")
                .tag("stream", stream)
                .register(registry);
    }

    void update(Verdict verdict) {
        if (verdict.status() == Verdict.Status.ALERT) {
            alerts.increment();
        } else if (verdict.status() == Verdict.Status.WARMING) {
            removeGauges();
        }
        verdict.finding().ifPresent(finding -> {
            weight = finding.weight();
            score = finding.score();
            if (gauges.isEmpty()) {
                gauges = List.of(
                        gauge("slabwatch.stream.weight", "How well the newest slab fits, from 0 to 1", () -> weight),
                        gauge("slabwatch.stream.score", "How surprising the newest slab is", () -> score));
            }
        });
    }

    void remove() {
        removeGauges();
        registry.remove(alerts);
    }

    private void removeGauges() {
        gauges.forEach(registry::remove);
        gauges = List.of();
    }

    private Meter gauge(String name, String description, Supplier<Number> value) {
        return Gauge.builder(name, value)
                .description(description)
                .tag("stream", stream)
                .register(registry);
    }
}
