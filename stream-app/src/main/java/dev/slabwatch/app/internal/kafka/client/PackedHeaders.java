package dev.slabwatch.app.internal.kafka.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.input.avro.Carrier;
import dev.slabwatch.app.internal.input.events.EventRecord;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * A record's headers as they are stored with a held event: each key and value after its length, which is −1 for null.
 */
public final class PackedHeaders {
    private PackedHeaders() {}

    /** Returns the event in a record from this place, unless the record is a tombstone. */
    public static Optional<EventRecord> event(Record<byte[], byte[]> record, VerdictRecord.Source place) {
        return Optional.ofNullable(record.value())
                .map(value -> new EventRecord(place, record.timestamp(), pack(record.headers()), value));
    }

    /** Returns what a record of this topic says about its schemas. */
    public static Carrier carrier(String topic, Headers headers) {
        return new Carrier(
                topic, name -> Optional.ofNullable(headers.lastHeader(name)).map(Header::value));
    }

    public static byte[] pack(Headers headers) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        for (Header header : headers) {
            write(header.key().getBytes(UTF_8), packed);
            write(header.value(), packed);
        }
        return packed.toByteArray();
    }

    public static Headers unpack(byte[] packed) {
        Headers headers = new RecordHeaders();
        ByteBuffer buffer = ByteBuffer.wrap(packed);
        while (buffer.hasRemaining()) {
            headers.add(new String(Objects.requireNonNull(EventRecord.read(buffer)), UTF_8), EventRecord.read(buffer));
        }
        return headers;
    }

    /** Writes bytes after their length. */
    public static void write(byte @Nullable [] bytes, ByteArrayOutputStream packed) {
        packed.writeBytes(ByteBuffer.allocate(Integer.BYTES)
                .putInt(bytes == null ? -1 : bytes.length)
                .array());
        if (bytes != null) {
            packed.writeBytes(bytes);
        }
    }
}
