package dev.slabwatch.app.internal.kafka.cluster;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * The consumer of a Streams thread, which makes sure that a restored task reads on from its committed offset.
 *
 * <p>When a commit times out or state is corrupted, Kafka Streams 4.4 notes in the task that its partition must be
 * rewound, and starts a rebalance. A quick rebalance replaces the task, and the note is lost. The records that had been
 * read but not committed would then never be judged. Streams asks for a paused partition's committed offset just when
 * its task has been restored, so this class rewinds the partition then.
 */
final class RewindingConsumer extends WaitingConsumer {
    /** Where reading began in each partition, which is the place to return to until there is a commit. */
    private final Map<TopicPartition, Long> firstRead = new HashMap<>();

    RewindingConsumer(Map<String, Object> properties, Predicate<ConsumerRecord<byte[], byte[]>> ready) {
        super(properties, ready);
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        ConsumerRecords<byte[], byte[]> records = super.poll(timeout);
        for (TopicPartition partition : records.partitions()) {
            firstRead.computeIfAbsent(
                    partition, read -> records.records(read).get(0).offset());
        }
        return records;
    }

    @Override
    public Map<TopicPartition, OffsetAndMetadata> committed(Set<TopicPartition> partitions) {
        Map<TopicPartition, OffsetAndMetadata> committed = super.committed(partitions);
        partitions.stream().filter(paused()::contains).forEach(partition -> {
            Long first = firstRead.remove(partition);
            OffsetAndMetadata commit = committed.get(partition);
            if (commit != null) {
                seek(partition, commit);
            } else if (first != null) {
                seek(partition, first);
            }
        });
        return committed;
    }
}
