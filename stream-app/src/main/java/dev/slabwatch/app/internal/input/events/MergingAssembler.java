package dev.slabwatch.app.internal.input.events;

import dev.slabwatch.app.internal.config.Config;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Turns the events of streams that {@code event-stream} names into slabs. See {@link MergedStream}. Not thread-safe.
 */
public final class MergingAssembler {
    /**
     * The streams share this many cells to close at one time, which bounds the transaction that follows a long backlog.
     */
    private static final int CELLS_PER_ADVANCE = 200_000;

    private final Function<String, EventRules> rules;
    private final EventStore store;
    private final Output output;
    private final Map<String, MergedStream> streams = new TreeMap<>();

    /** Takes up the streams in the store, as if each had just had an event at the time {@code now}. */
    public MergingAssembler(
            Config config, int maxSlabBytes, EventDecoder decoder, EventStore store, Output output, long now) {
        this.rules = stream -> EventRules.of(config, stream, maxSlabBytes, decoder);
        this.store = store;
        this.output = output;
        for (String name : EventEntries.streams(store)) {
            streams.put(name, new MergedStream(name, rules.apply(name), store, output, now));
        }
    }

    public void accept(String stream, EventRecord record, long now) {
        MergedStream known = streams.get(stream);
        EventRules own = known == null ? rules.apply(stream) : known.rules();
        own.read(
                stream,
                record,
                output,
                event -> streams.computeIfAbsent(stream, name -> new MergedStream(name, own, store, output, now))
                        .accept(event, record, now));
    }

    /** Closes what is complete, given that whatever was in the events topic at this time has been accepted. */
    public void advance(long watermark) {
        int share = 1 + CELLS_PER_ADVANCE / Math.max(1, streams.size());
        streams.values().forEach(stream -> stream.advance(watermark, share));
        streams.values().removeIf(stream -> stream.expire(watermark));
    }

    /** Closes every interval with events that was over at this time, as at the end of a replay. */
    public void closeBefore(long time) {
        streams.values().forEach(stream -> stream.closeBefore(time));
    }
}
