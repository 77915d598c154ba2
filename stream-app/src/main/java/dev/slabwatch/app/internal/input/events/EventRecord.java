package dev.slabwatch.app.internal.input.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.input.avro.Carrier;
import dev.slabwatch.schemas.VerdictRecord;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A record of the events topic, with all that its dead letter would need.
 *
 * @param headers each name and value after its length in 4 bytes, which is −1 for a null value
 */
@SuppressWarnings("ArrayRecordComponent")
public record EventRecord(VerdictRecord.Source source, long timestamp, byte[] headers, byte[] value) {
    /** Returns what the record says about its schemas. */
    public Carrier carrier() {
        return new Carrier(source.topic(), this::lastHeader);
    }

    /** Reads bytes that follow their length, or null. */
    public static byte @Nullable [] read(ByteBuffer buffer) {
        int length = buffer.getInt();
        if (length < 0) {
            return null;
        }
        byte[] bytes = new byte[length];
        buffer.get(bytes);
        return bytes;
    }

    private Optional<byte[]> lastHeader(String name) {
        Optional<byte[]> last = Optional.empty();
        for (ByteBuffer packed = ByteBuffer.wrap(headers); packed.hasRemaining(); ) {
            boolean wanted = Arrays.equals(read(packed), name.getBytes(UTF_8));
            Optional<byte[]> content = Optional.ofNullable(read(packed));
            last = wanted ? content : last;
        }
        return last;
    }
}
