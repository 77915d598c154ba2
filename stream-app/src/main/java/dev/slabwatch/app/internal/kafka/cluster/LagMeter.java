package dev.slabwatch.app.internal.kafka.cluster;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Measures the lag. Aborted records and transaction markers take offsets too, and the service commits none of those
 * until a real record follows. So where the committed offset stands still, the meter looks at what comes next. Not
 * thread-safe.
 */
public final class LagMeter implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final int MOST_POLLS = 20;

    private final Cluster cluster;
    private final Consumer<byte[], byte[]> consumer;
    private final Map<TopicPartition, Look> looks = new HashMap<>();

    /**
     * What is known of the offsets after a committed one.
     *
     * @param next the offset before which none of them is a real record, or −1 if nobody has looked
     * @param found whether there is a real record at that offset
     */
    private record Look(long committed, long next, boolean found) {}

    public LagMeter(Cluster cluster) {
        this.cluster = cluster;
        this.consumer = cluster.clients().consumer();
    }

    public List<Backlog> measure(String topic) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(cluster.partitions(topic));
        return cluster.backlogs(topic).stream()
                .map(backlog -> corrected(backlog, ends.getOrDefault(backlog.partition(), 0L)))
                .toList();
    }

    /**
     * Says whether the service has committed its work on every real record before these offsets.
     *
     * @param skipsHistory whether it starts a partition at its end, so that one with no commit has nothing for it
     */
    public boolean hasPassed(Map<TopicPartition, Long> ends, boolean skipsHistory) {
        Map<TopicPartition, OffsetAndMetadata> committed = cluster.committed();
        return ends.entrySet().stream()
                .filter(end -> {
                    long done = Optional.ofNullable(committed.get(end.getKey()))
                            .map(OffsetAndMetadata::offset)
                            .orElse(skipsHistory ? end.getValue() : 0L);
                    return corrected(
                                            new Backlog(end.getKey(), done, Math.max(0, end.getValue() - done)),
                                            end.getValue())
                                    .lag()
                            > 0;
                })
                .toList()
                .isEmpty();
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    private Backlog corrected(Backlog backlog, long end) {
        Look last = looks.get(backlog.partition());
        if (last == null || last.committed() != backlog.committed() || backlog.lag() == 0) {
            looks.put(backlog.partition(), new Look(backlog.committed(), -1, false));
            return backlog;
        }
        Look look = last.found() || last.next() >= end ? last : look(backlog.partition(), last, end);
        looks.put(backlog.partition(), look);
        return new Backlog(
                backlog.partition(), backlog.committed(), Math.min(backlog.lag(), Math.max(0, end - look.next())));
    }

    private Look look(TopicPartition partition, Look last, long end) {
        consumer.assign(List.of(partition));
        consumer.seek(partition, Math.max(last.committed(), last.next()));
        try {
            for (int polls = 0; polls < MOST_POLLS && consumer.position(partition) < end; polls++) {
                List<ConsumerRecord<byte[], byte[]>> records =
                        consumer.poll(POLL).records(partition);
                if (!records.isEmpty()) {
                    return new Look(last.committed(), records.get(0).offset(), true);
                }
            }
            return new Look(last.committed(), consumer.position(partition), false);
        } finally {
            consumer.unsubscribe();
        }
    }
}
