package dev.slabwatch.app.internal.state;

import dev.slabwatch.app.internal.intake.Arrival;
import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.Settings;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/** The streams of one partition, for as long as one task has it open. Not thread-safe. */
public final class PartitionState implements AutoCloseable {
    private final KeyValueStore<Bytes, byte[]> store;
    private final DetectorCache cache;
    private final Function<String, Settings> settings;

    public PartitionState(
            KeyValueStore<Bytes, byte[]> store, DetectorCache cache, Function<String, Settings> settings) {
        this.store = store;
        this.cache = cache;
        this.settings = settings;
    }

    /**
     * Judges a slab, and stores the record that it came in. An alert offers its comparison to {@code onAlert}.
     *
     * @throws RefusedSlabException if the slab does not suit its stream
     * @throws DetectorFault if the detector broke on it
     */
    public Verdict judge(Arrival.Accepted arrival, byte[] record, Consumer<Supplier<Comparison>> onAlert) {
        String stream = arrival.stream();
        StoredDetector detector = cache.take(this, stream)
                .orElseGet(() -> new StoredDetector(stream, new StreamEntries(store, stream), settings.apply(stream)));
        try {
            Verdict verdict =
                    detector.judge(arrival.slab(), new StreamEntries.Received(arrival.receivedAt(), record), onAlert);
            cache.put(this, stream, detector);
            return verdict;
        } catch (RefusedSlabException e) {
            cache.put(this, stream, detector);
            throw e;
        }
    }

    public void forget(String stream) {
        cache.take(this, stream);
        new StreamEntries(store, stream).deleteAll();
    }

    /** Drops this partition's detectors from the heap, where they may be ahead of what was committed. */
    @Override
    public void close() {
        cache.dropAll(this);
    }
}
