package dev.slabwatch.app.internal.input.avro;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A number that Debezium's schema marks as a time with no zone. It counts since 1970 as if the clock that it was read from showed UTC. */
public final class ZonelessTime extends LongNode {
    private static final long serialVersionUID = 1;

    private static final Set<String> TYPES =
            Set.of("io.debezium.time.Timestamp", "io.debezium.time.MicroTimestamp", "io.debezium.time.NanoTimestamp");

    private ZonelessTime(long number) {
        super(number);
    }

    /** Returns a value, which is marked if it is a whole number and its type's name is one of those of such times. */
    public static JsonNode markIf(@Nullable String type, JsonNode value) {
        return type != null && TYPES.contains(type) && value.isIntegralNumber()
                ? new ZonelessTime(value.asLong())
                : value;
    }
}
