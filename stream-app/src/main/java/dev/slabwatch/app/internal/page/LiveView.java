package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.board.Board;
import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.board.StreamEntry;
import dev.slabwatch.app.internal.board.StreamStatus;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.IncidentRecord;
import dev.slabwatch.schemas.VerdictRecord;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Answers the live page's requests. Streams and incidents come from the {@link Board}, and so from all instances. Scores
 * and pictures come from this instance's own work. Thread-safe.
 */
public final class LiveView {
    /** An aborted transaction closes a partition and soon opens it again, so its history waits this long. */
    private static final long GRACE_NANOS = TimeUnit.MINUTES.toNanos(1);

    /** Drawing pictures may take one fiftieth of a thread's time, averaged over two minutes. */
    private static final int DRAWING_SHARE = 50;

    private static final long SAVINGS_NANOS = TimeUnit.MINUTES.toNanos(2);

    /** The most streams in the list. The others are found by searching. */
    private static final int MOST_LISTED = 300;

    private static final int MOST_ENDED = 10;

    private final Board board = new Board(Runtime.getRuntime().maxMemory() / 16);
    private final PageHistory history = new PageHistory(PageHistory.Keep.NEWEST);
    private final SuspectCharts charts = new SuspectCharts();
    private final NewestFrames frames = new NewestFrames();
    private final Set<Integer> owned = ConcurrentHashMap.newKeySet();
    private final Map<Integer, Long> closedAt = new HashMap<>();

    /** For each partition, the charts of incidents that have just opened or ended. Only its own thread uses its list. */
    private final Map<Integer, List<Posting>> unposted = new ConcurrentHashMap<>();

    private final String topic;
    private final LongSupplier nanos;
    private final InstantSource clock;
    private final AtomicLong drawingPaidUntil;
    private final String html = Html.live();
    private volatile boolean takesCommands;
    private volatile @Nullable Supplier<List<String>> warnings;

    /** Makes the view of a service that reads this topic, with a timer such as {@link System#nanoTime}. */
    public LiveView(String topic, LongSupplier nanos, InstantSource clock) {
        this.topic = topic;
        this.nanos = nanos;
        this.clock = clock;
        this.drawingPaidUntil = new AtomicLong(nanos.getAsLong() - SAVINGS_NANOS);
    }

    public String html() {
        return html;
    }

    public Board board() {
        return board;
    }

    /** Takes note that the board has been read, and of what the page must warn of. */
    public void started(Supplier<List<String>> lacks) {
        warnings = lacks;
    }

    /** Has the page show the buttons that give commands. */
    public void offerCommands() {
        takesCommands = true;
    }

    public boolean hasStarted() {
        return warnings != null;
    }

    /** Returns the JSON of one of the documents that {@code source.js} lists. */
    public Optional<String> document(String kind, Map<String, String> query) {
        String stream = query.getOrDefault("stream", "");
        return switch (kind) {
            case "streams" -> Optional.of(Json.text(overview(query.getOrDefault("find", ""))));
            case "stream" -> stream(stream).map(Json::text);
            case "incident" -> incident(stream, query.getOrDefault("id", ""), query.getOrDefault("start", ""));
            case "alert" ->
                Optional.ofNullable(query.get("id"))
                        .filter(seq -> seq.matches("\\d{1,18}"))
                        .flatMap(seq -> history.alert(stream, Long.parseLong(seq)));
            case "frame" -> frames.json(stream);
            default -> Optional.empty();
        };
    }

    /** Takes note that this instance has started to judge a partition. */
    public synchronized void opened(int partition) {
        expire();
        closedAt.remove(partition);
        owned.add(partition);
    }

    /** Takes note that this instance has given up a partition. */
    public synchronized void closed(int partition) {
        owned.remove(partition);
        closedAt.put(partition, nanos.getAsLong());
        charts.dropPartition(partition);
        unposted.remove(partition);
    }

    public void judged(int partition, VerdictRecord verdict, Judgement slab) {
        charts.add(verdict.stream(), slab);
        frames.add(verdict.stream(), slab);
        if (verdict.verdict().status() != Verdict.Status.ALERT || nanos.getAsLong() - drawingPaidUntil.get() < 0) {
            history.add(partition, verdict, slab, false);
            return;
        }
        long start = nanos.getAsLong();
        history.add(partition, verdict, slab, true);
        long cost = DRAWING_SHARE * (nanos.getAsLong() - start);
        drawingPaidUntil.updateAndGet(paid -> Math.max(paid, start - SAVINGS_NANOS) + cost);
    }

