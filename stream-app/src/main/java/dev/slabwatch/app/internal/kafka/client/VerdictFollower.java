package dev.slabwatch.app.internal.kafka.client;

import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.schemas.VerdictCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads the committed verdicts of the alerts topic. If the topic is missing, it waits for it. */
public final class VerdictFollower implements AutoCloseable {
    /** A verdict, and its JSON as the topic holds it. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Published(VerdictRecord record, byte[] json) {}

    private final Cluster cluster;
    private final String topic;
    private final PrintWriter log;
    private final Consumer<byte[], byte[]> consumer;

    /** Fixes the starting point before it returns, so that no later verdict is missed. */
    public VerdictFollower(Cluster cluster, String topic, boolean fromBeginning, PrintWriter log) {
        this.cluster = cluster;
        this.topic = topic;
        this.log = log;
        this.consumer = cluster.clients().consumer();
        List<TopicPartition> partitions = cluster.partitions(topic);
        consumer.assign(partitions);
        if (partitions.isEmpty()) {
            log.println("Topic \"" + topic + "\" does not exist yet; waiting for the service to create it.");
        } else if (!fromBeginning) {
            consumer.endOffsets(partitions).forEach(consumer::seek);
        }
    }

    /** Returns the verdicts that are there or arrive within this time. */
    public List<Published> poll(Duration time) {
        if (consumer.assignment().isEmpty()) {
            LockSupport.parkNanos(time.toNanos());
            consumer.assign(cluster.partitions(topic));
            return List.of();
        }
        List<Published> verdicts = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(time)) {
            byte[] json = record.value() == null ? new byte[0] : record.value();
            try {
                verdicts.add(new Published(VerdictCodec.decode(json), json));
            } catch (IllegalArgumentException e) {
                log.println(Terminal.escape(
                        "skipped " + topic + "-" + record.partition() + "@" + record.offset() + ": " + e.getMessage()));
            }
        }
        return verdicts;
    }

    /** Says whether every verdict before these offsets has been returned. */
    public boolean hasReached(Map<TopicPartition, Long> ends) {
        return ends.entrySet().stream().allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
    }

    @Override
    public void close() {
        consumer.close();
    }
}
