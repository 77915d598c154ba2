package dev.slabwatch.app.internal.service.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.QuerySource;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The sources of one partition of the slabs topic. They move between instances with the partition. Their own threads only read;
 * the partition's thread sends the slabs and stores each {@link SourceCursor}, in its transaction.
 */
public final class PartitionSources implements AutoCloseable {
    /** Each sending of the waiting slabs ends in a commit, so it is done this often only while a source is behind. */
    private static final Duration FAST_TICK = Duration.ofMillis(50);

    /** One sending has at most about this many bytes of history. */
    private static final int HISTORY_PER_SENDING = 256 << 10;

    private final Sources all;
    private final ProcessorContext<byte[], byte[]> context;
    private final KeyValueStore<Bytes, byte[]> store;
    private final int partitions;
    private final int maxSlabBytes;
    private final Consumer<Record<byte[], byte[]>> send;
    private final Map<QuerySource, SourceFollower> followers = new LinkedHashMap<>();
    private List<QuerySource> known = List.of();
    private @Nullable Cancellable fastTimer;

    /** Whether, since the last tick, any source has had more to send than the steps of the present. */
    private boolean behind;

    /** Starts to follow the partition's sources. {@code send} writes a record to the slabs topic. */
    public PartitionSources(
            Sources all,
            ProcessorContext<byte[], byte[]> context,
            KeyValueStore<Bytes, byte[]> store,
            int partitions,
            int maxSlabBytes,
            Consumer<Record<byte[], byte[]>> send) {
        this.all = all;
        this.context = context;
        this.store = store;
        this.partitions = partitions;
        this.maxSlabBytes = maxSlabBytes;
        this.send = send;
        adoptList();
    }

    /** Takes up a changed list of sources, and sends what waits. Call it every few seconds, from a punctuation. */
    public void tick(long now) {
        adoptList();
        sendWaiting(now);
        if (behind && fastTimer == null) {
            fastTimer = context.schedule(FAST_TICK, PunctuationType.WALL_CLOCK_TIME, this::sendWaiting);
        } else if (!behind && fastTimer != null) {
            fastTimer.cancel();
            fastTimer = null;
        }
        behind = false;
    }

    @Override
    public void close() {
        followers.values().forEach(all::stop);
        followers.clear();
    }

    /** A source that has changed is stopped, and its successor goes on from the stored cursor. */
    private void adoptList() {
        List<QuerySource> list = all.list();
        if (list.equals(known)) {
            return;
        }
        known = list;
        for (SourceFollower follower : List.copyOf(followers.values())) {
            if (!list.contains(follower.source)) {
                all.stop(follower);
                followers.remove(follower.source);
            }
        }
        for (QuerySource source : list) {
            if (!followers.containsKey(source)
                    && SourceCursor.partition(source.name(), partitions)
                            == context.taskId().partition()) {
                SourceFollower follower =
                        new SourceFollower(source, SourceCursor.read(store, source), all, maxSlabBytes);
                followers.put(source, follower);
                all.start(follower);
            }
        }
    }

    private void sendWaiting(long now) {
        long history = all.hasRoomForHistory(now) ? HISTORY_PER_SENDING : 0;
        for (SourceFollower follower : followers.values()) {
            Optional<SourceCursor> reached = Optional.empty();
            for (Optional<SourceFollower.Batch> next = follower.peek(); next.isPresent(); next = follower.peek()) {
                SourceFollower.Batch batch = next.get();
                behind |= batch.catchingUp() || follower.isFull();
                if (batch.catchingUp()) {
                    if (history <= 0) {
                        break;
                    }
                    history -= batch.bytes();
                }
                send(batch, now);
                follower.remove();
                reached = Optional.of(batch.cursor());
            }
            reached.ifPresent(cursor -> cursor.write(store, follower.source));
        }
    }

    private void send(SourceFollower.Batch batch, long now) {
        byte[] kind = (batch.cursor().last() <= batch.cursor().backfilledTo() ? Sources.BACKFILL : Sources.LIVE)
                .getBytes(UTF_8);
        batch.records()
                .forEach((stream, slab) -> send.accept(new Record<>(
                        stream.getBytes(UTF_8), slab, now, new RecordHeaders().add(Sources.HEADER, kind))));
    }
}