    /** Takes an incident of this instance, after the slab that changed it. */
    public void tracked(int partition, IncidentRecord record) {
        boolean isNew = charts.follow(partition, record, () -> board.charts(record));
        if ((isNew && record.incident().alerts() == 1) || !record.incident().isOpen()) {
            posting(record).ifPresent(unposted.computeIfAbsent(partition, none -> new ArrayList<>())::add);
        }
        if (!record.incident().isOpen()) {
            charts.drop(record.stream());
        }
    }

    /** Returns the charts of a partition's incidents that have just opened or ended, or else {@code all} that have changed. */
    public List<Posting> charts(int partition, boolean all) {
        List<Posting> due = Objects.requireNonNullElseGet(unposted.remove(partition), ArrayList::new);
        if (all) {
            charts.changed(partition).forEach(record -> posting(record).ifPresent(due::add));
        }
        return due;
    }

    public void forgotten(String stream) {
        history.forget(stream);
        charts.forget(stream);
        frames.forget(stream);
    }

    private Optional<Posting> posting(IncidentRecord record) {
        return charts.json(record).map(json -> Posting.ofCharts(record, json));
    }

    private ObjectNode overview(String find) {
        expire();
        String sought = find.toLowerCase(Locale.ROOT);
        List<StreamEntry> found =
                board.streams(name -> name.toLowerCase(Locale.ROOT).contains(sought), clock.millis());
        ObjectNode overview = Json.object()
                .put("source", topic)
                .put("now", clock.millis())
                .put("count", found.size())
                .put(
                        "open",
                        found.stream().filter(entry -> entry.open().isPresent()).count());
        Optional.ofNullable(warnings).map(Supplier::get).orElse(List.of()).forEach(overview.putArray("lines")::add);
        found.stream().limit(MOST_LISTED).map(this::summary).forEach(overview.putArray("streams")::add);
        board.latestEnded(MOST_ENDED).stream()
                .map(record -> IncidentDocuments.row(record.incident()).put("stream", record.stream()))
                .forEach(overview.putArray("ended")::add);
        return overview;
    }

    private ObjectNode summary(StreamEntry entry) {
        StreamStatus last = entry.last();
        ObjectNode summary = Json.object()
                .put("name", last.stream())
                .put("status", entry.label(clock.millis()))
                .put("shape", last.shape().toString())
                .put("lastSeq", last.lastSeq())
                .put("heard", last.heard());
        summary.put(
                "quiet",
                entry.quiet().stream()
                        .anyMatch(spell -> spell.order().from() <= Math.max(last.lastTime(), clock.millis())));
        entry.open().ifPresent(incident -> summary.set("open", IncidentDocuments.row(incident)));
        return summary;
    }

    /** A stream that has been forgotten is still shown for as long as it has incidents. */
    private Optional<ObjectNode> stream(String name) {
        Optional<StreamEntry> entry = board.stream(name);
        List<IncidentRecord> incidents = board.incidents(name);
        if (entry.isEmpty() && incidents.isEmpty()) {
            return Optional.empty();
        }
        ObjectNode stream = Json.object().put("incidentCount", incidents.size()).put("hasFrame", frames.has(name));
        stream.set(
                "summary",
                entry.map(this::summary)
                        .orElseGet(() -> Json.object().put("name", name).put("status", "forgotten")));
        stream.set("history", history.stream(name, owned::contains).orElse(null));
        incidents.stream()
                .limit(IncidentDocuments.MOST_LISTED)
                .map(record -> IncidentDocuments.row(record.incident()))
                .forEach(stream.putArray("incidents")::add);
        List<Order> orders = board.orders(Optional.of(name));
        OrderDocuments.add(stream.put("takesCommands", takesCommands), orders);
        return Optional.of(stream);
    }

    /** Without a start, an id stands for the newest incident that has it. */
    private Optional<String> incident(String stream, String id, String start) {
        return board.incidents(stream).stream()
                .filter(record -> id.equals(Long.toString(record.incident().id()))
                        && (start.isEmpty()
                                || start.equals(
                                        Long.toString(record.incident().first().time()))))
                .findFirst()
                .map(record -> IncidentDocuments.withCharts(
                        Json.text(IncidentDocuments.whole(record.incident())),
                        charts.json(record).or(() -> board.charts(record))));
    }

    private synchronized void expire() {
        Map.copyOf(closedAt).forEach((partition, since) -> {
            if (nanos.getAsLong() - since > GRACE_NANOS) {
                closedAt.remove(partition);
                history.forgetPartition(partition);
            }
        });
    }
}
