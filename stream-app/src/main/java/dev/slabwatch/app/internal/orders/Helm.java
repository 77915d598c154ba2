package dev.slabwatch.app.internal.orders;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.config.Rules;
import dev.slabwatch.app.internal.config.ScheduledWindow;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.CellPattern;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import java.io.IOException;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Hands one stream's commands, rules and scheduled windows to its detector, each before the first slab that it acts on. The
 * service and a backtest both go through it, so they agree. Not thread-safe.
 */
public final class Helm {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final String stream;
    private final OrderLog log;
    private final Settings settings;

    /** The ids of the log's commands that the detector has been given. */
    private Set<String> done = Set.of();

    /** The rules that the detector has. */
    private Map<String, String> rules;

    private long changesSeen = -1;
    private List<Order> waiting = List.of();
    private boolean unsaved;

    /** No scheduled window starts after the first of these times and before the second. */
    private long scheduledAt;

    private long nextScheduled = Long.MIN_VALUE;

    /** Makes the helm of a detector that starts with these settings, and has been told nothing. */
    public Helm(String stream, OrderLog log, Settings settings) {
        this.stream = stream;
        this.log = log;
        this.settings = settings;
        this.rules = Rules.texts(settings);
    }

    /** Takes up what {@link #save} wrote, or throws {@link IllegalArgumentException}. */
    public void restore(byte[] saved) {
        try {
            JsonNode json = JSON.readTree(saved);
            done = json.path("done").valueStream().map(JsonNode::asText).collect(Collectors.toSet());
            rules = Rules.texts(Rules.over(settings, Rules.textsOf(json.path("rules"))));
        } catch (IOException e) {
            throw new IllegalArgumentException("it is not JSON", e);
        }
    }

    /** Has the quiet windows handed over again before the next slab, for a detector that has lost what it was told. */
    public void repeatWindows() {
        done = log.of(stream).stream()
                .filter(order -> order.kind() != Order.Kind.QUIET && order.kind() != Order.Kind.RESUME)
                .map(Order::id)
                .filter(done::contains)
                .collect(Collectors.toSet());
    }

    /** Says whether the detector has been told anything since {@link #save}, so that both must be stored. */
    public boolean isUnsaved() {
        return unsaved;
    }

    public byte[] save() {
        unsaved = false;
        ObjectNode json = JSON.createObjectNode();
        done.stream().sorted().forEach(json.putArray("done")::add);
        rules.forEach(json.putObject("rules")::put);
        return json.toString().getBytes(UTF_8);
    }

    /** Returns the settings with the rules that the detector has. */
    public Settings settings() {
        return rules.equals(Rules.texts(settings)) ? settings : Rules.over(settings, rules);
    }

    /**
     * Says whether the stream must start again, with a new detector and a new helm, before this slab. The new helm hands the
     * log's commands over again, so that quiet windows go on.
     */
    public boolean mustReset(Detector detector, Slab slab, long receivedAt) {
        catchUp(detector);
        return !waiting.isEmpty()
                && detector.nextSeq() > 0
                && due(slab.time().orElse(receivedAt)).stream().anyMatch(order -> order.kind() == Order.Kind.RESET);
    }

    /** Tells the detector all that is due before this slab, and passes each scheduled window that starts to the listener. */
    public void steer(Detector detector, Slab slab, long receivedAt, Consumer<Order> scheduled) {
        catchUp(detector);
        long time = slab.time().orElse(receivedAt);
        if (!log.rules().quiet().isEmpty() && (time < scheduledAt || time >= nextScheduled)) {
            schedule(detector, time, scheduled);
        }
        List<Order> due = waiting.isEmpty() ? waiting : due(time);
        if (!due.isEmpty()) {
            due.forEach(order -> tell(detector, order, time));
            done = Stream.concat(done.stream(), due.stream().map(Order::id)).collect(Collectors.toSet());
            waiting =
                    waiting.stream().filter(order -> !done.contains(order.id())).toList();
            unsaved = true;
        }
    }

    private List<Order> due(long time) {
        return waiting.stream()
                .filter(order -> order.from() <= time)
                .sorted(Comparator.comparingLong(Order::effective))
                .toList();
    }

    private void catchUp(Detector detector) {
        if (changesSeen == log.changes()) {
            return;
        }
        changesSeen = log.changes();
        List<Order> own = log.of(stream);
        waiting = own.stream().filter(order -> !done.contains(order.id())).toList();
        done = Set.copyOf(own.stream().map(Order::id).filter(done::contains).toList());
        nextScheduled = Long.MIN_VALUE;
        Map<String, String> wanted = log.rules().forStream(stream);
        if (!wanted.equals(rules)) {
            rules = wanted;
            detector.useRules(settings());
            unsaved = true;
        }
    }

    private void schedule(Detector detector, long time, Consumer<Order> scheduled) {
        ZoneId zone = settings.get(DetectorSettings.TIME_ZONE);
        scheduledAt = time;
        nextScheduled = Long.MAX_VALUE;
        for (ScheduledWindow window : log.rules().quiet()) {
            if (window.streams().matches(stream)) {
                nextScheduled = Math.min(nextScheduled, window.next(time, zone));
                window.latest(time, zone).filter(own -> time < own.until()).ifPresent(own -> {
                    List<CellPattern> cells = CellPattern.parseAll(window.cells());
                    // Giving a known window again would undo a resume.
                    if (!detector.knowsWindow(cells, own.from(), own.until())) {
                        detector.quiet(cells, own.from(), own.until());
                        unsaved = true;
                        scheduled.accept(Order.scheduled(window, own.from(), own.until()));
                    }
                });
            }
        }
    }

    private static void tell(Detector detector, Order order, long time) {
        // An immediate command covers this slab and what follows. It must not reach further back, since a refit replays
        // older slabs.
        long from = Math.min(time, order.at());
        List<CellPattern> cells = CellPattern.parseAll(order.cells());
        switch (order.kind()) {
            case QUIET -> detector.quiet(cells, from, order.until());
            case RESUME -> detector.resume(cells, from);
            case RELEARN -> detector.relearn(cells);
            case MARK -> detector.mark(order.incident(), order.real());
            case RESET -> {} // The detector is new, since mustReset was asked first.
        }
    }
}
