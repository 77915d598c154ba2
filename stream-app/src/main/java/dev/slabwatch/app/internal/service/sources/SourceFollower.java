package dev.slabwatch.app.internal.service.sources;

import dev.slabwatch.app.internal.config.QuerySource;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.http.Backoff;
import dev.slabwatch.app.internal.input.prometheus.QueryReader;
import dev.slabwatch.app.internal.input.prometheus.RangeQuery;
import dev.slabwatch.app.internal.input.prometheus.SourceSteps;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.SlabCodec;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads one source on a thread of its own, a bounded way ahead of what has been sent. No failure ends it. */
final class SourceFollower implements QueryReader, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SourceFollower.class);

    /** The slabs that wait to be sent take at most this many bytes, or else they are those of one step. */
    private static final int MOST_WAITING = 256 << 10;

    /**
     * A source that goes on reads this many of its last steps again, and sends none of them. That gives it back its names, so
     * that a stream which vanishes just then is still missed.
     */
    private static final int LEAD_IN = 10;

    /**
     * One step's records by stream, and the cursor that holds once they are sent.
     *
     * @param catchingUp whether the step is so far behind the present that it can wait
     */
    record Batch(SourceCursor cursor, Map<String, byte[]> records, int bytes, boolean catchingUp) {}

    final QuerySource source;

    private final Sources all;
    private final int maxSlabBytes;
    private final Queue<Batch> waiting = new ConcurrentLinkedQueue<>();
    private final Semaphore room = new Semaphore(MOST_WAITING);
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private final AtomicLong skipped = new AtomicLong();
    private final Thread thread;
    private volatile SourceCursor cursor;
    private volatile boolean resumes;
    private volatile Optional<String> trouble = Optional.empty();

    /** Starts after the stored cursor, or else with the backfill. */
    SourceFollower(QuerySource source, Optional<SourceCursor> stored, Sources all, int maxSlabBytes) {
        this.source = source;
        this.all = all;
        this.maxSlabBytes = maxSlabBytes;
        long now = System.currentTimeMillis();
        cursor = stored.orElse(new SourceCursor(
                onStep(now - source.backfill()) - 1,
                now - source.delay(),
                source.stream().toString()));
        resumes = stored.isPresent();
        thread = new Thread(this::follow, "slabwatch-source");
        thread.setDaemon(true);
    }

    void start() {
        info((resumes ? "going on after the step at " : "backfilling from ")
                + Instant.ofEpochMilli(resumes ? cursor.last() : cursor.last() + 1));
        thread.start();
    }

    /** Says whether the reader waits for its slabs to be sent. */
    boolean isFull() {
        return room.hasQueuedThreads();
    }

    Optional<Batch> peek() {
        return Optional.ofNullable(waiting.peek());
    }

    /** Drops the batch that {@link #peek} gives, which has been sent. */
    void remove() {
        room.release(Math.min(MOST_WAITING, waiting.remove().bytes()));
    }

    Sources.Health health() {
        return new Sources.Health(
                source.name(), trouble, resumes ? OptionalLong.of(cursor.last()) : OptionalLong.empty(), skipped.get());
    }

    @Override
    public boolean sleep(long millis) {
        return Backoff.sleep(millis, closed);
    }

    @Override
    public void note(String text) {
        LOG.warn("{}", named(text));
    }

    @Override
    public void failing(String words) {
        if (trouble.isEmpty() && !closed.isDone()) {
            LOG.warn("{}", named("cannot be read, and is tried again until it can: " + words));
        }
        trouble = Optional.of(words);
    }

    @Override
    public void skipped() {
        skipped.incrementAndGet();
    }

    @Override
    public Runnable awaitTurn() {
        return all.awaitTurn();
    }

    @Override
    public void close() {
        closed.complete(true);
        thread.interrupt();
    }

    private void follow() {
        Backoff backoff = new Backoff(true, this::sleep);
        do {
            try {
                read();
            } catch (InterruptedException e) {
                return;
            } catch (Failure | RefusedSlabException e) {
                failing(String.valueOf(e.getMessage()));
            } catch (RuntimeException | OutOfMemoryError e) {
                failing(e.toString());
            }
        } while (backoff.pause(Duration.ZERO));
    }

    private void read() throws InterruptedException {
        long from = resumes ? onStep(cursor.last()) - LEAD_IN * source.every() : cursor.last() + 1;
        SourceSteps steps =
                new SourceSteps(new RangeQuery(source, from, Long.MAX_VALUE, true), resumes, all.config, this);
        for (Optional<SourceSteps.SourceStep> step = steps.next(); step.isPresent(); step = steps.next()) {
            if (step.get().time() > cursor.last()) {
                offer(step.get(), steps.isCatchingUp());
            } else if (steps.isUpToDate()) {
                recovered();
            }
        }
    }

    private void offer(SourceSteps.SourceStep step, boolean catchingUp) throws InterruptedException {
        Map<String, byte[]> records = new LinkedHashMap<>();
        step.slabs().forEach((stream, slab) -> records.put(stream, encoded(stream, slab)));
        int bytes = records.values().stream().mapToInt(record -> record.length).sum();
        room.acquire(Math.min(MOST_WAITING, bytes));
        recovered();
        if (isInBackfill(cursor.last()) && !isInBackfill(step.time())) {
            info("has read its backfill, and follows the present in " + Terminal.count(records.size(), "stream"));
        }
        cursor = cursor.at(step.time());
        resumes = true;
        waiting.add(new Batch(cursor, records, bytes, catchingUp));
    }

    private void recovered() {
        if (trouble.isPresent()) {
            info("can be read again");
            trouble = Optional.empty();
        }
    }

    private byte[] encoded(String stream, Slab slab) {
        byte[] record = SlabCodec.toProtobuf(slab);
        if (record.length > maxSlabBytes) {
            throw Failure.of("a slab of stream \"" + stream + "\" has " + record.length
                    + " bytes, but max-record-bytes and the slabs topic allow " + maxSlabBytes
                    + "; split the source into more streams");
        }
        return record;
    }

    /** Says whether the backfill has another step after the one at this time. */
    private boolean isInBackfill(long time) {
        return time + source.every() <= cursor.backfilledTo();
    }

    private long onStep(long time) {
        return time - Math.floorMod(time, source.every());
    }

    private void info(String line) {
        LOG.info("{}", named(line));
    }

    private String named(String line) {
        return Terminal.escape("source \"" + source.name() + "\": " + line);
    }
}
