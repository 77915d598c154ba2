package dev.slabwatch.app.internal.page;

import dev.slabwatch.model.data.Expectations;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * What was expected of each stream's newest slabs. Any cell may turn out guilty, so all are kept, within one budget
 * that the streams share. Large slabs and many streams make the histories shorter. Not thread-safe.
 */
final class RecentSlabs {
    private static final int MOST_SLABS = 80;
    private static final long BUDGET = Math.min(24 << 20, Runtime.getRuntime().maxMemory() / 64);

    record Recent(long seq, long time, boolean alert, Expectations expectations) {}

    /** The streams by their ids, with the one that has been silent for longest first. */
    private final Map<Integer, Deque<Recent>> streams = new LinkedHashMap<>(16, 0.75f, true);

    private long bytes;

    /** Adds a stream's slab in place of any from its seq on, and returns the stream's slabs up to and with it. */
    Collection<Recent> add(int stream, Recent slab) {
        Deque<Recent> own = streams.computeIfAbsent(stream, id -> new ArrayDeque<>());
        while (!own.isEmpty() && own.getLast().seq() >= slab.seq()) {
            bytes -= own.removeLast().expectations().bytes();
        }
        own.add(slab);
        bytes += slab.expectations().bytes();
        long most = Math.max(
                1,
                Math.min(
                        MOST_SLABS,
                        BUDGET / streams.size() / slab.expectations().bytes()));
        while (own.size() > most) {
            bytes -= own.remove().expectations().bytes();
        }
        while (bytes > BUDGET) {
            forget(streams.keySet().iterator().next());
        }
        return own;
    }

    void forget(int stream) {
        Optional.ofNullable(streams.remove(stream))
                .ifPresent(
                        own -> own.forEach(slab -> bytes -= slab.expectations().bytes()));
    }
}
