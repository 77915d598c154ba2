package dev.slabwatch.app.internal.service.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Makes the dead letter of a refused record. One that the topic rejected would stop the service for good, and a
 * compressed record can be of any size, so a value that is too large goes out in parts.
 */
final class DeadLetters {
    private static final String PREFIX = "slabwatch-";

    /** Covers the batch's and the record's own fields, and the headers of a part and of a closing. */
    private static final int FRAMING = 384;

    private static final int HEADER_FRAMING = 10;
    private static final int CUT_KEY = 256;

    private final int maxBytes;

    DeadLetters(int maxMessageBytes) {
        // Kafka's producer reckons that compressing may make a batch a little larger.
        this.maxBytes = (int) (0.95 * maxMessageBytes) - FRAMING;
    }

    List<Record<byte[], byte[]>> of(Record<byte[], byte[]> refused, VerdictRecord.Source origin, Refusal refusal) {
        Headers headers = new RecordHeaders();
        byte[] key = refused.key();
        if (size(key) + size(refused.headers()) <= maxBytes / 2) {
            // A record that was sent again from the dead-letter topic still has the headers of its last refusal.
            Arrays.stream(refused.headers().toArray())
                    .filter(header -> !header.key().startsWith(PREFIX))
                    .forEach(headers::add);
        } else {
            key = size(key) > CUT_KEY ? Arrays.copyOf(key, CUT_KEY) : key;
            add(headers, "cut", "the key and headers were too large to keep whole");
        }
        add(headers, "reason", refusal.reason());
        add(headers, "message", refusal.describe(origin));
        add(headers, "topic", origin.topic());
        add(headers, "partition", origin.partition());
        add(headers, "offset", origin.offset());
        add(headers, "timestamp", refused.timestamp());
        Record<byte[], byte[]> letter = new Record<>(key, refused.value(), refused.timestamp(), headers);
        int room = (int) Math.max(1, maxBytes - size(key) - size(headers));
        return size(refused.value()) <= room ? List.of(letter) : parts(letter, room);
    }

    private static List<Record<byte[], byte[]>> parts(Record<byte[], byte[]> letter, int room) {
        byte[] value = letter.value();
        int count = (value.length - 1) / room + 1;
        return IntStream.range(0, count)
                .mapToObj(part -> {
                    int start = part * room;
                    Record<byte[], byte[]> piece = letter.withValue(
                            Arrays.copyOfRange(value, start, start + Math.min(room, value.length - start)));
                    add(piece.headers(), "part", (part + 1) + "/" + count);
                    return piece;
                })
                .toList();
    }

    private static void add(Headers headers, String name, Object value) {
        headers.add(PREFIX + name, value.toString().getBytes(UTF_8));
    }

    private static long size(Headers headers) {
        long size = 0;
        for (Header header : headers) {
            size += HEADER_FRAMING + size(header.key().getBytes(UTF_8)) + size(header.value());
        }
        return size;
    }

    private static long size(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }
}
