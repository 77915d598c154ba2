package dev.slabwatch.app.internal.input.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Aggregate;
import dev.slabwatch.app.internal.config.MeasureList;
import dev.slabwatch.app.internal.input.intervals.CellTotals;
import dev.slabwatch.schemas.VerdictRecord;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;

/**
 * One stream's entries in the events store. This class owns their format. Numbers are big-endian and take 8 bytes.
 * Texts (UTF-8), byte strings and lists start with their length in 4 bytes.
 *
 * <pre>
 * key                              value, after the offset of the last event that changed the stream
 * stream, 0                        format, interval, zone, axes, value field, aggregate, the numbers of EventClock,
 *                                  and in format 2 the measures
 * stream, 1, interval, names       the bytes of CellTotals
 * stream, 2, a held event's offset time, topic, partition, timestamp, headers, value
 * stream, 3, names                 the same as for a cell, of what is carried over to the next interval
 * </pre>
 */
final class EventEntries {
    /** Only a stream with measures is written in this format, so an earlier release can still read the others. */
    private static final long FORMAT = 2;

    private static final byte PROGRESS = 0;
    private static final byte CELL = 1;
    private static final byte HELD = 2;
    private static final byte STANDING = 3;

    private final EventStore store;
    private final byte[] stream;
    private long offset = -1;

    EventEntries(EventStore store, String stream) {
        this.store = store;
        this.stream = stream.getBytes(UTF_8);
    }

    static Set<String> streams(EventStore store) {
        Set<String> streams = new TreeSet<>();
        store.scan(new byte[0], (key, value) -> streams.add(streamOf(key)));
        return streams;
    }

    static String streamOf(byte[] key) {
        return text(ByteBuffer.wrap(key));
    }

    /** Returns an entry's value without the offsets that say how far its partition had been read. */
    static byte[] withoutOffsets(byte[] key, byte[] value) {
        if (!Arrays.equals(key, pack(streamOf(key), PROGRESS))) {
            byte[] copy = value.clone();
            ByteBuffer.wrap(copy).putLong(-1);
            return copy;
        }
        EventClock progress = new EventClock();
        Layout layout = unpackProgress(ByteBuffer.wrap(value).position(Long.BYTES), progress);
        progress.contradictedAt = EventClock.NONE;
        return packProgress(-1, layout, progress);
    }

    /** Returns the offset of the last event that changed the stream, among the entries read or written so far. */
    long offset() {
        return offset;
    }

    void reach(long eventOffset) {
        offset = eventOffset;
    }

    /** Fills in the stored progress, and returns the layout that it was made under. */
    Optional<Layout> readProgress(EventClock progress) {
        return Optional.ofNullable(store.get(pack(stream, PROGRESS)))
                .map(value -> unpackProgress(open(value), progress));
    }

    void putProgress(Layout layout, EventClock progress) {
        store.put(pack(stream, PROGRESS), packProgress(offset, layout, progress));
    }

    Optional<CellTotals> cell(long interval, List<String> names, MeasureList measures) {
        return Optional.ofNullable(store.get(pack(stream, CELL, interval, names)))
                .map(value -> CellTotals.read(measures, open(value)));
    }

    void putCell(long interval, List<String> names, CellTotals total) {
        store.put(pack(stream, CELL, interval, names), packTotal(total));
    }

    /** Returns the values that stand from the intervals that have closed. */
    Map<List<String>, CellTotals> standing(MeasureList measures) {
        byte[] prefix = pack(stream, STANDING);
        Map<List<String>, CellTotals> standing = new HashMap<>();
        store.scan(
                prefix,
                (key, value) -> standing.put(texts(after(prefix, key)), CellTotals.read(measures, open(value))));
        return standing;
    }

    /** Replaces the values that stand, and writes only those that have changed. */
    void replaceStanding(Map<List<String>, CellTotals> before, Map<List<String>, CellTotals> now) {
        before.keySet().stream()
                .filter(names -> !now.containsKey(names))
                .forEach(names -> store.put(pack(stream, STANDING, names), null));
        now.forEach((names, total) -> {
            CellTotals old = before.get(names);
            if (old == null || !Arrays.equals(old.toBytes(), total.toBytes())) {
                store.put(pack(stream, STANDING, names), packTotal(total));
            }
        });
    }

    /** Hands over the interval and names of every cell. */
    void listCells(BiConsumer<Long, List<String>> receiver) {
        byte[] prefix = pack(stream, CELL);
        store.scan(prefix, (key, value) -> {
            open(value);
            ByteBuffer rest = after(prefix, key);
            receiver.accept(rest.getLong(), texts(rest));
        });
    }

    /** Hands over an interval's cells, and deletes them. */
    void takeCells(long interval, MeasureList measures, BiConsumer<List<String>, CellTotals> receiver) {
        byte[] prefix = pack(stream, CELL, interval);
        drain(
                prefix,
                (key, value) -> receiver.accept(texts(after(prefix, key)), CellTotals.read(measures, open(value))));
    }

