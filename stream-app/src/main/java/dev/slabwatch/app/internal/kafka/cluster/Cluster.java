package dev.slabwatch.app.internal.kafka.cluster;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.kafka.broker.Loopback;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A Kafka cluster that has answered: its topics, and clients with the user's properties. */
public final class Cluster implements AutoCloseable {

    /** How long to wait for a broker to start listening. One that listens, but is slow to answer, gets more. */
    private static final int ANSWER_SECONDS = 10;

    /** Kafka's own default for {@code default.api.timeout.ms}. */
    private static final int BUSY_MILLIS = 60_000;

    private static final int CONNECT_MILLIS = 2000;
    private static final Duration LONGEST_TRANSACTION = Duration.ofMinutes(15);

    private final Config config;
    private final String address;
    private final Admin admin;
    private final String id;

    /** Connects to the bootstrap server, or else to the embedded broker's port. */
    public Cluster(Config config) {
        this.config = config;
        this.address = config.get(ServiceSettings.BOOTSTRAP_SERVER)
                .orElse(Loopback.HOST + ":" + config.get(ServiceSettings.KAFKA_PORT));
        this.admin = create(() -> Admin.create(properties("admin.", Map.of())));
        long start = System.nanoTime();
        try {
            this.id = askForId();
        } catch (KafkaException e) {
            close();
            throw unreachable(e, Duration.ofNanos(System.nanoTime() - start));
        }
    }

    private String askForId() {
        try {
            return askForId(ANSWER_SECONDS * 1000);
        } catch (TimeoutException e) {
            int patience =
                    Integer.parseInt(String.valueOf(properties("admin.", Map.of("default.api.timeout.ms", BUSY_MILLIS))
                                    .get("default.api.timeout.ms"))
                            .strip());
            if (patience <= ANSWER_SECONDS * 1000 || !isListening()) {
                throw e;
            }
            LoggerFactory.getLogger(Cluster.class)
                    .warn(
                            "Kafka at {} takes connections but has not answered yet; waiting up to {} s in all",
                            address,
                            patience / 1000);
            return askForId(patience - ANSWER_SECONDS * 1000);
        }
    }

    private String askForId(int millis) {
        return await(admin.describeCluster(new DescribeClusterOptions().timeoutMs(millis))
                .clusterId());
    }

    /** The operating system takes connections for a broker that is too busy to answer. */
    private boolean isListening() {
        return Arrays.stream(address.split(",", -1)).map(String::strip).anyMatch(server -> {
            try (Socket socket = new Socket()) {
                socket.connect(new InetSocketAddress(Utils.getHost(server), Utils.getPort(server)), CONNECT_MILLIS);
                return true;
            } catch (IOException e) {
                return false;
            }
        });
    }

    public String address() {
        return address;
    }

    public String id() {
        return id;
    }

    /** Returns a topic's partitions, or none if there is no such topic. */
    public List<TopicPartition> partitions(String topic) {
        try {
            return describe(topic).partitions().stream()
                    .map(partition -> new TopicPartition(topic, partition.partition()))
                    .toList();
        } catch (UnknownTopicOrPartitionException e) {
            return List.of();
        } catch (AuthorizationException e) {
            throw Permissions.refusal(
                    "cannot look up topic \"" + topic + "\"", "DESCRIBE on it, which comes with READ or WRITE");
        } catch (KafkaException e) {
            throw Failure.of("cannot look up topic \"" + topic + "\"", e);
        }
    }

    /** Returns the id of a topic that exists. */
    public String topicId(String topic) {
        return describe(topic).topicId().toString();
    }

    private TopicDescription describe(String topic) {
        return await(Objects.requireNonNull(
                admin.describeTopics(List.of(topic)).topicNameValues().get(topic)));
    }

    public Transactions transactions() {
        return new Transactions(admin, config.get(ServiceSettings.APPLICATION_ID));
    }

    /** Creates a topic unless it is there, and returns once the cluster knows of it. */
    public List<TopicPartition> ensureTopic(String topic) {
        List<TopicPartition> partitions = partitions(topic);
        if (partitions.isEmpty()) {
            new TopicMaker(admin, config).create(topic);
        }
        return partitions.isEmpty() ? awaitPartitions(topic, 1) : partitions;
    }

    /** Creates a compacted topic of one partition unless it is there, and fails unless this client may read and write it. */
    public void ensureCompacted(String topic, Duration retention) {
        if (partitions(topic).isEmpty()) {
            new TopicMaker(admin, config).createCompacted(topic, retention);
            awaitPartitions(topic, 1);
        }
        requireAccess(topic, true);
    }

