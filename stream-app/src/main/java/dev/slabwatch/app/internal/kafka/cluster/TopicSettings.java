package dev.slabwatch.app.internal.kafka.cluster;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.TopicConfig;

/**
 * A topic's settings as its broker reports them. Brokers that only speak Kafka's protocol may leave any of them out, and
 * then Kafka's default stands in.
 */
public record TopicSettings(Config reported) {
    static final TopicSettings UNKNOWN = new TopicSettings(new Config(List.of()));

    private static final int DEFAULT_MESSAGE_BYTES = 1 << 20;

    /** Returns how long a compacted topic keeps its tombstones. Redpanda reports −1 if it keeps them for ever. */
    public long tombstoneMillis() {
        long millis = get(TopicConfig.DELETE_RETENTION_MS_CONFIG)
                .map(Long::parseLong)
                .orElse(Duration.ofDays(1).toMillis());
        return millis < 0 ? Long.MAX_VALUE : millis;
    }

    /** Returns the largest message that the topic takes. */
    public int maxMessageBytes() {
        return get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG).map(Integer::parseInt).orElse(DEFAULT_MESSAGE_BYTES);
    }

    /** Says whether the topic is known to keep only each key's newest record. */
    public boolean isCompacted() {
        return get(TopicConfig.CLEANUP_POLICY_CONFIG).orElse("").contains(TopicConfig.CLEANUP_POLICY_COMPACT);
    }

    private Optional<String> get(String name) {
        return Optional.ofNullable(reported.get(name)).map(ConfigEntry::value);
    }
}
