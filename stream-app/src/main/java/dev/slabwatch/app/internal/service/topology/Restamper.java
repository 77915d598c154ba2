package dev.slabwatch.app.internal.service.topology;

import java.time.Duration;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Gives each record a timestamp that any topic accepts and keeps. Verdicts, dead letters and changelog entries all
 * inherit the timestamp of the record that caused them. A broker refuses one that is hours ahead, and retention deletes
 * an old one at once.
 */
final class Restamper extends ContextualProcessor<byte[], byte[], byte[], Restamper.Sent> {
    /** A record that is at most this old keeps its own timestamp, so that its verdict shows when it was sent. */
    private static final Duration RECENT = Duration.ofMinutes(10);

    /** A record's value, with the timestamp that it was sent with. */
    @SuppressWarnings("ArrayRecordComponent")
    record Sent(byte @Nullable [] value, long timestamp) {}

    /** Returns the record as it was sent. */
    static Record<byte[], byte[]> original(Record<byte[], Sent> record) {
        return new Record<>(record.key(), record.value().value(), record.value().timestamp(), record.headers());
    }

    /** Returns the timestamp for whatever is written now because of a record with this one. */
    static long stamp(long timestamp, long now) {
        return timestamp <= now && timestamp >= now - RECENT.toMillis() ? timestamp : now;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        long stamp = stamp(record.timestamp(), context().currentSystemTimeMs());
        context()
                .forward(new Record<>(
                        record.key(), new Sent(record.value(), record.timestamp()), stamp, record.headers()));
    }
}
