package dev.slabwatch.app.internal.service.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.schemas.VerdictRecord;
import java.nio.ByteBuffer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The last record that a partition's state has taken in. Kafka deletes a group's offsets after a week without members,
 * and the service then reads its topics from the start. This is how it knows which records it has already dealt with.
 *
 * <p>The position is one entry in the partition's store: the offset (8 bytes), and then the topic's id as UTF-8. Its
 * key is four zero bytes, which in either store begin an empty name, and no stream has that.
 */
public final class ReadPosition {
    private static final Logger LOG = LoggerFactory.getLogger(ReadPosition.class);
    private static final Bytes KEY = Bytes.wrap(new byte[Integer.BYTES]);

    private final KeyValueStore<Bytes, byte[]> store;
    private final InputTopics topics;
    private long offset = -1;
    private String topicId = "";
    private boolean skipping;

    public ReadPosition(KeyValueStore<Bytes, byte[]> store, InputTopics topics) {
        this.store = store;
        this.topics = topics;
        byte[] stored = store.get(KEY);
        if (stored != null) {
            offset = ByteBuffer.wrap(stored).getLong();
            topicId = new String(stored, Long.BYTES, stored.length - Long.BYTES, UTF_8);
        }
    }

    /** Says whether this entry of a store is the position. */
    public static boolean isKey(Bytes key) {
        return KEY.equals(key);
    }

    /** Says whether the state has yet to take this record in. */
    public boolean isNew(VerdictRecord.Source record) {
        boolean seen = record.offset() <= offset && (skipping || startsSkipping(record));
        skipping = seen && record.offset() < offset;
        return !seen;
    }

    public void advanceTo(VerdictRecord.Source record) {
        offset = record.offset();
        topicId = topics.id(record.topic());
        byte[] id = topicId.getBytes(UTF_8);
        store.put(
                KEY,
                ByteBuffer.allocate(Long.BYTES + id.length)
                        .putLong(offset)
                        .put(id)
                        .array());
    }

    /** Offsets also start again when a topic is made anew or loses its end, and those records are new. */
    private boolean startsSkipping(VerdictRecord.Source record) {
        boolean same = topics.stillHas(topicId, new VerdictRecord.Source(record.topic(), record.partition(), offset));
        LOG.warn(
                same
                        ? "reading resumed at {}, but the state has got to offset {}, so the records up to there are skipped"
                        : "reading resumed at {}, and the topic no longer has the offset {} that the state had got to, so its records are taken as new",
                record,
                offset);
        return same;
    }
}
