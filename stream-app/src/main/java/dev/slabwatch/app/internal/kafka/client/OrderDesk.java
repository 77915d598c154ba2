package dev.slabwatch.app.internal.kafka.client;

import dev.slabwatch.app.internal.board.Board;
import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.orders.Order;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;

/** The command line's way to the running service: it sees the service's streams, and sends it a command. */
public final class OrderDesk implements AutoCloseable {
    /** The service takes a command within about a second, unless it is down or behind. */
    private static final Duration TAKEN_WITHIN = Duration.ofSeconds(5);

    private final Board board = new Board(Runtime.getRuntime().maxMemory() / 2);
    private final Cluster cluster;
    private final OrderSender sender;
    private final Optional<BoardReader> reader;

    public OrderDesk(Config config) {
        cluster = new Cluster(config);
        try {
            sender = new OrderSender(cluster, config);
            Set<Posting.Topic> topics = EnumSet.allOf(Posting.Topic.class);
            reader = topics.stream()
                            .anyMatch(topic ->
                                    cluster.partitions(topic.in(config)).isEmpty())
                    ? Optional.empty()
                    : Optional.of(new BoardReader(cluster, config, topics, board::take));
            reader.ifPresent(own -> own.awaitWritten(TAKEN_WITHIN));
        } catch (RuntimeException e) {
            cluster.close();
            throw e;
        }
    }

    /** Returns what the service has posted, unless it has no topics for that. */
    public Optional<Board> board() {
        return reader.map(unused -> board);
    }

    /** Sends a command, and says whether the service was seen to take it. */
    public boolean send(Order order) {
        sender.send(order.toJson());
        long start = System.nanoTime();
        while (reader.isPresent() && System.nanoTime() - start < TAKEN_WITHIN.toNanos()) {
            reader.get().poll(Duration.ofMillis(50));
            if (board.orders(Optional.empty()).contains(order)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void close() {
        reader.ifPresent(BoardReader::close);
        cluster.close();
    }
}
