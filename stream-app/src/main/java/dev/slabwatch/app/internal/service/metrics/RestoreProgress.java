package dev.slabwatch.app.internal.service.metrics;

import io.micrometer.core.instrument.Counter;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** Follows the reading of changelogs into the local stores. */
final class RestoreProgress implements StateRestoreListener {
    private record Span(long next, long end) {}

    private final Map<TopicPartition, Span> unread = new ConcurrentHashMap<>();
    private final Counter restored;

    RestoreProgress(Counter restored) {
        this.restored = restored;
    }

    long remaining() {
        return unread.values().stream()
                .mapToLong(span -> Math.max(0, span.end() - span.next()))
                .sum();
    }

    @Override
    public void onRestoreStart(TopicPartition changelog, String store, long start, long end) {
        unread.put(changelog, new Span(start, end));
    }

    @Override
    public void onBatchRestored(TopicPartition changelog, String store, long lastOffset, long records) {
        restored.increment((double) records);
        unread.computeIfPresent(changelog, (partition, span) -> new Span(lastOffset + 1, span.end()));
    }

    @Override
    public void onRestoreEnd(TopicPartition changelog, String store, long records) {
        unread.remove(changelog);
    }

    @Override
    public void onRestoreSuspended(TopicPartition changelog, String store, long records) {
        unread.remove(changelog);
    }
}
