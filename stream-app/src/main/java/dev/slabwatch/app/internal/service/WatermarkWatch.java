package dev.slabwatch.app.internal.service;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.input.http.Backoff;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.kafka.cluster.LagMeter;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Works out the watermark of the events, on a thread of its own. It notes the time and the ends of the events topic,
 * waits until all instances have committed their work up to there, and then does the same for the repartition topic. By
 * then every event that existed at the noted time has been summed, whichever partition it was in.
 */
final class WatermarkWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(WatermarkWatch.class);
    private static final long PAUSE_MILLIS = 250;
    private static final long PURGE_MILLIS = 60_000;

    private final Cluster cluster;
    private final String eventsTopic;
    private final String repartitionTopic;
    private final boolean skipsHistory;
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private final Thread thread = new Thread(this::watch, "slabwatch-watermark");
    private volatile long watermark;
    private long purgedAt;

    WatermarkWatch(Config config, Cluster cluster, String repartitionTopic) {
        this.cluster = cluster;
        this.eventsTopic = config.get(ServiceSettings.EVENTS_TOPIC).orElseThrow();
        this.skipsHistory = config.kafka().entrySet().stream()
                .anyMatch(property -> property.getKey().endsWith("auto.offset.reset")
                        && !property.getValue().strip().equalsIgnoreCase("earliest"));
        this.repartitionTopic = repartitionTopic;
        thread.setDaemon(true);
        thread.start();
    }

    /** Returns the watermark in milliseconds since 1970, which is 0 until there is one. */
    long watermark() {
        return watermark;
    }

    @Override
    public void close() {
        closed.complete(true);
    }

    private void watch() {
        try (LagMeter meter = new LagMeter(cluster)) {
            while (Backoff.sleep(PAUSE_MILLIS, closed)) {
                try {
                    long now = System.currentTimeMillis();
                    if (awaitEnd(eventsTopic, meter) && awaitEnd(repartitionTopic, meter)) {
                        watermark = now;
                    }
                    if (now - purgedAt > PURGE_MILLIS) {
                        purgedAt = now;
                        cluster.deleteCommitted(repartitionTopic);
                    }
                } catch (RuntimeException e) {
                    // The lag's own watch warns of a cluster that does not answer, and a purge needs a permission that
                    // is optional.
                    LOG.debug("the watermark stands still, or the repartition topic is not purged: {}", e.getMessage());
                }
            }
        }
    }

    /** Waits until the work on all that a topic now holds is committed, and returns false if this is closed first. */
    private boolean awaitEnd(String topic, LagMeter meter) {
        Map<TopicPartition, Long> ends = cluster.endOffsets(topic);
        while (!meter.hasPassed(ends, skipsHistory && topic.equals(eventsTopic))) {
            if (!Backoff.sleep(PAUSE_MILLIS, closed)) {
                return false;
            }
        }
        return !ends.isEmpty();
    }
}
