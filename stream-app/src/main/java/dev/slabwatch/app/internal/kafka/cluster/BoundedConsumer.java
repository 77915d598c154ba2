package dev.slabwatch.app.internal.kafka.cluster;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Deserializer;

/**
 * A consumer whose polls return a bounded number of unpacked bytes. Kafka's own limits count compressed bytes, so one
 * fetch can hold more than the heap does.
 *
 * <p>Records are unpacked one at a time. When a deserializer refuses one, the poll returns those before it, and the
 * next poll begins with it. The deserializer here refuses a record once the poll has had its share of the heap.
 */
class BoundedConsumer extends KafkaConsumer<byte[], byte[]> {
    /** Several threads poll at once, and half of the heap is the detectors'. */
    private static final long POLL_BYTES =
            Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 64);

    private final Allowance allowance;

    BoundedConsumer(Map<String, Object> properties) {
        this(properties, new Allowance());
    }

    private BoundedConsumer(Map<String, Object> properties, Allowance allowance) {
        super(properties, new ByteArrayDeserializer(), allowance);
        this.allowance = allowance;
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        allowance.taken = 0;
        return super.poll(timeout);
    }

    /** Passes values on until they add up to the bound. So the first of a poll passes, whatever its size. */
    private static final class Allowance implements Deserializer<byte[]> {
        private long taken;

        @Override
        public byte[] deserialize(String topic, byte[] value) {
            if (taken >= POLL_BYTES) {
                throw new SerializationException("this record is left for the next poll");
            }
            taken += value.length;
            return value;
        }
    }
}
