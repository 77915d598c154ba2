package dev.slabwatch.app.internal.input.events;

import com.fasterxml.jackson.databind.JsonNode;
import dev.slabwatch.app.internal.input.avro.ZonelessTime;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * Reads the times that Debezium takes from a column with no zone. It sends one as a number, counted as if the database's
 * clock showed UTC, so the number is off by the offset of the zone that the clock does show.
 */
final class DebeziumTimes {
    /** Zones differ from UTC by at least an hour, so a time this close to that of its change is in UTC. */
    private static final long NEAR = Duration.ofMinutes(15).toMillis();

    private DebeziumTimes() {}

    /**
     * Returns the moment that a field's time stands for, given its reading as UTC. A number from a row is taken to be on the
     * clocks of the zone, unless it agrees as it stands with the time of the change. A column that holds UTC, or a plain count
     * since 1970, does so in every new row.
     */
    static long resolve(long asUtc, String field, EventFields event, long timestamp, ZoneId zone) {
        JsonNode value = event.find(field);
        boolean untypedColumn = value.isIntegralNumber()
                && (field.startsWith("after.") || field.startsWith("before."))
                && !event.event().path("schema").isObject()
                && event.text("source.connector").isPresent();
        if (!(value instanceof ZonelessTime) && !untypedColumn) {
            return asUtc;
        }
        long changed = event.find("source.ts_ms").asLong(timestamp);
        return Math.abs(asUtc - changed) < NEAR
                ? asUtc
                : Instant.ofEpochMilli(asUtc)
                        .atZone(ZoneOffset.UTC)
                        .withZoneSameLocal(zone)
                        .toInstant()
                        .toEpochMilli();
    }
}