    /** Fails if the cluster says that this client may not read a topic, or may not write it although it is to. A missing topic passes. */
    public void requireAccess(String topic, boolean writes) {
        if (partitions(topic).isEmpty()) {
            return;
        }
        Set<AclOperation> allowed = await(Objects.requireNonNull(admin.describeTopics(
                                List.of(topic), new DescribeTopicsOptions().includeAuthorizedOperations(true))
                        .topicNameValues()
                        .get(topic)))
                .authorizedOperations();
        // A broker that does not say gives null or nothing, although this client may at least describe the topic.
        for (AclOperation needed :
                writes ? List.of(AclOperation.READ, AclOperation.WRITE) : List.of(AclOperation.READ)) {
            if (allowed != null
                    && !allowed.isEmpty()
                    && !allowed.contains(needed)
                    && !allowed.contains(AclOperation.ALL)) {
                throw Permissions.refusal("cannot use topic \"" + topic + "\"", needed + " on it");
            }
        }
    }

    /** Gives a topic this many partitions, unless it has them, and returns once the cluster knows of them. */
    public void grow(String topic, int count) {
        if (partitions(topic).size() >= count) {
            return;
        }
        try {
            await(admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(count)))
                    .all());
        } catch (AuthorizationException e) {
            throw Permissions.refusal("cannot add partitions to topic \"" + topic + "\"", "ALTER on it");
        }
        awaitPartitions(topic, count);
    }

    private List<TopicPartition> awaitPartitions(String topic, int count) {
        long deadline = System.nanoTime() + Duration.ofMillis(BUSY_MILLIS).toNanos();
        List<TopicPartition> partitions = partitions(topic);
        while (partitions.size() < count) {
            if (System.nanoTime() - deadline > 0) {
                throw Failure.of("the new partitions of topic \"" + topic + "\" have not appeared");
            }
            LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
            partitions = partitions(topic);
        }
        return partitions;
    }

    /** Returns a topic's settings, or Kafka's defaults if it does not exist or we may not ask. */
    public TopicSettings settings(String topic) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        try {
            return new TopicSettings(await(Objects.requireNonNull(
                    admin.describeConfigs(List.of(resource)).values().get(resource))));
        } catch (AuthorizationException | UnknownTopicOrPartitionException e) {
            return TopicSettings.UNKNOWN;
        }
    }

    /** Returns the offset after the last record of each of a topic's partitions, committed or not. */
    public Map<TopicPartition, Long> endOffsets(String topic) {
        return offsets(partitions(topic), OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
    }

    /** Returns how far the service has come in each of a topic's partitions, whether or not it is running. */
    public List<Backlog> backlogs(String topic) {
        List<TopicPartition> partitions = partitions(topic);
        Map<TopicPartition, Long> starts = offsets(partitions, OffsetSpec.earliest(), IsolationLevel.READ_COMMITTED);
        Map<TopicPartition, Long> ends = offsets(partitions, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
        Map<TopicPartition, OffsetAndMetadata> committed = committed();
        return partitions.stream()
                .map(partition -> {
                    OffsetAndMetadata commit = committed.get(partition);
                    long done = commit == null ? 0 : commit.offset();
                    long next = Math.max(done, starts.getOrDefault(partition, 0L));
                    return new Backlog(partition, done, Math.max(0, ends.getOrDefault(partition, 0L) - next));
                })
                .toList();
    }

    /** Deletes the records of a topic that the service has committed its work on. */
    public void deleteCommitted(String topic) {
        Map<TopicPartition, RecordsToDelete> done = new HashMap<>();
        committed().forEach((partition, commit) -> {
            if (commit != null && partition.topic().equals(topic)) {
                done.put(partition, RecordsToDelete.beforeOffset(commit.offset()));
            }
        });
        await(admin.deleteRecords(done).all());
    }

    Map<TopicPartition, OffsetAndMetadata> committed() {
        return await(admin.listConsumerGroupOffsets(config.get(ServiceSettings.APPLICATION_ID))
                .partitionsToOffsetAndMetadata());
    }

    private Map<TopicPartition, Long> offsets(List<TopicPartition> partitions, OffsetSpec which, IsolationLevel level) {
        Map<TopicPartition, OffsetSpec> wanted =
                partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> which));
        return await(admin.listOffsets(wanted, new ListOffsetsOptions(level)).all()).entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, end -> end.getValue().offset()));
    }

    /** Says whether the service has committed its work on every record before these offsets. */
    public boolean hasJudged(Map<TopicPartition, Long> ends) {
        Map<TopicPartition, OffsetAndMetadata> committed = committed();
        return ends.entrySet().stream()
                .allMatch(end -> Optional.ofNullable(committed.get(end.getKey()))
                                .map(OffsetAndMetadata::offset)
                                .orElse(0L)
                        >= end.getValue());
    }

    /**
     * Returns the defaults of every producer, which let the largest allowed record through. One request is sent at a
     * time: with more, a second batch can overtake a first that came too early for a new partition, which then never
     * gets in (KAFKA-15591).
     */
    public Map<String, Object> producerDefaults() {
        return Map.ofEntries(
                Map.entry("max.request.size", config.maxMessageBytes()),
                Map.entry("buffer.memory", 2L * Math.max(16 << 20, config.maxMessageBytes())),
                Map.entry("batch.size", 128 << 10),
                Map.entry("max.in.flight.requests.per.connection", 1));
    }

    public Producer<byte[], byte[]> producer() {
        return create(() -> new KafkaProducer<>(
                properties("producer.", producerDefaults()), new ByteArraySerializer(), new ByteArraySerializer()));
    }

    /** Returns a producer for one long transaction, which it has begun. The longest that brokers allow by default is 15 minutes. */
    public Producer<byte[], byte[]> transaction(String id) {
        Map<String, Object> defaults = new HashMap<>(producerDefaults());
        defaults.put("transactional.id", id);
        defaults.put("transaction.timeout.ms", (int) LONGEST_TRANSACTION.toMillis());
        Producer<byte[], byte[]> producer = create(() -> new KafkaProducer<>(
                properties("producer.", defaults), new ByteArraySerializer(), new ByteArraySerializer()));
        try {
            producer.initTransactions();
            producer.beginTransaction();
            return producer;
        } catch (KafkaException e) {
            producer.close(Duration.ZERO);
            throw e;
        }
    }

    /** Returns a consumer of committed records that belongs to no group, and so leaves no trace in the cluster. */
    public Consumer<byte[], byte[]> consumer() {
        return consumer("earliest");
    }

    /** As {@link #consumer()}, but it throws where that would pass over deleted records in silence. */
    public Consumer<byte[], byte[]> strictConsumer() {
        return consumer("none");
    }

    private Consumer<byte[], byte[]> consumer(String offsetReset) {
        Map<String, Object> properties = properties("consumer.", Map.of("fetch.max.wait.ms", 100));
        properties.keySet().removeIf(name -> name.startsWith("group."));
        properties.put("isolation.level", "read_committed");
        properties.put("enable.auto.commit", false);
        properties.put("allow.auto.create.topics", false);
        properties.put("auto.offset.reset", offsetReset);
        return create(() -> new BoundedConsumer(properties));
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private Failure unreachable(KafkaException error, Duration waited) {
        if (error instanceof TimeoutException) {
            return Failure.of("no Kafka broker answered at " + address + " within " + waited.toSeconds() + " s; "
                    + (config.get(ServiceSettings.BOOTSTRAP_SERVER).isPresent()
                            ? "check that it runs, and that kafka.security.protocol is its listener's"
                            : "start one (slabwatch run), or name yours with --bootstrap-server"));
        }
        if (error instanceof SaslAuthenticationException) {
            return Failure.of(
                    "Kafka at " + address + " refused the login (check the user name and password in sasl.jaas.config)",
                    error);
        }
        if (error instanceof SslAuthenticationException) {
            return Failure.of(
                    "TLS with Kafka at " + address + " failed (check the trust store, and the name in its certificate)",
                    error);
        }
        return Failure.of("cannot connect to Kafka at " + address, error);
    }

    /** As in Streams, a property with the client's prefix wins over the same one without. */
    private Map<String, Object> properties(String prefix, Map<String, Object> defaults) {
        Map<String, Object> properties = new HashMap<>(defaults);
        properties.putAll(config.kafka());
        config.kafka().forEach((name, value) -> {
            if (name.startsWith(prefix)) {
                properties.put(name.substring(prefix.length()), value);
            }
        });
        properties.put("bootstrap.servers", address);
        return properties;
    }

    private <T> T create(Supplier<T> client) {
        try {
            return client.get();
        } catch (ConfigException e) {
            throw Failure.badInput("a kafka property is wrong: " + e.getMessage());
        } catch (KafkaException e) {
            throw Failure.of("cannot connect to Kafka at " + address, e);
        }
    }

    /** Says whether an error, or any of its causes, is that Kafka did not answer in time. */
    public static boolean isTimeout(@Nullable Throwable error) {
        return error != null && (error instanceof TimeoutException || isTimeout(error.getCause()));
    }

    static <T> T await(KafkaFuture<T> answer) {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }
}
