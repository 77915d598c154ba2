package dev.slabwatch.app.internal.input.events;

import dev.slabwatch.schemas.VerdictRecord;

/**
 * A record of the events topic, with all that its dead letter would need.
 *
 * @param headers in a form of the caller's choice; they are only handed back
 */
@SuppressWarnings("ArrayRecordComponent")
public record EventRecord(VerdictRecord.Source source, long timestamp, byte[] headers, byte[] value) {}
