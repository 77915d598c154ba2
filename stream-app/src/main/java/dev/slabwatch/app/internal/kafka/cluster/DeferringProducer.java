package dev.slabwatch.app.internal.kafka.cluster;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * A transactional producer that holds its records back until it is flushed, as it is before each commit.
 *
 * <p>A broker times a transaction from its first record, and Kafka Streams cannot be made to commit between two
 * records. A slow fit after a quick one would therefore run out the time, and do so again at every retry. With the
 * records held back, a transaction is open only for as long as it takes to send them, however slow the work was.
 *
 * <p>A timeout is reported as if the producer had been fenced, upon which Streams drops its tasks and producer and
 * starts again from the last commit. Its own way out of a timeout revives the tasks, and in Kafka 4.4 a revived task
 * can take its wiped store for a restored one.
 *
 * <p>Only the thread that owns the transaction may use it.
 */
final class DeferringProducer extends KafkaProducer<byte[], byte[]> {
    /** With more than this in hand, the records go out early. The usual commit, ten times per second, has far less. */
    private static final long MOST_HELD_BYTES = Runtime.getRuntime().maxMemory() / 8;

    /** The heap that a held record takes besides its value. */
    private static final int RECORD_OVERHEAD = 500;

    private record Held(ProducerRecord<byte[], byte[]> record, Callback callback) {}

    private final Deque<Held> held = new ArrayDeque<>();

    /** The records of the status topic by key. Each takes the place of the one before, which is never sent. */
    private final Map<ByteBuffer, Held> statuses = new LinkedHashMap<>();

    private final String statusTopic;
    private final CommitHooks hooks;
    private long heldBytes;

    DeferringProducer(Map<String, Object> properties, CommitHooks hooks, String statusTopic) {
        super(properties, new ByteArraySerializer(), new ByteArraySerializer());
        this.hooks = hooks;
        this.statusTopic = statusTopic;
    }

    @Override
    public Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record, @Nullable Callback callback) {
        CompletableFuture<RecordMetadata> outcome = new CompletableFuture<>();
        Held next = new Held(record, (sent, error) -> {
            if (callback != null) {
                callback.onCompletion(sent, Cluster.isTimeout(error) ? asFencing(error) : error);
            }
            if (error == null) {
                outcome.complete(sent);
            } else {
                outcome.completeExceptionally(error);
            }
        });
        if (!record.topic().equals(statusTopic)) {
            held.add(next);
        } else if (statuses.put(ByteBuffer.wrap(record.key()), next) != null) {
            return outcome;
        }
        heldBytes += RECORD_OVERHEAD + (record.value() == null ? 0 : record.value().length);
        if (heldBytes > MOST_HELD_BYTES) {
            release();
        }
        return outcome;
    }

    /** Whatever is still waiting belongs to an earlier transaction, which did not commit. */
    @Override
    public void beginTransaction() {
        hooks.abandoned();
        super.beginTransaction();
    }

    @Override
    public void flush() {
        release();
        super.flush();
    }

    @Override
    public void sendOffsetsToTransaction(Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
        afterRelease(() -> super.sendOffsetsToTransaction(offsets, group));
    }

    @Override
    public void commitTransaction() {
        afterRelease(super::commitTransaction);
        hooks.committed();
    }

    @Override
    public void abortTransaction() {
        release();
        super.abortTransaction();
    }

    private void afterRelease(Runnable step) {
        release();
        try {
            step.run();
        } catch (KafkaException e) {
            throw Cluster.isTimeout(e) ? asFencing(e) : e;
        }
    }

    private static ProducerFencedException asFencing(Exception timeout) {
        return new ProducerFencedException("Kafka did not answer in time: " + timeout.getMessage());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback gets the outcome.
    private void release() {
        heldBytes = 0;
        held.addAll(statuses.values());
        statuses.clear();
        for (Held next = held.poll(); next != null; next = held.poll()) {
            try {
                super.send(next.record(), next.callback());
            } catch (KafkaException e) {
                // A producer that has failed wraps its first error, and by that Streams tells whether it can recover.
                next.callback().onCompletion(null, e.getCause() instanceof ApiException first ? first : e);
            }
        }
    }
}
