package dev.slabwatch.benchmarks.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Copies the stored state of some streams to many more names, in the changelog of a service that has stopped. That takes minutes, where
 * filling each window through the service would take an hour. A key starts with its stream's name, after two bytes of length.
 */
final class StreamCopies {
    /** The live entries of each stream, by the rest of their keys. */
    private final Map<String, Map<ByteBuffer, ConsumerRecord<byte[], byte[]>>> entries = new HashMap<>();

    /** Takes the changelog's next record. */
    void add(ConsumerRecord<byte[], byte[]> record) {
        ByteBuffer key = ByteBuffer.wrap(record.key());
        byte[] name = new byte[key.getShort()];
        key.get(name);
        entries.computeIfAbsent(new String(name, UTF_8), unknown -> new HashMap<>())
                .compute(key, (rest, old) -> record.value() == null ? null : record);
    }

    /** Gives each stream from number {@code originals} up to {@code streams} the state of one of the first. */
    @SuppressWarnings("FutureReturnValueIgnored") // A lost record shows as a stream that warms up again.
    void write(String address, int originals, int streams) {
        Map<String, Object> properties = Map.of(
                "bootstrap.servers", address, "batch.size", 512 << 10, "linger.ms", 50, "compression.type", "lz4");
        try (KafkaProducer<byte[], byte[]> producer =
                new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer())) {
            for (int stream = originals; stream < streams; stream++) {
                byte[] name = Traffic.streamName(stream).getBytes(UTF_8);
                entries.getOrDefault(Traffic.streamName(stream % originals), Map.of())
                        .forEach((rest, record) -> {
                            byte[] key = ByteBuffer.allocate(Short.BYTES + name.length + rest.remaining())
                                    .putShort((short) name.length)
                                    .put(name)
                                    .put(rest.duplicate())
                                    .array();
                            producer.send(
                                    new ProducerRecord<>(record.topic(), record.partition(), key, record.value()));
                        });
            }
        }
    }
}
