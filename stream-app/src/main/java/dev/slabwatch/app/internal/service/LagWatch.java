package dev.slabwatch.app.internal.service;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.kafka.cluster.LagMeter;
import dev.slabwatch.app.internal.service.metrics.Metrics;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks the cluster for the lag, on a thread of its own. A consumer's own figure is updated only when
 * it fetches, so it stands still just when it matters: while the service is stuck or restoring.
 */
final class LagWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LagWatch.class);
    private static final int PAUSE_SECONDS = 5;

    private final Metrics metrics;
    private final List<String> topics;
    private final LagMeter meter;
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "slabwatch-lag"));
    private boolean failing;

    @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failures.
    LagWatch(Config config, Cluster cluster, Metrics metrics) {
        this.metrics = metrics;
        this.topics = config.inputTopics();
        this.meter = new LagMeter(cluster);
        thread.scheduleWithFixedDelay(this::measure, 0, PAUSE_SECONDS, TimeUnit.SECONDS);
    }

    @Override
    public void close() {
        thread.shutdownNow();
        try {
            if (thread.awaitTermination(PAUSE_SECONDS, TimeUnit.SECONDS)) {
                meter.close();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void measure() {
        try {
            metrics.measured(topics.stream()
                    .flatMap(topic -> meter.measure(topic).stream())
                    .toList());
            failing = false;
        } catch (RuntimeException e) {
            if (!failing && !thread.isShutdown()) {
                LOG.warn("the lag is unknown until Kafka answers: {}", e.getMessage());
            }
            failing = true;
        }
    }
}
