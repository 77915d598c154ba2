package dev.slabwatch.app.internal.service.state;

import dev.slabwatch.app.internal.input.intake.Arrival;
import dev.slabwatch.app.internal.orders.Helm;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.orders.OrderLog;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.settings.Settings;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/** The streams of one partition, for as long as one task has it open. Not thread-safe. */
public final class PartitionState implements AutoCloseable {
    private final KeyValueStore<Bytes, byte[]> store;
    private final DetectorCache cache;
    private final Function<String, Settings> settings;
    private final OrderLog orders;
    private final LongSupplier nanoTime;

    /** Hears of what happens on a slab's way. */
    public interface Listener {
        /** It is called before anything is stored, so that it too may run out of heap. */
        void judged(Judgement slab);

        /** A command has had the stream start again. */
        default void reset() {}

        /** A scheduled quiet window has started. */
        default void scheduled(Order window) {}
    }

    /**
     * A verdict, and the work that it took.
     *
     * @param interval the usual time between the stream's slabs, in milliseconds
     */
    public record Judged(Judgement judgement, long interval, Work work) {}

    public PartitionState(
            KeyValueStore<Bytes, byte[]> store,
            DetectorCache cache,
            Function<String, Settings> settings,
            OrderLog orders) {
        this(store, cache, settings, orders, System::nanoTime);
    }

    PartitionState(
            KeyValueStore<Bytes, byte[]> store,
            DetectorCache cache,
            Function<String, Settings> settings,
            OrderLog orders,
            LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
        this.store = store;
        this.cache = cache;
        this.settings = settings;
        this.orders = orders;
    }

    /**
     * Judges a slab, and stores the record that it came in.
     *
     * @throws RefusedSlabException if the slab does not suit its stream, or its window would not fit the heap
     * @throws DetectorFault if the detector broke on it or ran out of heap
     */
    public Judged judge(Arrival.Accepted arrival, byte[] record, Listener listener) {
        String stream = arrival.stream();
        StoredDetector detector = cache.take(this, stream).orElse(null);
        long peakBytes = detector == null
                ? Detector.peakBytes(settings.apply(stream), arrival.slab())
                : detector.peakBytes(arrival.slab());
        boolean sound = true;
        try {
            cache.reserve(peakBytes);
            try {
                boolean cached = detector != null;
                long start = System.nanoTime();
                if (detector == null) {
                    detector = restore(stream);
                }
                if (detector.mustReset(arrival.slab(), arrival.receivedAt())) {
                    forget(stream);
                    listener.reset();
                    detector = restore(stream);
                }
                long loaded = System.nanoTime();
                Judgement judgement = detector.judge(
                        arrival.slab(),
                        new StreamEntries.Received(arrival.receivedAt(), record),
                        listener::judged,
                        listener::scheduled);
                long restoring = cached || judgement.verdict().seq() == 0 ? 0 : loaded - start;
                return new Judged(
                        judgement,
                        detector.usualInterval(),
                        new Work(restoring, System.nanoTime() - loaded, detector.lastRefitted()));
            } finally {
                cache.release(peakBytes);
            }
        } catch (RuntimeException | Error e) {
            sound = e instanceof RefusedSlabException;
            throw e;
        } finally {
            if (sound && detector != null) {
                cache.put(this, stream, detector);
            }
        }
    }

    /** Returns the stream that a key of the store belongs to. It is empty if the key is not a detector's. */
    public static String streamOf(byte[] key) {
        return StreamEntries.streamOf(key);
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

    private StoredDetector restore(String stream) {
        try {
            return StoredDetector.restore(
                    stream,
                    new StreamEntries(store, stream),
                    new Helm(stream, orders, settings.apply(stream)),
                    cache.isCrowded(),
                    nanoTime);
        } catch (OutOfMemoryError e) {
            throw new DetectorFault(e);
        }
    }
}
