package dev.slabwatch.app.internal.board;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.orders.QuietSpell;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.schemas.IncidentCodec;
import dev.slabwatch.schemas.IncidentRecord;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What is known of all instances' streams and incidents. It is a copy of two compacted topics, within a budget of heap,
 * from which whatever has not changed for longest falls out. Thread-safe.
 */
public final class Board {
    /** About what the objects of an entry take beyond its text. */
    private static final int OVERHEAD = 250;

    private static final ObjectMapper JSON = new ObjectMapper();

    /** A command, with the test of its streams. */
    private record Listed(Order order, Predicate<String> streams) {}

    private final BoundedMap<Listed> orders;
    private final BoundedMap<StreamStatus> statuses;
    private final BoundedMap<IncidentRecord> incidents;
    private final BoundedMap<byte[]> charts;

    /** Each stream's incidents, with the one that changed last at the end. */
    private final Map<String, Deque<IncidentRecord>> byStream = new HashMap<>();

    /** Makes an empty board that takes about this much heap at most. */
    public Board(long bytes) {
        statuses = new BoundedMap<>(bytes / 2, status -> {});
        incidents = new BoundedMap<>(bytes / 4, this::unlist);
        orders = new BoundedMap<>(Math.min(bytes, 1 << 20), order -> {});
        charts = new BoundedMap<>(bytes / 4, json -> {});
    }

    /** Takes a record in, or throws {@link IllegalArgumentException} if someone else has written it. */
    public synchronized void take(Posting posting) {
        String key = new String(posting.key(), UTF_8);
        byte[] value = posting.value();
        if (posting.topic() == Posting.Topic.INCIDENTS) {
            if (value == null) {
                incidents.remove(key);
            } else {
                IncidentRecord record = IncidentCodec.decode(value);
                incidents.put(key, record, 2L * value.length + OVERHEAD);
                byStream.computeIfAbsent(record.stream(), stream -> new ArrayDeque<>())
                        .add(record);
            }
        } else if (value == null) {
            statuses.remove(key);
            charts.remove(key);
            orders.remove(key);
        } else if (key.startsWith(Posting.ORDER)) {
            try {
                Order order = Order.parse(JSON.readTree(value), key);
                orders.put(key, new Listed(order, order.streams()), 2L * value.length + OVERHEAD);
            } catch (IOException e) {
                throw new IllegalArgumentException("it is not a command", e);
            }
        } else if (key.startsWith(Posting.STREAM)) {
            statuses.put(
                    key,
                    StreamStatus.decode(key.substring(Posting.STREAM.length()), value),
                    2L * key.length() + OVERHEAD);
        } else if (key.startsWith(Posting.CHARTS)) {
            charts.put(key, value, (long) key.length() + value.length + OVERHEAD);
        }
    }

    /** Returns the streams whose names pass, with what is wrong now first. */
    public List<StreamEntry> streams(Predicate<String> wanted, long now) {
        List<StreamEntry> found;
        synchronized (this) {
            List<Listed> windows = windows(
                    statuses.values().mapToLong(StreamStatus::lastTime).min().orElse(now));
            found = statuses.values()
                    .filter(status -> wanted.test(status.stream()))
                    .map(status -> entry(status, windows))
                    .toList();
        }
        return found.stream().sorted(StreamEntry.wrongFirst(now)).toList();
    }

    public synchronized Optional<StreamEntry> stream(String name) {
        return statuses.get(Posting.STREAM + name).map(status -> entry(status, windows(status.lastTime())));
    }

    /** Returns the incidents of the streams whose names pass: the open ones first, and then the newest first. */
    public synchronized List<IncidentRecord> incidents(Predicate<String> wanted) {
        return inOrder(incidents.values().filter(record -> wanted.test(record.stream())));
    }

    /** As {@link #incidents(Predicate)}, for one stream. */
    public synchronized List<IncidentRecord> incidents(String stream) {
        return inOrder(Stream.ofNullable(byStream.get(stream)).flatMap(Deque::stream));
    }

    /** Returns the incidents that have ended, with the one whose last alert is latest first. */
    public synchronized List<IncidentRecord> latestEnded(int most) {
        return incidents
                .values()
                .filter(record -> !record.incident().isOpen())
                .sorted(Comparator.comparingLong(
                        record -> -record.incident().last().time()))
                .limit(most)
                .toList();
    }

    /** Returns the commands that the service has taken, for one stream or else for all, in the order of their times. */
    public synchronized List<Order> orders(Optional<String> stream) {
        return orders.values()
                .filter(listed -> stream.map(listed.streams()::test).orElse(true))
                .map(Listed::order)
                .sorted(Comparator.comparingLong(Order::effective))
                .toList();
    }

    /** Returns the JSON of an incident's charts. */
    public synchronized Optional<String> charts(IncidentRecord incident) {
        return charts.get(Posting.CHARTS + Posting.keyOf(incident)).map(json -> new String(json, UTF_8));
    }

    private StreamEntry entry(StreamStatus status, List<Listed> windows) {
        return new StreamEntry(
                status,
                Optional.ofNullable(byStream.get(status.stream()))
                        .map(own -> own.getLast().incident())
                        .filter(Incident::isOpen),
                windows.isEmpty()
                        ? List.of()
                        : QuietSpell.of(windows.stream()
                                        .filter(listed -> listed.streams().test(status.stream()))
                                        .map(Listed::order)
                                        .toList())
                                .stream()
                                .filter(spell -> spell.isInForce(status.lastTime()))
                                .toList());
    }

    /** Returns the commands that start or end quiet windows, without those that were over before this time. */
    private List<Listed> windows(long since) {
        List<Listed> quiet = orders.values()
                .filter(listed -> listed.order().kind() == Order.Kind.QUIET
                        && listed.order().until() > since)
                .toList();
        return quiet.isEmpty()
                ? quiet
                : Stream.concat(
                                quiet.stream(),
                                orders.values().filter(listed -> listed.order().kind() == Order.Kind.RESUME))
                        .toList();
    }

    private static List<IncidentRecord> inOrder(Stream<IncidentRecord> records) {
        return records.sorted(Comparator.comparing(
                                (IncidentRecord record) -> record.incident().isOpen())
                        .thenComparingLong(record -> record.incident().first().time())
                        .reversed())
                .toList();
    }

    private void unlist(IncidentRecord record) {
        byStream.computeIfPresent(record.stream(), (stream, own) -> {
            own.removeLastOccurrence(record);
            return own.isEmpty() ? null : own;
        });
    }
}
