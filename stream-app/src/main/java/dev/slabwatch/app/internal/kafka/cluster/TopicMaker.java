package dev.slabwatch.app.internal.kafka.cluster;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates topics that take the largest allowed record, or as large a one as the cluster's policy lets them. */
record TopicMaker(Admin admin, Config config) {
    private static final Logger LOG = LoggerFactory.getLogger(TopicMaker.class);

    /** The caps on a message that hosted clusters commonly have, largest first. */
    private static final List<Integer> COMMON_CAPS = List.of(8 << 20, 8_000_000, 2 << 20);

    private static final int SEGMENT_BYTES = 16 << 20;

    void create(String topic) {
        int wanted = config.maxMessageBytes();
        explainingFailure(
                topic,
                () -> attempt(topic, OptionalInt.of(wanted))
                        .ifPresent(refusal -> LOG.warn(
                                "the cluster refused a max.message.bytes of {} for topic \"{}\" ({}), so {} is in force, and a larger record cannot be sent to it",
                                wanted,
                                topic,
                                refusal.getMessage(),
                                createSmaller(topic, wanted).orElseThrow(() -> refusal))));
    }

    /**
     * Creates a topic of one partition that keeps each key's newest record for this long. Only closed segments are
     * compacted, so they are closed early. Where the cluster's policy forbids that, it is asked for less.
     */
    void createCompacted(String topic, Duration retention) {
        Map<String, String> plain = Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
        Map<String, String> bounded = Map.of(
                TopicConfig.CLEANUP_POLICY_CONFIG,
                TopicConfig.CLEANUP_POLICY_COMPACT + "," + TopicConfig.CLEANUP_POLICY_DELETE,
                TopicConfig.RETENTION_MS_CONFIG,
                Long.toString(retention.toMillis()));
        Map<String, String> prompt = new HashMap<>(bounded);
        prompt.put(TopicConfig.SEGMENT_BYTES_CONFIG, Integer.toString(SEGMENT_BYTES));
        explainingFailure(
                topic,
                () -> attempt(topic, 1, prompt)
                        .flatMap(refusal -> attempt(topic, 1, bounded))
                        .ifPresent(refusal -> {
                            if (attempt(topic, 1, plain).isPresent()) {
                                throw refusal;
                            }
                            LOG.warn(
                                    "the cluster refused a retention for topic \"{}\" ({}), so its old records are never deleted",
                                    topic,
                                    refusal.getMessage());
                        }));
    }

    private static void explainingFailure(String topic, Runnable creation) {
        try {
            creation.run();
        } catch (TopicAuthorizationException e) {
            throw Permissions.refusal("topic \"" + topic + "\" is missing and cannot be created", "CREATE on it");
        } catch (KafkaException e) {
            throw Failure.of("topic \"" + topic + "\" is missing and cannot be created", e);
        }
    }

    /** Returns the limit that the topic got, in words, or nothing if the cluster refuses it whatever its limit. */
    private Optional<String> createSmaller(String topic, int refused) {
        for (int cap : COMMON_CAPS) {
            if (cap < refused && attempt(topic, OptionalInt.of(cap)).isEmpty()) {
                return Optional.of("a limit of " + cap + " bytes");
            }
        }
        return attempt(topic, OptionalInt.empty()).isEmpty()
                ? Optional.of("the cluster's default limit")
                : Optional.empty();
    }

    /** Returns the cluster's objection to the topic's settings, if it has one. */
    private Optional<ApiException> attempt(String topic, OptionalInt messageBytes) {
        return attempt(
                topic,
                config.get(ServiceSettings.PARTITIONS),
                messageBytes.isPresent()
                        ? Map.of(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(messageBytes.getAsInt()))
                        : Map.of());
    }

    private Optional<ApiException> attempt(String topic, int partitions, Map<String, String> settings) {
        NewTopic wanted = new NewTopic(
                        topic,
                        Optional.of(partitions),
                        config.get(ServiceSettings.REPLICATION_FACTOR).map(Integer::shortValue))
                .configs(settings);
        try {
            Cluster.await(admin.createTopics(List.of(wanted)).all());
            return Optional.empty();
        } catch (TopicExistsException e) {
            return Optional.empty();
        } catch (PolicyViolationException | InvalidConfigurationException e) {
            return Optional.of(e);
        }
    }
}
