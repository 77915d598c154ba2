package dev.slabwatch.app.internal.service;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.kafka.broker.EmbeddedBroker;
import dev.slabwatch.app.internal.kafka.client.OrderSender;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.page.LiveView;
import dev.slabwatch.app.internal.service.growth.Growth;
import dev.slabwatch.app.internal.service.growth.GrowthWatch;
import dev.slabwatch.app.internal.service.http.Reply;
import dev.slabwatch.app.internal.service.http.WebServer;
import dev.slabwatch.app.internal.service.metrics.Metrics;
import dev.slabwatch.app.internal.service.sources.Sources;
import dev.slabwatch.app.internal.service.topology.Observer;
import dev.slabwatch.model.Detector;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance: HTTP, the embedded broker if no other is named, and the pipeline. */
public final class Service implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);

    private final Metrics metrics;
    private final CompletableFuture<Failure> failure = new CompletableFuture<>();
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private final WebServer web;
    private final Sources sources;
    private Config config;
    private @Nullable EmbeddedBroker broker;
    private volatile @Nullable Cluster cluster;
    private @Nullable Companions companions;
    private @Nullable LagWatch lag;
    private @Nullable OrphanWatch orphans;
    private volatile @Nullable GrowthWatch growth;
    private volatile @Nullable Pipeline pipeline;

    /** Starts the service. HTTP comes first, so that it is live while the rest starts. */
    public Service(Config config) {
        this(config, List.of());
    }

    /** Starts a service that also tells these observers of its work. */
    public Service(Config config, List<Observer> further) {
        this.config = config;
        this.metrics = new Metrics(config);
        this.sources = new Sources(config);
        metrics.watchSources(sources);
        metrics.watchReadiness(this::isReady);
        metrics.watchGrowth(() -> growths().stream().mapToInt(Growth::added).sum());
        PageRoutes page = new PageRoutes(config);
        List<Observer> observers = new ArrayList<>(List.of(metrics, new TroubleLog()));
        observers.addAll(further);
        page.view().map(PageObserver::new).ifPresent(observers::add);
        CommandRoute commands = new CommandRoute(config, order -> send(order.toJson()));
        page.view().filter(view -> commands.isOn()).ifPresent(LiveView::offerCommands);
        this.web = new WebServer(
                config.get(ServiceSettings.HTTP_HOST),
                config.get(ServiceSettings.HTTP_PORT),
                routes(),
                page::answer,
                commands::answer);
        try {
            LOG.info("kernels: {}", Detector.kernels());
            LOG.info("{}metrics and health are at {}/", page.view().isPresent() ? "the page, " : "", web.url());
            if (config.get(ServiceSettings.BOOTSTRAP_SERVER).isEmpty()) {
                broker = new EmbeddedBroker(config);
                this.config = config.with(ServiceSettings.BOOTSTRAP_SERVER, broker.address());
            }
            cluster = new Cluster(this.config);
            growth = new GrowthWatch(this.config, cluster);
            companions = new Companions(
                    this.config,
                    cluster,
                    page.view().map(LiveView::board),
                    page.view().map(view -> web.urlForOthers()));
            List<String> lacks = companions.boardWatch.lacks();
            page.view()
                    .ifPresent(view -> view.started(() -> Stream.concat(lacks.stream(), sources.troubles().stream())
                            .toList()));
            pipeline = new Pipeline(this.config, cluster, companions, sources, metrics, observers, failure);
            lag = new LagWatch(this.config, cluster, metrics);
            orphans = new OrphanWatch(cluster.transactions());
            LOG.info(
                    "reading topic \"{}\" and writing topic \"{}\" at {}",
                    config.get(ServiceSettings.SLABS_TOPIC),
                    config.get(ServiceSettings.ALERTS_TOPIC),
                    cluster.address());
            config.get(ServiceSettings.EVENTS_TOPIC)
                    .ifPresent(topic -> LOG.info("summing the events of topic \"{}\" into slabs", topic));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Returns the settings, with the address of the broker in use as the bootstrap server. */
    public Config config() {
        return config;
    }

    public String url() {
        return web.url();
    }

    /** Has the rules and the sources follow a file from now on. */
    public void follow(Reloader reloader) {
        reloader.start(this::send, sources::replace, closed);
    }

    /** Throws the failure that stopped the service, if one has. */
    public void checkRunning() {
        if (failure.isDone()) {
            // Kafka Streams stops at its first rebalance after a topic has grown, with advice to throw the state away.
            throw growths().isEmpty()
                    ? failure.join()
                    : Failure.of("the service stopped: " + growths().get(0).describe());
        }
    }

    /** Waits until {@code stop} is done, or throws the failure that came first. */
    public void runUntil(CompletableFuture<?> stop) {
        CompletableFuture.anyOf(stop, failure).join();
        checkRunning();
    }

    @Override
    public void close() {
        closed.complete(true);
        Pipeline running = pipeline;
        try (web) {
            Optional.ofNullable(growth).ifPresent(GrowthWatch::close);
            if (lag != null) {
                lag.close();
            }
            if (orphans != null) {
                orphans.close();
            }
            if (running != null) {
                running.close();
            }
        } finally {
            if (companions != null) {
                companions.close();
            }
            if (cluster != null) {
                cluster.close();
            }
            if (broker != null) {
                broker.close();
            }
        }
    }

    private void send(ObjectNode command) {
        Cluster connected = cluster;
        if (connected == null) {
            throw Failure.of("the service is still starting");
        }
        new OrderSender(connected, config).send(command);
    }

    private Map<String, Supplier<Reply>> routes() {
        return Map.of(
                "/metrics", () -> new Reply(200, Metrics.CONTENT_TYPE, metrics.scrape()),
                "/health/live", () -> failure.isDone() ? Reply.text(503, "failed") : Reply.text(200, "live"),
                "/health/ready",
                        () -> isReady()
                                ? Reply.text(200, "ready")
                                : Reply.text(
                                        503,
                                        "not ready"
                                                + growths().stream()
                                                        .map(grown -> ": " + grown.describe())
                                                        .findFirst()
                                                        .orElse("")));
    }

    private boolean isReady() {
        Pipeline running = pipeline;
        return running != null && running.isReady() && growths().isEmpty();
    }

    private List<Growth> growths() {
        return Optional.ofNullable(growth).map(GrowthWatch::found).orElse(List.of());
    }
}
