package dev.slabwatch.app.internal.kafka.cluster;

import org.apache.kafka.common.TopicPartition;

/**
 * How far the service has come in a partition.
 *
 * @param committed the offset that it would resume from; 0 before its first commit
 * @param lag the offsets that are still to be read
 */
public record Backlog(TopicPartition partition, long committed, long lag) {}
