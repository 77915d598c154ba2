package dev.slabwatch.app.internal.state;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The detectors on the heap, for all tasks, within one budget. They are only copies of what the stores hold, so any
 * may be dropped at any time. A detector is taken out while in use, so one that fails midway is never seen again.
 */
public final class DetectorCache {
    private record Key(PartitionState owner, String stream) {}

    private record Sized(StoredDetector detector, long bytes) {}

    private final long budget;
    private final Map<Key, Sized> oldestFirst = new LinkedHashMap<>();
    private long bytes;

    public DetectorCache(long budget) {
        this.budget = budget;
    }

    /** Returns an estimate of the heap that the cached detectors take. */
    public synchronized long bytes() {
        return bytes;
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
        bytes += added.bytes();
        for (Iterator<Sized> others = oldestFirst.values().iterator(); bytes > budget && others.hasNext(); ) {
            bytes -= others.next().bytes();
            others.remove();
        }
        oldestFirst.put(new Key(owner, stream), added);
    }

    synchronized void dropAll(PartitionState owner) {
        oldestFirst.keySet().stream()
                .filter(key -> key.owner().equals(owner))
                .toList()
                .forEach(key -> take(owner, key.stream()));
    }
}
