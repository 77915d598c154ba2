package dev.slabwatch.app.internal.kafka.client;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** Reads committed records up to fixed ends, one partition at a time, so that every reading has the same order. */
public final class TopicReader implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(12);

    /** A partition's offsets: the first that is kept, and the one after the last committed record. */
    public record Span(TopicPartition partition, long start, long end) {}

    /** Takes records in order. */
    public interface Receiver {
        void accept(ConsumerRecord<byte[], byte[]> record) throws IOException;
    }

    private final Cluster cluster;
    private final Consumer<byte[], byte[]> consumer;
    private final Notes notes;

    public TopicReader(Cluster cluster, Notes notes) {
        this.cluster = cluster;
        this.notes = notes;
        consumer = cluster.clients().strictConsumer();
    }

    /** Returns each partition as it is now, or none if there is no such topic. */
    public List<Span> spans(String topic) {
        List<TopicPartition> partitions = cluster.partitions(topic);
        try {
            Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions, PATIENCE);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, PATIENCE);
            return partitions.stream()
                    .sorted(Comparator.comparingInt(TopicPartition::partition))
                    .map(partition ->
                            new Span(partition, starts.getOrDefault(partition, 0L), ends.getOrDefault(partition, 0L)))
                    .toList();
        } catch (KafkaException e) {
            throw Failure.of("cannot read topic \"" + topic + "\" at " + cluster.address(), e);
        }
    }

    /** Goes by the consumer's position, since the last offsets may be markers, aborted or compacted away. */
    public void read(Span span, Receiver receiver) throws IOException {
        TopicPartition partition = span.partition();
        try {
            consumer.assign(List.of(partition));
            consumer.seek(partition, span.start());
            long moved = System.nanoTime();
            for (long position = span.start(); position < span.end(); ) {
                for (ConsumerRecord<byte[], byte[]> record : poll(partition, position)) {
                    if (record.offset() < span.end()) {
                        receiver.accept(record);
                    }
                }
                long reached = consumer.position(partition, PATIENCE);
                if (reached > position) {
                    position = reached;
                    moved = System.nanoTime();
                } else if (System.nanoTime() - moved > PATIENCE.toNanos()) {
                    throw Failure.of("Kafka at " + cluster.address() + " has sent nothing for " + PATIENCE.toSeconds()
                            + " s, at " + partition + "@" + position);
                }
            }
        } catch (KafkaException e) {
            throw Failure.of("cannot read " + partition + " at " + cluster.address(), e);
        }
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    private Iterable<ConsumerRecord<byte[], byte[]>> poll(TopicPartition partition, long position) {
        try {
            return consumer.poll(Duration.ofMillis(100));
        } catch (OffsetOutOfRangeException e) {
            long start = consumer.beginningOffsets(List.of(partition), PATIENCE).getOrDefault(partition, 0L);
            if (start <= position) {
                throw e;
            }
            notes.add(
                    "retention",
                    "retention removed offsets " + position + " to " + (start - 1) + " of " + partition
                            + " during the replay");
            consumer.seek(partition, start);
            return List.of();
        }
    }
}
