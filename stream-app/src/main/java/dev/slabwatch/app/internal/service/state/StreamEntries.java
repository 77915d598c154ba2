package dev.slabwatch.app.internal.service.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.orders.Helm;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.RefusedSlabException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * One stream's entries in the store. This class owns their format, in which all numbers are big-endian.
 *
 * <pre>
 * key    name length (2 bytes), name as UTF-8, kind (1), seq (8), piece (4)
 * kind 0 the checkpoint: a SealedCheckpoint of state.proto
 * kind 1 the run of wrong-shape records: count (4), layout as UTF-8
 * kind 2 the record with this seq: timestamp (8), its bytes as they arrived
 * kind 3 under forget-after, how long the stream has been silent: its last seq (8), the time when that was first noticed (8)
 * kind 4 the commands that it has carried out and the rules that it has, as {@link Helm#save} writes them
 * </pre>
 *
 * A value is cut into pieces of {@link #PIECE} bytes and ends with the first shorter one, which may be empty. So the
 * changelog fits a broker's default message limit.
 */
final class StreamEntries {
    static final int PIECE = 900_000;

    private static final byte CHECKPOINT = 0;
    private static final byte MISFITS = 1;
    private static final byte RECORD = 2;
    private static final byte SILENCE = 3;
    private static final byte HELM = 4;

    /** The stream has had no slab after the one with this seq, since this wall-clock time or earlier. */
    record Silence(long lastSeq, long since) {}

    /** A record as it arrived. */
    @SuppressWarnings("ArrayRecordComponent")
    record Received(long timestamp, byte[] bytes) {}

    /**
     * The records that are stored.
     *
     * @param received gives the one with a seq. As many as fill a piece are held from the scan, and others are read again.
     */
    record Scan(StoredRecords records, LongFunction<Received> received) {}

    private final KeyValueStore<Bytes, byte[]> store;
    private final byte[] name;

    StreamEntries(KeyValueStore<Bytes, byte[]> store, String stream) {
        this.store = store;
        this.name = stream.getBytes(UTF_8);
    }

    /** Returns the first stream in the store whose entries lie after this one's. The empty name lies before all. */
    Optional<String> nextStream() {
        try (KeyValueIterator<Bytes, byte[]> entries = store.range(key((byte) 0xff, -1, -1), null)) {
            return entries.hasNext() ? Optional.of(streamOf(entries.next().key.get())) : Optional.empty();
        }
    }

    /** Returns the name with which a key starts. It is empty for the keys that are not a stream's entries. */
    static String streamOf(byte[] key) {
        return new String(key, Short.BYTES, ByteBuffer.wrap(key).getShort(), UTF_8);
    }

    /** Returns the seq of the newest stored record, or −1 if there is none. */
    long lastSeq() {
        try (KeyValueIterator<Bytes, byte[]> entries = store.reverseRange(key(RECORD, 0, 0), key(RECORD, -1, -1))) {
            if (!entries.hasNext()) {
                return -1;
            }
            byte[] key = entries.next().key.get();
            return ByteBuffer.wrap(key).getLong(key.length - Integer.BYTES - Long.BYTES);
        }
    }

    Optional<Silence> silence() {
        return read(SILENCE, 0)
                .filter(value -> value.length == 2 * Long.BYTES)
                .map(ByteBuffer::wrap)
                .map(value -> new Silence(value.getLong(), value.getLong()));
    }

    void putSilence(Silence silence) {
        write(
                SILENCE,
                0,
                ByteBuffer.allocate(2 * Long.BYTES)
                        .putLong(silence.lastSeq())
                        .putLong(silence.since())
                        .array());
    }

    Optional<byte[]> helm() {
        return read(HELM, 0);
    }

    void putHelm(byte[] helm) {
        deletePieces(HELM, 0, write(HELM, 0, helm));
    }

    Optional<byte[]> checkpoint() {
        return read(CHECKPOINT, 0);
    }

    void putCheckpoint(byte[] checkpoint) {
        deletePieces(CHECKPOINT, 0, write(CHECKPOINT, 0, checkpoint));
    }

    void deleteCheckpoint() {
        deletePieces(CHECKPOINT, 0, 0);
    }

    Optional<Detector.Misfits> misfits() {
        return read(MISFITS, 0)
                .filter(value -> value.length >= Integer.BYTES)
                .map(value -> new Detector.Misfits(
                        new String(value, Integer.BYTES, value.length - Integer.BYTES, UTF_8),
                        ByteBuffer.wrap(value).getInt()));
    }

    void putMisfits(Detector.Misfits misfits) {
        byte[] layout = misfits.layout().getBytes(UTF_8);
        ByteBuffer value = ByteBuffer.allocate(Integer.BYTES + layout.length);
        deletePieces(
                MISFITS,
                0,
                write(MISFITS, 0, value.putInt(misfits.count()).put(layout).array()));
    }

    void deleteMisfits() {
        deletePieces(MISFITS, 0, 0);
    }

    Optional<Received> record(long seq) {
        return read(RECORD, seq).flatMap(StreamEntries::received);
    }

    private static Optional<Received> received(byte[] value) {
        return value.length < Long.BYTES
                ? Optional.empty()
                : Optional.of(new Received(
                        ByteBuffer.wrap(value).getLong(), Arrays.copyOfRange(value, Long.BYTES, value.length)));
    }

    /** Returns the number of pieces, with which the record can be deleted unread. */
    int putRecord(long seq, Received record) {
        ByteBuffer value = ByteBuffer.allocate(Long.BYTES + record.bytes().length);
        return write(
                RECORD,
                seq,
                value.putLong(record.timestamp()).put(record.bytes()).array());
    }

    void deleteRecord(long seq, int pieces) {
        for (int piece = 0; piece < pieces; piece++) {
            store.put(key(RECORD, seq, piece), null);
        }
    }

    /** Reads the stored records in one pass, in the order of the store. */
    Scan scan() {
        Map<Long, Integer> pieces = new LinkedHashMap<>();
        Map<Long, byte[]> held = new HashMap<>();
        long bytes = 0;
        try (KeyValueIterator<Bytes, byte[]> entries = store.range(key(RECORD, 0, 0), key(RECORD, -1, -1))) {
            while (entries.hasNext()) {
                KeyValue<Bytes, byte[]> entry = entries.next();
                byte[] key = entry.key.get();
                ByteBuffer end = ByteBuffer.wrap(key).position(key.length - Integer.BYTES - Long.BYTES);
                long seq = end.getLong();
                int piece = end.getInt();
                pieces.put(seq, piece + 1);
                bytes += entry.value.length;
                if (piece == 0 && bytes < PIECE) {
                    held.put(seq, entry.value);
                }
            }
        }
        StoredRecords records = new StoredRecords();
        pieces.forEach(records::add);
        return new Scan(
                records,
                seq -> (held.containsKey(seq) ? received(held.get(seq)) : record(seq))
                        .orElseThrow(() -> RefusedSlabException.malformed("record " + seq + " is missing")));
    }

    void deleteAll() {
        keys((byte) 0, (byte) 0xff).forEach(key -> store.put(key, null));
    }

    private List<Bytes> keys(byte firstKind, byte lastKind) {
        List<Bytes> keys = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> entries = store.range(key(firstKind, 0, 0), key(lastKind, -1, -1))) {
            entries.forEachRemaining(entry -> keys.add(entry.key));
        }
        return keys;
    }

    /** Returns the pieces joined, as far as they go. */
    private Optional<byte[]> read(byte kind, long seq) {
        byte[] piece = store.get(key(kind, seq, 0));
        if (piece == null || piece.length < PIECE) {
            return Optional.ofNullable(piece);
        }
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        for (int next = 1; piece != null; next++) {
            whole.writeBytes(piece);
            piece = piece.length < PIECE ? null : store.get(key(kind, seq, next));
        }
        return Optional.of(whole.toByteArray());
    }

    /** Returns the number of pieces written. */
    private int write(byte kind, long seq, byte[] value) {
        int pieces = value.length / PIECE + 1;
        for (int piece = 0; piece < pieces; piece++) {
            int end = Math.min(value.length, (piece + 1) * PIECE);
            store.put(key(kind, seq, piece), pieces == 1 ? value : Arrays.copyOfRange(value, piece * PIECE, end));
        }
        return pieces;
    }

    private void deletePieces(byte kind, long seq, int first) {
        for (int piece = first; store.get(key(kind, seq, piece)) != null; piece++) {
            store.put(key(kind, seq, piece), null);
        }
    }

    private Bytes key(byte kind, long seq, int piece) {
        return Bytes.wrap(ByteBuffer.allocate(Short.BYTES + name.length + 1 + Long.BYTES + Integer.BYTES)
                .putShort((short) name.length)
                .put(name)
                .put(kind)
                .putLong(seq)
                .putInt(piece)
                .array());
    }
}
