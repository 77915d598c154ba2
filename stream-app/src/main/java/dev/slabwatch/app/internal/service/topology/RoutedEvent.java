package dev.slabwatch.app.internal.service.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.events.EventRecord;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.kafka.client.PackedHeaders;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;

/**
 * An event on its way through the repartition topic. It keeps its value and headers there. One more header holds what
 * its dead letter would need, in big-endian order.
 *
 * <pre>
 * format (1 byte), partition (4), offset (8), timestamp (8), the topic's length (4) and name, the key's length (4, or −1) and bytes
 * </pre>
 *
 * @param record the record as it was in the events topic
 */
record RoutedEvent(Record<byte[], byte[]> record, VerdictRecord.Source origin) {
    /** With an event of the largest size, such a key still fits a broker's default message limit. */
    private static final int MAX_KEY_BYTES = 100_000;

    static final Refusal KEY_TOO_LARGE = new Refusal(
            Optional.empty(),
            RefusedSlabException.Kind.OVER_LIMIT.label(),
            "the event's key has over " + MAX_KEY_BYTES + " bytes");

    private static final String HEADER = "slabwatch-origin";
    private static final byte FORMAT = 1;

    static boolean fits(Record<byte[], byte[]> record) {
        return record.key() == null || record.key().length <= MAX_KEY_BYTES;
    }

    /** Reads what {@link #under} wrote, or returns nothing for a record that someone else put in the topic. */
    static Optional<RoutedEvent> of(Record<byte[], byte[]> routed) {
        Header[] headers = routed.headers().toArray();
        if (headers.length == 0
                || !headers[headers.length - 1].key().equals(HEADER)
                || routed.value() == null
                || routed.key() == null) {
            return Optional.empty();
        }
        ByteBuffer packed = ByteBuffer.wrap(headers[headers.length - 1].value());
        if (packed.get() > FORMAT) {
            throw Failure.of("the repartition topic has events from a newer release; run that release again");
        }
        int partition = packed.getInt();
        long offset = packed.getLong();
        long timestamp = packed.getLong();
        String topic = new String(Objects.requireNonNull(EventRecord.read(packed)), UTF_8);
        Record<byte[], byte[]> original = new Record<>(
                EventRecord.read(packed),
                routed.value(),
                timestamp,
                new RecordHeaders(Arrays.copyOf(headers, headers.length - 1)));
        return Optional.of(new RoutedEvent(original, new VerdictRecord.Source(topic, partition, offset)));
    }

    /** Returns the record for the repartition topic. */
    Record<byte[], byte[]> under(String stream) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        packed.writeBytes(ByteBuffer.allocate(1 + Integer.BYTES + 2 * Long.BYTES)
                .put(FORMAT)
                .putInt(origin.partition())
                .putLong(origin.offset())
                .putLong(record.timestamp())
                .array());
        PackedHeaders.write(origin.topic().getBytes(UTF_8), packed);
        PackedHeaders.write(record.key(), packed);
        Record<byte[], byte[]> routed = record.withKey(stream.getBytes(UTF_8));
        routed.headers().add(HEADER, packed.toByteArray());
        return routed;
    }
}