    void putHeld(long time, EventRecord record) {
        VerdictRecord.Source source = record.source();
        store.put(
                pack(stream, HELD, source.offset()),
                pack(
                        offset,
                        time,
                        source.topic(),
                        (long) source.partition(),
                        record.timestamp(),
                        record.headers(),
                        record.value()));
    }

    /** Hands over the offset and time of every held event. */
    void listHeld(BiConsumer<Long, Long> receiver) {
        byte[] prefix = pack(stream, HELD);
        store.scan(
                prefix,
                (key, value) -> receiver.accept(
                        after(prefix, key).getLong(), open(value).getLong()));
    }

    /** Returns a held event's record, and deletes it. */
    EventRecord takeHeld(long heldOffset) {
        byte[] key = pack(stream, HELD, heldOffset);
        ByteBuffer value = open(Objects.requireNonNull(store.get(key)));
        store.put(key, null);
        value.position(value.position() + Long.BYTES);
        return new EventRecord(
                new VerdictRecord.Source(text(value), (int) value.getLong(), heldOffset),
                value.getLong(),
                bytes(value),
                bytes(value));
    }

    void deleteAll() {
        drain(pack((Object) stream), (key, value) -> {});
    }

    private void drain(byte[] prefix, BiConsumer<byte[], byte[]> receiver) {
        List<byte[]> keys = new ArrayList<>();
        store.scan(prefix, (key, value) -> {
            keys.add(key);
            receiver.accept(key, value);
        });
        keys.forEach(key -> store.put(key, null));
    }

    private ByteBuffer open(byte[] stored) {
        ByteBuffer value = ByteBuffer.wrap(stored);
        offset = Math.max(offset, value.getLong());
        return value;
    }

    private static Layout unpackProgress(ByteBuffer value, EventClock progress) {
        if (value.getLong() > FORMAT) {
            throw new IllegalStateException("the stored events are from a newer release of Slabwatch");
        }
        String interval = text(value);
        String zone = text(value);
        List<String> axes = texts(value);
        String field = text(value);
        Aggregate aggregate = Aggregate.valueOf(text(value));
        long[] numbers = new long[value.getInt()];
        Arrays.setAll(numbers, n -> value.getLong());
        progress.setNumbers(numbers);
        return new Layout(interval, zone, axes, field, aggregate, value.hasRemaining() ? text(value) : "");
    }

    private static byte[] packProgress(long offset, Layout layout, EventClock progress) {
        boolean hasMeasures = !layout.measures().isEmpty();
        List<Object> fields = new ArrayList<>(List.of(
                offset,
                hasMeasures ? FORMAT : 1L,
                layout.interval(),
                layout.zone(),
                layout.axes(),
                layout.value(),
                layout.aggregate().name(),
                Arrays.stream(progress.toNumbers()).boxed().toList()));
        if (hasMeasures) {
            fields.add(layout.measures());
        }
        return pack(fields.toArray());
    }

    private byte[] packTotal(CellTotals cell) {
        byte[] totals = cell.toBytes();
        return ByteBuffer.allocate(Long.BYTES + totals.length)
                .putLong(offset)
                .put(totals)
                .array();
    }

    private static ByteBuffer after(byte[] prefix, byte[] key) {
        return ByteBuffer.wrap(key).position(prefix.length);
    }

    private static byte[] pack(Object... fields) {
        Packer packer = new Packer();
        Arrays.stream(fields).forEach(packer::add);
        return packer.toBytes();
    }

    private static byte[] bytes(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.getInt()];
        buffer.get(bytes);
        return bytes;
    }

    private static String text(ByteBuffer buffer) {
        return new String(bytes(buffer), UTF_8);
    }

    private static List<String> texts(ByteBuffer buffer) {
        String[] texts = new String[buffer.getInt()];
        Arrays.setAll(texts, n -> text(buffer));
        return List.of(texts);
    }

    private static final class Packer {
        private ByteBuffer buffer = ByteBuffer.allocate(128);

        void add(Object field) {
            if (field instanceof Byte kind) {
                room(1).put(kind);
            } else if (field instanceof Long number) {
                room(Long.BYTES).putLong(number);
            } else if (field instanceof List<?> list) {
                room(Integer.BYTES).putInt(list.size());
                list.forEach(this::add);
            } else {
                byte[] bytes = field instanceof String text ? text.getBytes(UTF_8) : (byte[]) field;
                room(Integer.BYTES + bytes.length).putInt(bytes.length).put(bytes);
            }
        }

        byte[] toBytes() {
            return Arrays.copyOf(buffer.array(), buffer.position());
        }

        private ByteBuffer room(int bytes) {
            if (buffer.remaining() < bytes) {
                buffer = ByteBuffer.allocate(2 * buffer.capacity() + bytes).put(buffer.flip());
            }
            return buffer;
        }
    }
}
