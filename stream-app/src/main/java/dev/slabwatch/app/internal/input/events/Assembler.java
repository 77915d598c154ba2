package dev.slabwatch.app.internal.input.events;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.model.data.RefusedSlabException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Turns one partition's events into slabs. It reads no clock: its slabs follow from the settings, the records and the
 * {@link Closing}s alone, however often it is made anew from its store. Not thread-safe.
 */
public final class Assembler {
    private final Config config;
    private final int maxSlabBytes;
    private final EventStore store;
    private final Output output;
    private final Map<String, EventStream> streams = new HashMap<>();

    /** Takes up the streams in the store. No interval gets more cells than fit in {@code maxSlabBytes} of JSON. */
    public Assembler(Config config, int maxSlabBytes, EventStore store, Output output) {
        this.config = config;
        this.maxSlabBytes = maxSlabBytes;
        this.store = store;
        this.output = output;
        for (String name : EventEntries.streams(store)) {
            streams.put(name, new EventStream(name, EventRules.of(config, name, maxSlabBytes), store, output));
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

    /** Takes a stream's next record. The time {@code now} only goes into what {@link #closingAt} returns. */
    public void accept(String stream, EventRecord record, long now) {
        EventStream known = streams.get(stream);
        EventRules rules = known == null ? EventRules.of(config, stream, maxSlabBytes) : known.rules();
        if (rules.layout().axes().isEmpty()) {
            String cure = "set event-axes to the fields that name an event's cell, such as event-axes=from,to";
            output.refused(stream, record, new Refusal(Optional.of(stream), Refusal.NO_AXES, cure));
            return;
        }
        Event event;
        try {
            event = rules.reader().read(record);
        } catch (RefusedSlabException e) {
            output.refused(stream, record, Refusal.of(stream, e));
            return;
        }
        streams.computeIfAbsent(stream, name -> new EventStream(name, rules, store, output))
                .accept(event, record, now);
    }

    /** Drops a stream's clock, open intervals and held events. */
    public void forget(String stream) {
        if (streams.remove(stream) != null) {
            new EventEntries(store, stream).deleteAll();
        }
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
