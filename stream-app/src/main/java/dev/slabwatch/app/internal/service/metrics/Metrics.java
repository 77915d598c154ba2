package dev.slabwatch.app.internal.service.metrics;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.kafka.cluster.Backlog;
import dev.slabwatch.app.internal.service.incidents.TrackedIncident;
import dev.slabwatch.app.internal.service.notify.Notifier;
import dev.slabwatch.app.internal.service.sources.Sources;
import dev.slabwatch.app.internal.service.state.DetectorCache;
import dev.slabwatch.app.internal.service.state.Work;
import dev.slabwatch.app.internal.service.topology.Observer;
import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.VerdictRecord;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** Counts and times what the service does, for Prometheus. */
public final class Metrics implements Observer {
    public static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Counter judged = counter("slabs.judged", "Slabs that got a verdict, warming ones included");
    private final Counter alerts = counter("alerts", "Slabs that alerted, in any stream");
    private final Counter unlabelledAlerts = counter("unlabelled.alerts", "Alerts of streams over the cap on labels");
    private final Counter solverFailures = counter("solver.failures", "Refits that failed numerically");
    private final Counter events = counter("events.counted", "Events that joined a cell");
    private final Counter skipped = counter(
            "events.skipped",
            "Events that event-where left out, and deletions and tombstones that event-stream passed over");
    private final Counter intervals = counter("intervals.closed", "Slabs made from events, empty ones included");
    private final Timer judging = timer("judging", "Time for a slab that brought no refit", Duration.ofNanos(10_000));
    private final Timer refit = timer("refit", "Time for a slab that brought a refit", Duration.ofNanos(100_000));
    private final Timer restore =
            timer("model.restore", "Time to bring a stream's model back from the store", Duration.ofNanos(100_000));
    private final Timer delay = timer("delay", "Time from a record's timestamp to its verdict", Duration.ofMillis(10));
    private final RestoreProgress restoring =
            new RestoreProgress(counter("restored.records", "Changelog records read back into the local stores"));
    private final InstantSource clock;
    private final StreamTable streams;
    private final CellSeries cells;
    private final LagSeries lag;
    private final IncidentSeries incidents;

    public Metrics(Config config) {
        this(config, InstantSource.system());
    }

    Metrics(Config config, InstantSource clock) {
        this.clock = clock;
        this.streams = new StreamTable(
                config.get(ServiceSettings.METRICS_MAX_STREAMS), 1000L * config.get(ServiceSettings.METRICS_WINDOW));
        this.cells = new CellSeries(config.get(ServiceSettings.METRICS_MAX_CELLS));
        this.lag = new LagSeries(clock);
        this.incidents = new IncidentSeries(config.get(ServiceSettings.METRICS_MAX_STREAMS));
        Refusal.REASONS.forEach(this::deadLetters);
        registry.getPrometheusRegistry().register(new StreamSeries(() -> streams.read(clock.millis())));
        registry.getPrometheusRegistry().register(cells);
        registry.getPrometheusRegistry().register(lag);
        registry.getPrometheusRegistry().register(incidents);
        gauge("labelled.streams", "Streams that have series of their own", streams::labelled);
        gauge("unlabelled.streams", "Streams over the cap on labels", streams::unlabelled);
        gauge("restore.remaining.records", "Changelog offsets still to be read back", restoring::remaining);
        new JvmMemoryMetrics().bindTo(registry);
        new UptimeMetrics().bindTo(registry);
    }

    /** Returns every metric in Prometheus's text format. It changes nothing, so any number of scrapers agree. */
    public String scrape() {
        return registry.scrape();
    }

    public void watchReadiness(BooleanSupplier ready) {
        gauge("ready", "1 if the instance is ready, else 0", () -> ready.getAsBoolean() ? 1 : 0);
    }

    public void watchGrowth(IntSupplier unjudged) {
        gauge(
                "unjudged.partitions",
                "Partitions that were added to the input topics, and have no state yet",
                unjudged::getAsInt);
    }

