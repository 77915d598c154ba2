package dev.slabwatch.app.internal.service;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.kafka.cluster.Permissions;
import dev.slabwatch.app.internal.service.metrics.Metrics;
import dev.slabwatch.app.internal.service.sources.Sources;
import dev.slabwatch.app.internal.service.state.DetectorCache;
import dev.slabwatch.app.internal.service.state.HeapExhaustions;
import dev.slabwatch.app.internal.service.state.InputTopics;
import dev.slabwatch.app.internal.service.state.RocksLibrary;
import dev.slabwatch.app.internal.service.state.RocksMemory;
import dev.slabwatch.app.internal.service.topology.Observer;
import dev.slabwatch.app.internal.service.topology.SlabTopology;
import dev.slabwatch.app.internal.service.topology.Surroundings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The topology, running under Kafka Streams. */
final class Pipeline implements Observer, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);
    private static final Duration CLOSE_TIME = Duration.ofSeconds(25);
    private static final int SILENT_SECONDS = 15;

    private final Set<Integer> openPartitions = ConcurrentHashMap.newKeySet();
    private final KafkaStreams streams;

    /** Creates missing topics and starts. If Streams fails for good, {@code failure} is completed. */
    Pipeline(
            Config config,
            Cluster cluster,
            Companions companions,
            Sources sources,
            Metrics metrics,
            List<Observer> observers,
            CompletableFuture<Failure> failure) {
        int partitions =
                cluster.ensureTopic(config.get(ServiceSettings.SLABS_TOPIC)).size();
        cluster.ensureTopic(config.get(ServiceSettings.ALERTS_TOPIC));
        cluster.ensureTopic(config.get(ServiceSettings.DEAD_LETTER_TOPIC));
        config.get(ServiceSettings.EVENTS_TOPIC).ifPresent(cluster::ensureTopic);
        config.repartitionTopic().ifPresent(cluster::ensureTopic);
        companions.notifier.ifPresent(metrics::watchNotifications);
        RocksLibrary.loadIn(config.get(ServiceSettings.DATA_DIR).resolve("state"));
        Properties properties = properties(config, cluster, partitions);
        List<Observer> all = new ArrayList<>(observers);
        companions.notifier.ifPresent(all::add);
        all.add(this);
        try {
            int deadLetterBytes = Math.min(
                    cluster.settings(config.get(ServiceSettings.DEAD_LETTER_TOPIC))
                            .maxMessageBytes(),
                    requestBytes(properties));
            int slabBytes = Math.min(
                    cluster.settings(config.get(ServiceSettings.SLABS_TOPIC)).maxMessageBytes(),
                    requestBytes(properties));
            DetectorCache cache = cache(config);
            metrics.watchMemory(cache);
            InputTopics topics = new ClusterTopics(cluster, config.inputTopics());
            Path exhaustions = config.get(ServiceSettings.DATA_DIR)
                    .resolve("heap-exhaustions-" + config.get(ServiceSettings.APPLICATION_ID));
            Topology topology = SlabTopology.build(
                    config,
                    new Surroundings(
                            cache,
                            topics,
                            new HeapExhaustions(exhaustions, topics),
                            sources,
                            partitions,
                            slabBytes,
                            deadLetterBytes,
                            companions.decoder,
                            companions::watermark,
                            companions.boardWatch.topics(),
                            companions::keepHere,
                            all));
            streams = new KafkaStreams(topology, properties, companions.clients());
            streams.setGlobalStateRestoreListener(metrics.restoreListener());
            streams.setUncaughtExceptionHandler(error -> {
                // Streams gets over some of the timeouts that a long outage causes, and ends its thread on the others.
                if (Cluster.isTimeout(error)) {
                    LOG.warn("Kafka did not answer in time, so the work since the last commit is taken up again");
                    return StreamThreadExceptionResponse.REPLACE_THREAD;
                }
                failure.complete(new Permissions(config).explain("the service stopped", error));
                return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
            });
            streams.setStateListener((now, before) -> {
                if (now == KafkaStreams.State.RUNNING) {
                    LOG.info("judging {} of the {} partitions", openPartitions.size(), partitions);
                } else if (now == KafkaStreams.State.ERROR) {
                    failure.complete(Failure.of("the service stopped: Kafka Streams failed"));
                }
            });
            streams.start();
        } catch (ConfigException e) {
            throw Failure.badInput("a kafka property is wrong: " + e.getMessage());
        } catch (KafkaException e) {
            throw Failure.of("cannot start with the state in " + properties.get("state.dir"), e);
        }
    }

    /** Says whether every partition given to this instance is restored and being judged. */
    boolean isReady() {
        return streams.state() == KafkaStreams.State.RUNNING
                && hasHeartbeat()
                && streams.metadataForLocalThreads().stream()
                        .flatMap(thread -> thread.activeTasks().stream())
                        .filter(task -> task.taskId().subtopology() == 0)
                        .allMatch(task -> openPartitions.contains(task.taskId().partition()));
    }

    /** Streams stays RUNNING when the cluster is gone, but its consumers then have nobody to send heartbeats to. */
    private boolean hasHeartbeat() {
        return streams.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("last-heartbeat-seconds-ago"))
                .allMatch(metric -> ((Number) metric.metricValue()).doubleValue() <= SILENT_SECONDS);
    }

    @Override
    public void opened(int partition) {
        openPartitions.add(partition);
    }

    @Override
    public void closed(int partition) {
        openPartitions.remove(partition);
    }

    /** Commits, and leaves the group so that another instance takes over at once. */
    @Override
    public void close() {
        if (!streams.close(CloseOptions.timeout(CLOSE_TIME)
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP))) {
            LOG.warn("Kafka Streams did not close cleanly; what it had not committed will be judged again");
        }
    }

    private static DetectorCache cache(Config config) {
        return new DetectorCache(config.get(ServiceSettings.CACHE_MEMORY)
                .map(megabytes -> (long) megabytes << 20)
                .orElse(Runtime.getRuntime().maxMemory() / 2));
    }

    private static int requestBytes(Properties properties) {
        return Integer.parseInt(String.valueOf(
                        new StreamsConfig(properties).getProducerConfigs("").get("max.request.size"))
                .strip());
    }

    private static Properties properties(Config config, Cluster cluster, int partitions) {
        // Local state is good only with the changelog that it was copied from, so each cluster has its own folder.
        Path state = config.get(ServiceSettings.DATA_DIR)
                .resolve("state")
                .resolve(cluster.id().replaceAll("[^\\w-]", "_"));
        int cores = Runtime.getRuntime().availableProcessors();
        Properties properties = new Properties();
        properties.put("bootstrap.servers", cluster.address());
        properties.put("application.id", config.get(ServiceSettings.APPLICATION_ID));
        properties.put("state.dir", state.toAbsolutePath().toString());
        properties.put("num.stream.threads", config.get(ServiceSettings.THREADS).orElse(Math.min(cores, partitions)));
        properties.put(
                "replication.factor",
                config.get(ServiceSettings.REPLICATION_FACTOR).orElse(-1));
        properties.put("processing.guarantee", StreamsConfig.EXACTLY_ONCE_V2);
        properties.putAll(cluster.clients().producerDefaults());

        // After a crash: keep the local stores, and wait seconds for the dead member rather than most of a minute.
        properties.put(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG, true);
        properties.put("session.timeout.ms", 6000);
        properties.put("heartbeat.interval.ms", 1000);

        // Local state that is older than the changelog's tombstones would bring back streams that were forgotten.
        String changelog = SlabTopology.changelog(config, SlabTopology.STORE);
        properties.put(
                StreamsConfig.STATE_CLEANUP_DIR_MAX_AGE_MS_CONFIG,
                Math.max(1, cluster.settings(changelog).tombstoneMillis() / 2));

        // A new instance copies state before it takes over. By default that moves two tasks every ten minutes.
        properties.put("probing.rebalance.interval.ms", 60_000);
        properties.put("max.warmup.replicas", 8);
        properties.put("rocksdb.config.setter", RocksMemory.class);

        // Heartbeats show that an instance is alive. A limit on the time between polls would only drop one
        // that has slow fits to do, which would then be tried again without end.
        properties.put("max.poll.interval.ms", (int) Duration.ofDays(1).toMillis());
        // This is the time for sending what a commit holds, which can be several large checkpoints.
        properties.put("transaction.timeout.ms", 60_000);

        properties.putAll(config.kafka());
        return properties;
    }
}
