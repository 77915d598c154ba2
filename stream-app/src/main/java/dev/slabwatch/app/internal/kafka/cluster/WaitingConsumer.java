package dev.slabwatch.app.internal.kafka.cluster;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * A consumer that hands a record over only once it can be processed, as when its schema is known. Until then its
 * partition waits, and the thread goes on with the others.
 */
class WaitingConsumer extends BoundedConsumer {
    private final Predicate<ConsumerRecord<byte[], byte[]>> ready;

    /** The record that each waiting partition will be read from again. */
    private final Map<TopicPartition, ConsumerRecord<byte[], byte[]>> waiting = new HashMap<>();

    /** The partitions that are paused only for the present poll. */
    private final Set<TopicPartition> pausedHere = new HashSet<>();

    WaitingConsumer(Map<String, Object> properties, Predicate<ConsumerRecord<byte[], byte[]>> ready) {
        super(properties);
        this.ready = ready;
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        if (waiting.isEmpty()) {
            return upToUnready(super.poll(timeout));
        }
        waiting.keySet().retainAll(assignment());
        waiting.values().removeIf(ready);
        pausedHere.addAll(waiting.keySet());
        pausedHere.removeAll(paused());
        super.pause(pausedHere);
        try {
            return upToUnready(super.poll(timeout));
        } finally {
            pausedHere.retainAll(assignment());
            resume(pausedHere);
            pausedHere.clear();
        }
    }

    /** Streams pauses partitions during a rebalance, which happens within a poll. Those must stay paused after it. */
    @Override
    public void pause(Collection<TopicPartition> partitions) {
        partitions.forEach(pausedHere::remove);
        super.pause(partitions);
    }

    private ConsumerRecords<byte[], byte[]> upToUnready(ConsumerRecords<byte[], byte[]> polled) {
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> records = new HashMap<>();
        Map<TopicPartition, OffsetAndMetadata> next = new HashMap<>(polled.nextOffsets());
        for (TopicPartition partition : polled.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> all = polled.records(partition);
            int count = (int) all.stream().takeWhile(ready).count();
            if (count > 0) {
                records.put(partition, all.subList(0, count));
            }
            if (count < all.size()) {
                OffsetAndMetadata unready = new OffsetAndMetadata(
                        all.get(count).offset(), all.get(count).leaderEpoch(), "");
                waiting.put(partition, all.get(count));
                next.put(partition, unready);
                seek(partition, unready.offset());
            }
        }
        return new ConsumerRecords<>(records, next);
    }
}
