package dev.slabwatch.app.internal.service.sources;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.QuerySource;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** What the sources that one instance follows have in common: their list, their health, and the pace of their backfills. Thread-safe. */
public final class Sources {
    /** The header of a slab that a source has made. Its value says whether the slab belongs to the backfill. */
    public static final String HEADER = "slabwatch-source";

    public static final String BACKFILL = "backfill";
    static final String LIVE = "live";

    /** At most this many long pages of history are asked for at once, to spare both the server and the heap. */
    private static final int TURNS = 2;

    /** A slow server keeps a turn from the others for no longer than this. */
    private static final Duration LONGEST_TURN = Duration.ofSeconds(5);

    /** While the sources' slabs take longer than this to be judged, backfills pause, so that live slabs do not queue behind them. */
    private static final long LONGEST_WAIT_MILLIS = 1000;

    /**
     * How one source fares.
     *
     * @param trouble why it cannot be read, if it cannot
     * @param lastStep the time of the newest step that has been read, in milliseconds since 1970
     * @param skipped the number of steps that were left out since this instance took the source up
     */
    public record Health(String name, Optional<String> trouble, OptionalLong lastStep, long skipped) {}

    final Config config;

    private final Map<String, SourceFollower> followed = new ConcurrentSkipListMap<>();
    private final Semaphore turns = new Semaphore(TURNS, true);
    private volatile List<QuerySource> list;
    private volatile long pausedUntil;

    public Sources(Config config) {
        this.config = config;
        this.list = config.connections().sources();
    }

    /** Takes the sources of a file that has been read again. */
    public void replace(List<QuerySource> fresh) {
        list = fresh;
    }

    /** Returns the health of each source that this instance follows. */
    public List<Health> health() {
        return followed.values().stream().map(SourceFollower::health).toList();
    }

    /** Returns a sentence for each source that cannot be read. */
    public List<String> troubles() {
        return health().stream()
                .flatMap(source ->
                        source
                                .trouble()
                                .map(words -> "Source \"" + source.name() + "\" cannot be read: " + words)
                                .stream())
                .toList();
    }

    /** Hears that a source's slab, which was sent at one time, has been judged at another. */
    public void judged(long sent, long now) {
        if (now - sent > LONGEST_WAIT_MILLIS) {
            pausedUntil = now + LONGEST_WAIT_MILLIS / 2;
        }
    }

    boolean hasRoomForHistory(long now) {
        return now >= pausedUntil;
    }

    List<QuerySource> list() {
        return list;
    }

    void start(SourceFollower follower) {
        followed.put(follower.source.name(), follower);
        follower.start();
    }

    void stop(SourceFollower follower) {
        follower.close();
        followed.remove(follower.source.name(), follower);
    }

    /** Waits for a turn, and returns what ends it. */
    @SuppressWarnings("FutureReturnValueIgnored") // Releasing a permit cannot fail.
    Runnable awaitTurn() {
        turns.acquireUninterruptibly();
        CompletableFuture<Boolean> over = new CompletableFuture<Boolean>()
                .completeOnTimeout(true, LONGEST_TURN.toMillis(), TimeUnit.MILLISECONDS);
        over.thenRun(turns::release);
        return () -> over.complete(true);
    }
}
