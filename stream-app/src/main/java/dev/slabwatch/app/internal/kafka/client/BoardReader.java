package dev.slabwatch.app.internal.kafka.client;

import dev.slabwatch.app.internal.board.Board;
import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.text.Terminal;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.LoggerFactory;

/** Reads the committed records of the board's topics. Not thread-safe. */
public final class BoardReader implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(50);

    private final Cluster cluster;
    private final Consumer<byte[], byte[]> consumer;
    private final Map<String, Posting.Topic> topics = new HashMap<>();
    private final java.util.function.Consumer<Posting> receiver;

    /** Starts at the beginning of each of these topics that exists. A record that the receiver refuses is passed over. */
    public BoardReader(
            Cluster cluster, Config config, Set<Posting.Topic> wanted, java.util.function.Consumer<Posting> receiver) {
        wanted.forEach(topic -> topics.put(topic.in(config), topic));
        this.cluster = cluster;
        this.receiver = receiver;
        this.consumer = cluster.clients().consumer();
        assign();
    }

    private void assign() {
        consumer.assign(topics.keySet().stream()
                .flatMap(topic -> cluster.partitions(topic).stream())
                .toList());
    }

    /** Returns the board as it is now, for a command, or fails if one of these topics is missing. */
    public static Board read(Config config, Set<Posting.Topic> wanted) {
        Board board = new Board(Runtime.getRuntime().maxMemory() / 2);
        try (Cluster cluster = new Cluster(config);
                BoardReader reader = new BoardReader(cluster, config, wanted, board::take)) {
            for (Posting.Topic topic : wanted) {
                if (cluster.partitions(topic.in(config)).isEmpty()) {
                    throw Failure.of(
                            "there is no topic \"" + topic.in(config) + "\" at " + cluster.address()
                                    + "; the service creates it when it starts, if it may. Give the service's own application-id");
                }
            }
            if (!reader.catchUp(Duration.ofMinutes(1))) {
                throw Failure.of("Kafka at " + cluster.address() + " has sent nothing for a minute");
            }
        }
        return board;
    }

    /** Hands over the records that are there or arrive within this time. */
    public void poll(Duration time) {
        if (consumer.assignment().isEmpty()) {
            return;
        }
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(time)) {
            try {
                receiver.accept(new Posting(
                        Objects.requireNonNull(topics.get(record.topic())),
                        Objects.requireNonNullElse(record.key(), new byte[0]),
                        record.value()));
            } catch (IllegalArgumentException e) {
                LoggerFactory.getLogger(BoardReader.class)
                        .warn(
                                "skipped {}-{}@{}: {}",
                                record.topic(),
                                record.partition(),
                                record.offset(),
                                Terminal.escape(String.valueOf(e.getMessage())));
            }
        }
    }

    /** Reads all that is committed now, and says whether it did. It gives up once it has got no further for this long. */
    public boolean catchUp(Duration patience) {
        return readUpTo(consumer.endOffsets(consumer.assignment()), patience);
    }

    /** As {@link #catchUp}, but also waits for the transactions that are open now. */
    boolean awaitWritten(Duration patience) {
        if (consumer.assignment().isEmpty()) {
            assign();
        }
        Map<TopicPartition, Long> ends = new HashMap<>();
        consumer.assignment().stream()
                .map(TopicPartition::topic)
                .distinct()
                .forEach(topic -> ends.putAll(cluster.endOffsets(topic)));
        ends.keySet().retainAll(consumer.assignment());
        return readUpTo(ends, patience);
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }

    private boolean readUpTo(Map<TopicPartition, Long> ends, Duration patience) {
        long moved = System.nanoTime();
        for (long left = unread(ends); left > 0; ) {
            poll(POLL);
            if (unread(ends) < left) {
                left = unread(ends);
                moved = System.nanoTime();
            } else if (System.nanoTime() - moved > patience.toNanos()) {
                return false;
            }
        }
        return true;
    }

    private long unread(Map<TopicPartition, Long> ends) {
        return ends.entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - consumer.position(end.getKey())))
                .sum();
    }
}
