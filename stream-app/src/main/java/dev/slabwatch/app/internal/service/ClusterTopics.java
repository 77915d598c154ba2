package dev.slabwatch.app.internal.service;

import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.service.state.InputTopics;
import dev.slabwatch.schemas.VerdictRecord;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;

/** Looks up the service's input topics in the cluster. */
final class ClusterTopics implements InputTopics {
    private final Cluster cluster;
    private final Map<String, String> ids = new ConcurrentHashMap<>();

    /** Looks these topics up at once, so that judging need not wait for the cluster later. */
    ClusterTopics(Cluster cluster, List<String> topics) {
        this.cluster = cluster;
        topics.forEach(this::id);
    }

    @Override
    public String id(String topic) {
        return ids.computeIfAbsent(topic, cluster::topicId);
    }

    @Override
    public boolean stillHas(String id, VerdictRecord.Source record) {
        ids.remove(record.topic());
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        return id(record.topic()).equals(id)
                && cluster.endOffsets(record.topic()).getOrDefault(partition, 0L) > record.offset();
    }
}