    public void watchMemory(DetectorCache cache) {
        gauge("model.memory.bytes", "Estimated heap that cached models take", cache::bytes);
        gauge("model.memory.limit.bytes", "The budget for cached models", cache::budget);
    }

    public void watchNotifications(Notifier notifier) {
        gauge("notifications.waiting", "Alerts that no Alertmanager has taken", notifier::waiting);
    }

    public void watchSources(Sources sources) {
        registry.getPrometheusRegistry().register(new SourceSeries(sources::health));
    }

    public StateRestoreListener restoreListener() {
        return restoring;
    }

    /** Takes the cluster's latest word on every input partition. */
    public void measured(List<Backlog> backlogs) {
        lag.set(backlogs);
    }

    @Override
    public void judged(int partition, VerdictRecord record) {
        Verdict verdict = record.verdict();
        judged.increment();
        if (verdict.notes().contains(Verdict.Note.SOLVER_FAILED)) {
            solverFailures.increment();
        }
        boolean labelled = streams.add(partition, record.stream(), verdict, clock.millis());
        if (verdict.status() == Verdict.Status.ALERT) {
            alerts.increment();
            if (!labelled) {
                unlabelledAlerts.increment();
            }
        }
    }

    /** An alert of the past is not counted as one, since the rules would notify of it. */
    @Override
    public void backfilled(int partition, VerdictRecord record) {
        if (record.verdict().status() == Verdict.Status.ALERT) {
            judged.increment();
        } else {
            judged(partition, record);
        }
    }

    @Override
    public void examined(int partition, String stream, Judgement judgement) {
        if (!judgement.verdict().notes().contains(Verdict.Note.LATE)) {
            cells.set(
                    partition,
                    stream,
                    judgement.legend(),
                    judgement.expectations().map(Expectations::watched).orElse(List.of()));
        }
    }

    @Override
    public void tracked(int partition, TrackedIncident incident) {
        if (!incident.past()) {
            incidents.set(partition, incident.stream(), incident.incident());
        }
    }

    @Override
    public void timed(Work work, long timestamp) {
        (work.refitted() ? refit : judging).record(work.judgingNanos(), NANOSECONDS);
        if (work.restoringNanos() > 0) {
            restore.record(work.restoringNanos(), NANOSECONDS);
        }
        if (timestamp > 0) {
            delay.record(Math.max(0, clock.millis() - timestamp), MILLISECONDS);
        }
    }

    @Override
    public void refused(Refusal refusal, VerdictRecord.Source origin) {
        deadLetters(refusal.reason()).increment();
    }

    @Override
    public void eventCounted() {
        events.increment();
    }

    @Override
    public void eventSkipped() {
        skipped.increment();
    }

    @Override
    public void intervalClosed() {
        intervals.increment();
    }

    @Override
    public void forgotten(String stream) {
        streams.forget(stream);
        cells.forget(stream);
    }

    @Override
    public void closed(int partition) {
        streams.close(partition);
        cells.close(partition);
        incidents.close(partition);
    }

    private Counter deadLetters(String reason) {
        return Counter.builder("slabwatch.dead.letters")
                .description("Records sent to the dead-letter topic")
                .tag("reason", reason)
                .register(registry);
    }

    private Counter counter(String name, String description) {
        return Counter.builder("slabwatch." + name).description(description).register(registry);
    }

    private void gauge(String name, String description, Supplier<Number> value) {
        Gauge.builder("slabwatch." + name, value).description(description).register(registry);
    }

    /** The buckets step by 1, 2, 5 through six powers of ten. */
    private Timer timer(String name, String description, Duration least) {
        return Timer.builder("slabwatch." + name)
                .description(description)
                .serviceLevelObjectives(Stream.iterate(least, power -> power.multipliedBy(10))
                        .limit(6)
                        .flatMap(power -> Stream.of(power, power.multipliedBy(2), power.multipliedBy(5)))
                        .toArray(Duration[]::new))
                .register(registry);
    }
}
