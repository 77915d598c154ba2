package dev.slabwatch.app.internal.page;

import dev.slabwatch.model.data.Expectations;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What was expected of each stream's newest slabs. Any cell may become a suspect, so all are kept, within one budget
 * that the streams share. Large slabs and many streams make the histories shorter. Not thread-safe.
 */
final class RecentSlabs {
    private static final int MOST_SLABS = 80;
    private static final long BUDGET = Math.min(24 << 20, Runtime.getRuntime().maxMemory() / 64);

    record Recent(long seq, long time, boolean alert, Expectations expectations) {}

    /** The stream that has been silent for longest comes first. */
    private final Map<String, List<Recent>> streams = new LinkedHashMap<>(16, 0.75f, true);

    private long bytes;

    /**
     * Adds a stream's slab in place of any from its seq on. During an incident the slabs are thinned, and not dropped
     * from the start, so that a place which joins it late still has a chart of all of it.
     */
    void add(String stream, Recent slab, boolean inIncident) {
        List<Recent> own = streams.computeIfAbsent(stream, name -> new ArrayList<>());
        while (!own.isEmpty() && own.get(own.size() - 1).seq() >= slab.seq()) {
            bytes -= own.remove(own.size() - 1).expectations().bytes();
        }
        own.add(slab);
        bytes += slab.expectations().bytes();
        long most = Math.max(
                1,
                Math.min(
                        MOST_SLABS,
                        BUDGET / streams.size() / slab.expectations().bytes()));
        while (own.size() > most) {
            bytes -=
                    own.remove(inIncident ? mostCrowded(own) : 0).expectations().bytes();
        }
        while (bytes > BUDGET) {
            forget(streams.keySet().iterator().next());
        }
    }

    /** Returns a stream's slabs, oldest first. */
    List<Recent> of(String stream) {
        return streams.getOrDefault(stream, List.of());
    }

    void forget(String stream) {
        Optional.ofNullable(streams.remove(stream))
                .ifPresent(
                        own -> own.forEach(slab -> bytes -= slab.expectations().bytes()));
    }

    /** Returns the place of the slab whose neighbours are nearest to each other. The newest quarter is spared. */
    private static int mostCrowded(List<Recent> slabs) {
        int crowded = 0;
        long least = Long.MAX_VALUE;
        // No two slabs on either side of a third are nearer than 2.
        for (int n = 1; n < slabs.size() * 3 / 4 && least > 2; n++) {
            long gap = slabs.get(n + 1).seq() - slabs.get(n - 1).seq();
            crowded = gap < least ? n : crowded;
            least = Math.min(least, gap);
        }
        return crowded;
    }
}
