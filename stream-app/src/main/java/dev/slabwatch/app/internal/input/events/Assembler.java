package dev.slabwatch.app.internal.input.events;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/**
 * Turns one partition's events into slabs. It reads no clock: its slabs follow from the settings, the records and the
 * {@link Closing}s alone, however often it is made anew from its store. Not thread-safe.
 */
public final class Assembler {
    private final Function<String, EventRules> rules;
    private final EventStore store;
    private final Output output;
    private final Map<String, EventStream> streams = new HashMap<>();

    /** Takes up the streams in the store. No interval gets more cells than fit in {@code maxSlabBytes} of JSON. */
    public Assembler(Config config, int maxSlabBytes, EventDecoder decoder, EventStore store, Output output) {
        this.rules = stream -> EventRules.of(config, stream, maxSlabBytes, decoder);
        this.store = store;
        this.output = output;
        for (String name : EventEntries.streams(store)) {
            streams.put(name, new EventStream(name, rules.apply(name), store, output));
        }
    }

    /**
     * Returns the limit on a slab's JSON: it leaves room in a message for the key, the header and the framing, and for
     * compression that makes it larger.
     */
    public static int maxSlabBytes(Config config, int messageBytes) {
        int room = (int) (0.95 * messageBytes) - config.get(ServiceSettings.MAX_NAME_BYTES) - 256;
        return Math.min(room, config.get(ServiceSettings.MAX_RECORD_BYTES));
    }

    /**
     * Takes a stream's next record, and returns false if {@code event-where} leaves it out. The time {@code now} only goes into
     * what {@link #closingAt} returns.
     */
    public boolean accept(String stream, EventRecord record, long now) {
        EventStream known = streams.get(stream);
        EventRules own = known == null ? rules.apply(stream) : known.rules();
        return own.read(
                stream,
                record,
                output,
                event -> streams.computeIfAbsent(stream, name -> new EventStream(name, own, store, output))
                        .accept(event, record, now));
    }

    /** Drops a stream's clock, open intervals and held events. */
    public void forget(String stream) {
        if (streams.remove(stream) != null) {
            new EventEntries(store, stream).deleteAll();
        }
    }

    /** Says whether every event of one of {@link #streams} has gone into a slab or been refused. */
    public boolean isDrained(String stream) {
        return Objects.requireNonNull(streams.get(stream)).isDrained();
    }

    /** Returns the stream that a key of the store belongs to. It is empty if the key is no stream's. */
    public static String streamOf(byte[] key) {
        return EventEntries.streamOf(key);
    }

    /** Returns an entry's value as it must be in another partition, whose offsets have nothing to do with this one's. */
    public static byte[] withoutOffsets(byte[] key, byte[] value) {
        return EventEntries.withoutOffsets(key, value);
    }

    public Set<String> streams() {
        return Set.copyOf(streams.keySet());
    }

    /** Returns how long one of {@link #streams} must have had no event to be quiet. */
    public long closeAfter(String stream) {
        return Objects.requireNonNull(streams.get(stream)).rules().closeAfter();
    }

    /** Returns the closing for one of {@link #streams}, if it is quiet at this time. */
    public Closing closingAt(String stream, long now) {
        return Objects.requireNonNull(streams.get(stream)).closingAt(now);
    }

    public void close(String stream, Closing closing) {
        EventStream known = streams.get(stream);
        if (known != null) {
            known.close(closing);
        }
    }
}
