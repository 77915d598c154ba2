package dev.slabwatch.app.internal.kafka.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Sends records to the slabs topic, in order, and stops at the first that the broker does not take. */
public final class SlabSender implements AutoCloseable {
    private final String topic;
    private final Producer<byte[], byte[]> producer;
    private final Map<TopicPartition, Long> ends = new ConcurrentHashMap<>();
    private final AtomicReference<@Nullable Failure> failure = new AtomicReference<>();
    private long timestamp;

    /** Creates the topic if it is missing. */
    public SlabSender(Cluster cluster, String topic) {
        cluster.ensureTopic(topic);
        this.topic = topic;
        this.producer = cluster.clients().producer();
    }

    /**
     * Queues a record, or a tombstone for a null value.
     *
     * @param place names the record if it fails
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The callback gets the outcome.
    public void send(String stream, byte @Nullable [] value, String place) {
        check();
        // A slab with no time takes this one, and would count as late if the clock stepped back.
        timestamp = Math.max(timestamp, System.currentTimeMillis());
        producer.send(new ProducerRecord<>(topic, null, timestamp, stream.getBytes(UTF_8), value), (sent, error) -> {
            if (error == null) {
                ends.merge(new TopicPartition(topic, sent.partition()), sent.offset() + 1, Math::max);
            } else {
                failure.compareAndSet(null, Failure.of("cannot send " + place + " to topic \"" + topic + "\"", error));
                if (error instanceof TimeoutException) {
                    // Later records could still get through, and would leave a gap that a resumed feed does not fill.
                    producer.close(Duration.ZERO);
                }
            }
        });
    }

    /** Waits until the broker has every record, and returns the offset after the last in each partition. */
    public Map<TopicPartition, Long> flush() {
        producer.flush();
        check();
        return Map.copyOf(ends);
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(5));
    }

    private void check() {
        Failure first = failure.get();
        if (first != null) {
            throw first;
        }
    }
}
