package dev.slabwatch.app.internal.metrics;

import dev.slabwatch.app.internal.intake.Refusal;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.app.internal.topology.Observer;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.VerdictRecord;
import io.micrometer.core.instrument.Counter;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts what the topology does, for Prometheus. */
public final class Metrics implements Observer {
    public static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

    private static final Logger LOG = LoggerFactory.getLogger(Metrics.class);

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Map<String, StreamMeters> streams = new HashMap<>();
    private final Counter judged = Counter.builder("slabwatch.slabs.judged")
            .description("Slabs that got a verdict, warming ones included")
            .register(registry);
    private final Counter solverFailures = Counter.builder("slabwatch.solver.failures")
            .description("Refits that failed numerically, leaving the last good fit in use")
            .register(registry);
    private final Counter events = Counter.builder("slabwatch.events.counted")
            .description("Events that joined a cell")
            .register(registry);
    private final Counter intervals = Counter.builder("slabwatch.intervals.closed")
            .description("Slabs made from events, empty ones included")
            .register(registry);

    public Metrics() {
        Refusal.REASONS.forEach(this::deadLetters);
    }

    /** Returns every metric in Prometheus's text format. */
    public String scrape() {
        return registry.scrape();
    }

    @Override
    public synchronized void judged(int partition, Slab slab, VerdictRecord record) {
        judged.increment();
        if (record.verdict().notes().contains(Verdict.Note.SOLVER_FAILED)) {
            solverFailures.increment();
        }
        StreamMeters meters = streams.computeIfAbsent(record.stream(), stream -> new StreamMeters(registry, stream));
        if (meters.partitions.add(partition) && meters.partitions.size() == 2) {
            LOG.warn(
                    "stream \"{}\" arrives on partitions {} and has a model in each; give all its producers the same"
                            + " partitioner (for kcat and librdkafka, partitioner=murmur2_random)",
                    Terminal.escape(record.stream()),
                    meters.partitions);
        }
        meters.update(record.verdict());
    }

    @Override
    public void refused(Refusal refusal, VerdictRecord.Source origin) {
        deadLetters(refusal.reason()).increment();
    }

    @Override
    public void eventCounted() {
        events.increment();
    }

    @Override
    public void intervalClosed() {
        intervals.increment();
    }

    @Override
    public synchronized void forgotten(String stream) {
        StreamMeters meters = streams.remove(stream);
        if (meters != null) {
            meters.remove();
        }
    }

    @Override
    public synchronized void closed(int partition) {
        Map.copyOf(streams).forEach((stream, meters) -> {
            if (meters.partitions.remove(partition) && meters.partitions.isEmpty()) {
                forgotten(stream);
            }
        });
    }

    private Counter deadLetters(String reason) {
        return Counter.builder("slabwatch.dead.letters")
                .description("Records sent to the dead-letter topic")
                .tag("reason", reason)
                .register(registry);
    }
}
