package dev.slabwatch.app.internal.kafka.cluster;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** A Kafka cluster that has answered: its topics, and how far the service has come in them. */
public final class Cluster implements AutoCloseable {

    /** Kafka's own default for {@code default.api.timeout.ms}. */
    static final int API_TIMEOUT_MILLIS = 60_000;

    private final Config config;
    private final Clients clients;
    private final Admin admin;
    private final String id;

    /** Connects, and throws a {@link Failure} if no broker answers. */
    public Cluster(Config config) {
        this.config = config;
        this.clients = new Clients(config);
        this.admin = clients.admin();
        try {
            this.id = new Handshake(admin, clients, config).clusterId();
        } catch (Failure e) {
            close();
            throw e;
        }
    }

    public String address() {
        return clients.address();
    }

    /** Returns what makes producers and consumers for this cluster. */
    public Clients clients() {
        return clients;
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
        long deadline =
                System.nanoTime() + Duration.ofMillis(API_TIMEOUT_MILLIS).toNanos();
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

    @Override
    public void close() {
        admin.close(Duration.ZERO);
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
