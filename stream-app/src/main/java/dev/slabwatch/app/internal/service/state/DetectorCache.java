package dev.slabwatch.app.internal.service.state;

import dev.slabwatch.model.data.RefusedSlabException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/**
 * The detectors on the heap, for all tasks, within one budget. They are only copies of what the stores hold, so any
 * may be dropped at any time. A detector is taken out while in use, so one that fails midway is never seen again.
 *
 * <p>Those in use need room to refit. Together with the cached ones they get three quarters of the heap, so a large one
 * pushes others out, and waits for its turn if other threads have the room.
 */
public final class DetectorCache {
    private record Key(PartitionState owner, String stream) {}

    private record Sized(StoredDetector detector, long bytes) {}

    private final long budget;
    private final int heapMegabytes;
    private final Semaphore freeMegabytes;
    private final Map<Key, Sized> oldestFirst = new LinkedHashMap<>();
    private long bytes;
    private boolean crowded;

    public DetectorCache(long budget) {
        this(budget, Runtime.getRuntime().maxMemory());
    }

    DetectorCache(long budget, long heap) {
        this.budget = budget;
        this.heapMegabytes = (int) Math.min(Integer.MAX_VALUE, heap >> 20);
        this.freeMegabytes = new Semaphore(heapMegabytes / 4 * 3, true);
    }

    /**
     * Makes room for a detector at work, until {@link #release}; or refuses the slab if it needs over half the heap.
     */
    void reserve(long peakBytes) {
        long megabytes = peakBytes >> 20;
        if (megabytes > heapMegabytes / 2) {
            throw RefusedSlabException.overLimit("a window of such slabs needs " + megabytes
                    + " MB, which is over half of Java's heap of " + heapMegabytes
                    + " MB; raise that (JAVA_OPTS=-Xmx…), or lower stream-memory or window, or send smaller slabs");
        }
        if (megabytes > 0) {
            freeMegabytes.acquireUninterruptibly((int) megabytes);
            evictFor(0);
        }
    }

    void release(long peakBytes) {
        freeMegabytes.release((int) (peakBytes >> 20));
    }

    public long budget() {
        return budget;
    }

    /** Returns an estimate of the heap that the cached detectors take. */
    public synchronized long bytes() {
        return bytes;
    }

    /** Says whether a detector has ever had to make way for another. */
    synchronized boolean isCrowded() {
        return crowded;
    }

    synchronized Optional<StoredDetector> take(PartitionState owner, String stream) {
        Sized taken = oldestFirst.remove(new Key(owner, stream));
        if (taken == null) {
            return Optional.empty();
        }
        bytes -= taken.bytes();
        return Optional.of(taken.detector());
    }

    /** Adds a detector that was taken or restored. It stays even if it alone is over the budget. */
    synchronized void put(PartitionState owner, String stream, StoredDetector detector) {
        Sized added = new Sized(detector, detector.bytes());
        evictFor(added.bytes());
        bytes += added.bytes();
        oldestFirst.put(new Key(owner, stream), added);
    }

    private synchronized void evictFor(long added) {
        long most = Math.min(budget, (long) freeMegabytes.availablePermits() << 20) - added;
        for (Iterator<Sized> others = oldestFirst.values().iterator(); bytes > most && others.hasNext(); ) {
            bytes -= others.next().bytes();
            others.remove();
            crowded = true;
        }
    }

    /** Drops every detector, to give one that ran out of heap the most room for another try. */
    public synchronized void clear() {
        oldestFirst.clear();
        bytes = 0;
    }

    synchronized void dropAll(PartitionState owner) {
        oldestFirst.keySet().stream()
                .filter(key -> key.owner().equals(owner))
                .toList()
                .forEach(key -> take(owner, key.stream()));
    }
}
