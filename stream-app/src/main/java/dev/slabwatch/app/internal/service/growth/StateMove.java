package dev.slabwatch.app.internal.service.growth;

import dev.slabwatch.app.internal.kafka.client.CommandHeader;
import dev.slabwatch.app.internal.kafka.client.TopicReader;
import dev.slabwatch.app.internal.kafka.cluster.Backlog;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.service.sources.SourceCursor;
import dev.slabwatch.app.internal.service.state.StoredOrders;
import dev.slabwatch.app.internal.text.Terminal;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Brings one changelog into line with its input topic, which has grown. It adds the partitions, and then moves the
 * streams' entries in one transaction. The entries are copied as they stand, so the heap holds only names and keys.
 */
final class StateMove {

    /** A stream's entries in one partition of the changelog. */
    private record Place(String stream, int partition) {}

    private final Cluster cluster;
    private final TopicReader reader;
    private final Growth growth;
    private final Changelog changelog;

    StateMove(Cluster cluster, TopicReader reader, Growth growth) {
        this.cluster = cluster;
        this.reader = reader;
        this.growth = growth;
        this.changelog = growth.changelog();
    }

    /** Moves the state under this transactional id, and returns a sentence on what was done. */
    String run(String transaction) throws IOException {
        List<TopicReader.Span> spans = reader.spans(changelog.topic()).subList(0, growth.before());
        Map<String, Set<Integer>> stored = stored(spans);
        Map<String, Set<Integer>> waiting = waiting();
        Map<String, Set<Integer>> arrived = new HashMap<>();
        waiting.forEach((stream, partitions) -> partitions.stream()
                .filter(partition -> partition >= growth.before())
                .forEach(partition -> add(arrived, stream, partition)));
        Map<Place, List<Integer>> copies = new HashMap<>();
        Set<Place> leaving = new HashSet<>();
        Move.plan(growth, stored, arrived).forEach((stream, move) -> {
            // A spare copy of a model only takes room, but one of open intervals would go on making slabs.
            boolean single = changelog.content() == Changelog.Content.INTERVALS;
            List<Integer> to = single ? move.to().subList(0, 1) : move.to();
            Place from = new Place(stream, move.from());
            List<Integer> others =
                    to.stream().filter(partition -> partition != move.from()).toList();
            if (!others.isEmpty()) {
                copies.put(from, others);
            }
            boolean needed =
                    !move.seen() || waiting.getOrDefault(stream, Set.of()).contains(move.from());
            if (!to.contains(move.from()) && (single || !needed)) {
                leaving.add(from);
            }
        });
        try (Producer<byte[], byte[]> producer = cluster.clients().transaction(transaction)) {
            cluster.grow(changelog.topic(), growth.now());
            write(producer, spans, copies, leaving);
            producer.commitTransaction();
        }
        return "Topic \"" + changelog.input() + "\": the state now has " + growth.now() + " partitions, and "
                + copies.size() + " of " + Terminal.count(stored.size(), "stream") + " went to another one."
                + (copies.size() > leaving.size()
                        ? " " + (copies.size() - leaving.size())
                                + " of those also stay in the old partition, in case slabs still come there."
                        : "");
    }

    /** Returns the partitions in which each stream has entries. Deleted ones stay in a changelog until it is compacted. */
    private Map<String, Set<Integer>> stored(List<TopicReader.Span> spans) throws IOException {
        Map<String, Set<Integer>> stored = new HashMap<>();
        for (TopicReader.Span span : spans) {
            for (Bytes key : liveKeys(span, stream -> true)) {
                changelog
                        .streamOf(key.get())
                        .ifPresent(
                                stream -> add(stored, stream, span.partition().partition()));
            }
        }
        return stored;
    }

    /** Returns the partitions of the input topic in which each stream has records that the service has not read. */
    private Map<String, Set<Integer>> waiting() throws IOException {
        Map<String, Set<Integer>> waiting = new HashMap<>();
        if (changelog.content() == Changelog.Content.POSITIONS) {
            return waiting;
        }
        Map<TopicPartition, Long> committed = cluster.backlogs(changelog.input()).stream()
                .collect(Collectors.toMap(Backlog::partition, Backlog::committed));
        for (TopicReader.Span span : reader.spans(changelog.input())) {
            long start = Math.max(span.start(), committed.getOrDefault(span.partition(), 0L));
            reader.read(new TopicReader.Span(span.partition(), start, span.end()), record -> {
                if (record.key() != null && !CommandHeader.isAmong(record.headers())) {
                    add(waiting, new String(record.key(), StandardCharsets.UTF_8), record.partition());
                }
            });
        }
        return waiting;
    }

    /**
     * Deletes come first. A stream that went from one old partition to another has begun to warm up there, and those
     * entries must not be mixed with the ones that arrive.
     */
    private void write(
            Producer<byte[], byte[]> producer,
            List<TopicReader.Span> spans,
            Map<Place, List<Integer>> copies,
            Set<Place> leaving)
            throws IOException {
        Set<Place> cleared = new HashSet<>(leaving);
        copies.forEach((from, to) -> to.forEach(partition -> cleared.add(new Place(from.stream(), partition))));
        for (TopicReader.Span span : spans) {
            int partition = span.partition().partition();
            for (Bytes key : liveKeys(span, stream -> cleared.contains(new Place(stream, partition)))) {
                send(producer, partition, key.get(), null);
            }
        }
        for (TopicReader.Span span : spans) {
            reader.read(span, entry -> {
                // Every partition has had the same commands, so the new ones get those of the first.
                if (changelog.content() == Changelog.Content.MODELS
                        && entry.partition() == 0
                        && StoredOrders.isKey(entry.key())) {
                    IntStream.range(growth.before(), growth.now())
                            .forEach(added -> send(producer, added, entry.key(), entry.value()));
                }
                if (changelog.content() == Changelog.Content.MODELS) {
                    SourceCursor.sourceOf(entry.key())
                            .filter(source -> SourceCursor.partition(source, growth.before()) == entry.partition())
                            .map(source -> SourceCursor.partition(source, growth.now()))
                            .filter(owner -> owner != entry.partition())
                            .ifPresent(owner -> send(producer, owner, entry.key(), entry.value()));
                }
                String stream = changelog.streamOf(entry.key()).orElse("");
                for (int partition : copies.getOrDefault(new Place(stream, entry.partition()), List.of())) {
                    send(
                            producer,
                            partition,
                            entry.key(),
                            entry.value() == null ? null : changelog.moved(entry.key(), entry.value()));
                }
            });
        }
    }

    private Set<Bytes> liveKeys(TopicReader.Span span, Predicate<String> wanted) throws IOException {
        Set<Bytes> keys = new HashSet<>();
        reader.read(span, entry -> {
            if (entry.value() == null) {
                keys.remove(Bytes.wrap(entry.key()));
            } else if (changelog.streamOf(entry.key()).filter(wanted).isPresent()) {
                keys.add(Bytes.wrap(entry.key()));
            }
        });
        return keys;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if any record has.
    private void send(Producer<byte[], byte[]> producer, int partition, byte[] key, byte @Nullable [] value) {
        producer.send(new ProducerRecord<>(changelog.topic(), partition, key, value));
    }

    private static void add(Map<String, Set<Integer>> places, String stream, int partition) {
        places.computeIfAbsent(stream, name -> new HashSet<>()).add(partition);
    }
}
