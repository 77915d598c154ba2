package dev.slabwatch.app.internal.service.topology;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * Tells which of a partition's streams have stopped sending events. While the service works through a backlog, a stream's next events may
 * be waiting in it. So time passes here only as fast as the records' timestamps, until the partition falls idle.
 */
final class IdleStreams {
    static final Duration TICK = Duration.ofSeconds(1);

    /** Counted in ticks, not seconds, so that a thread that was held up does not take that for idleness. */
    private static final int IDLE_TICKS = 3;

    private record Heard(long wall, long partitionTime) {}

    private final Map<String, Heard> heard = new HashMap<>();
    private final Heard opened;
    private long partitionTime;
    private long idleTicks;

    IdleStreams(long wall) {
        opened = new Heard(wall, 0);
    }

    void record(long timestamp, long wall) {
        idleTicks = 0;
        partitionTime = Math.max(partitionTime, Math.min(timestamp, wall));
    }

    void heard(String stream, long wall) {
        heard.put(stream, new Heard(wall, partitionTime));
    }

    /** Returns the time up to which the partition has been read. Forgets all streams but these. */
    long tick(long wall, Set<String> streams) {
        heard.keySet().retainAll(streams);
        if (++idleTicks > IDLE_TICKS) {
            partitionTime = wall;
        }
        return partitionTime;
    }

    boolean isIdle(String stream, long wall, long millis) {
        Heard last = heard.getOrDefault(stream, opened);
        return wall - last.wall() >= millis && partitionTime - last.partitionTime() >= millis;
    }
}
