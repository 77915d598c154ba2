package dev.slabwatch.app.internal.service;

import dev.slabwatch.app.internal.board.Board;
import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.http.Backoff;
import dev.slabwatch.app.internal.kafka.client.BoardReader;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes the board's topics, and keeps the page's copy of them up to date on a thread of its own. The service goes on
 * without a topic that it may not use, and the board then has only what this instance has seen since it started.
 */
final class BoardWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BoardWatch.class);

    /** How long a record is kept after its last change. It is over a month, so that a monthly stream stays listed. */
    private static final Duration RETENTION = Duration.ofDays(35);

    private static final Duration POLL = Duration.ofMillis(250);
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final Set<Posting.Topic> topics = EnumSet.noneOf(Posting.Topic.class);
    private final List<String> lacks = new ArrayList<>();
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();

    /** Returns once the board, if there is one, has all that the topics hold. */
    BoardWatch(Config config, Cluster cluster, Optional<Board> board) {
        for (Posting.Topic topic : Posting.Topic.values()) {
            try {
                ensure(topic.in(config), config, cluster);
                topics.add(topic);
            } catch (Failure e) {
                lacks.add(e.getMessage() + ". Until that is mended and the service is restarted, "
                        + (topic == Posting.Topic.INCIDENTS ? "incidents are" : "streams and charts are")
                        + " shown only by the instance that saw them, and not after a restart.");
            }
        }
        lacks.forEach(lack -> LOG.warn("{}", lack));
        if (board.isPresent() && !topics.isEmpty()) {
            BoardReader reader = new BoardReader(cluster, config, topics, board.get()::take);
            reader.catchUp(PATIENCE);
            Thread thread = new Thread(() -> follow(reader), "slabwatch-board");
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** Returns the topics that the service may use. */
    Set<Posting.Topic> topics() {
        return topics;
    }

    /** Says what each other topic lacks, and what follows from that. */
    List<String> lacks() {
        return lacks;
    }

    @Override
    public void close() {
        closed.complete(true);
    }

    private static void ensure(String topic, Config config, Cluster cluster) {
        if (config.inputTopics().contains(topic)
                || Stream.of(ServiceSettings.ALERTS_TOPIC, ServiceSettings.DEAD_LETTER_TOPIC)
                        .map(config::get)
                        .anyMatch(topic::equals)) {
            throw Failure.of("cannot use topic \"" + topic + "\", since a setting gives it another job");
        }
        cluster.ensureCompacted(topic, RETENTION);
    }

    private void follow(BoardReader reader) {
        try (reader) {
            while (!closed.isDone()) {
                try {
                    reader.poll(POLL);
                } catch (KafkaException e) {
                    LOG.warn("the page cannot read the newest incidents: {}", e.getMessage());
                    Backoff.sleep(PATIENCE.toMillis(), closed);
                }
            }
        }
    }
}
