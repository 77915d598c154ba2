package dev.slabwatch.app.internal.kafka.cluster;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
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

    void create(String topic) {
        int wanted = config.maxMessageBytes();
        try {
            Optional<ApiException> refusal = attempt(topic, OptionalInt.of(wanted));
            if (refusal.isPresent()) {
                String limit = createSmaller(topic, wanted).orElseThrow(refusal::get);
                LOG.warn(
                        "the cluster refused a max.message.bytes of {} for topic \"{}\" ({}), so {} is in force, and a larger record cannot be sent to it",
                        wanted,
                        topic,
                        refusal.get().getMessage(),
                        limit);
            }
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
        NewTopic wanted = new NewTopic(
                topic,
                Optional.of(config.get(ServiceSettings.PARTITIONS)),
                config.get(ServiceSettings.REPLICATION_FACTOR).map(Integer::shortValue));
        messageBytes.ifPresent(
                bytes -> wanted.configs(Map.of(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(bytes))));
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
