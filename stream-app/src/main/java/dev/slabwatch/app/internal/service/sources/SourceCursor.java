package dev.slabwatch.app.internal.service.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.QuerySource;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * How far a source has been read. It is one entry in the store of the partition that has the source, and is written in the
 * transaction that sends the source's slabs. So whoever has that partition next neither loses a step nor repeats one.
 *
 * <p>The key is two zero bytes, which begin no stream's entries, "s", and the source's name. The value is the two times, of 8
 * bytes each, and the template. Texts are UTF-8, and times are milliseconds since 1970.
 *
 * @param last the time of the last step that was sent
 * @param backfilledTo the steps up to this time were already past when the source was first read
 * @param template names the source's streams. Under another one they are other streams, which need their own backfill.
 */
public record SourceCursor(long last, long backfilledTo, String template) {
    private static final String PREFIX = "\0\0s";

    /** Returns the name of the source whose entry has this key, if it is a source's. */
    public static Optional<String> sourceOf(byte[] key) {
        String text = new String(key, UTF_8);
        return text.startsWith(PREFIX) ? Optional.of(text.substring(PREFIX.length())) : Optional.empty();
    }

    /** Returns the partition of the slabs topic whose instance follows the source of this name. */
    public static int partition(String source, int partitions) {
        return Utils.toPositive(Utils.murmur2(source.getBytes(UTF_8))) % partitions;
    }

    static Optional<SourceCursor> read(KeyValueStore<Bytes, byte[]> store, QuerySource source) {
        return Optional.ofNullable(store.get(key(source)))
                .map(ByteBuffer::wrap)
                .map(value -> new SourceCursor(
                        value.getLong(), value.getLong(), UTF_8.decode(value).toString()))
                .filter(cursor -> cursor.template.equals(source.stream().toString()));
    }

    void write(KeyValueStore<Bytes, byte[]> store, QuerySource source) {
        byte[] text = template.getBytes(UTF_8);
        store.put(
                key(source),
                ByteBuffer.allocate(2 * Long.BYTES + text.length)
                        .putLong(last)
                        .putLong(backfilledTo)
                        .put(text)
                        .array());
    }

    SourceCursor at(long time) {
        return new SourceCursor(time, backfilledTo, template);
    }

    private static Bytes key(QuerySource source) {
        return Bytes.wrap((PREFIX + source.name()).getBytes(UTF_8));
    }
}
