package dev.slabwatch.app.internal.input.events;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.slabwatch.app.internal.input.avro.ZonelessTime;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.util.Base64;

/**
 * Kafka Connect's JSON converter wraps each value and key as {@code {"schema": …, "payload": …}}. This unwraps them.
 */
final class ConnectEnvelope {
    static final String PAYLOAD = "payload";

    /** Ends the message about a field that looks like one of Connect's decimals, which only its schema makes readable. */
    static final String DECIMAL_CURE =
            "; if it is a decimal from Kafka Connect, set Debezium's decimal.handling.mode to double, or the converter's schemas.enable to true";

    private ConnectEnvelope() {}

    static boolean wraps(JsonNode json) {
        return json.size() == 2
                && json.has(PAYLOAD)
                && (json.path("schema").isObject() || json.path("schema").isNull());
    }

    /** Returns the payload. Its decimals and dates, which Connect writes as Base64 and as days, are made readable. */
    static JsonNode unwrap(JsonNode envelope) {
        return readable(envelope.path(PAYLOAD), envelope.path("schema"));
    }

    private static JsonNode readable(JsonNode value, JsonNode schema) {
        try {
            return switch (schema.path("name").asText()) {
                case "org.apache.kafka.connect.data.Decimal" ->
                    value.isTextual() ? decimal(value, schema.path("parameters")) : value;
                case "io.debezium.data.VariableScaleDecimal" ->
                    value.isObject() ? decimal(value.path("value"), value) : value;
                case "org.apache.kafka.connect.data.Date", "io.debezium.time.Date" ->
                    value.isInt()
                            ? TextNode.valueOf(
                                    LocalDate.ofEpochDay(value.asInt()).toString())
                            : value;
                default ->
                    value instanceof ObjectNode struct
                            ? readableFields(struct, schema)
                            : ZonelessTime.markIf(schema.path("name").asText(), value);
            };
        } catch (IllegalArgumentException e) {
            // The field may be one that no setting names. If one does, its own error says what the field holds.
            return value;
        }
    }

    private static JsonNode readableFields(ObjectNode struct, JsonNode schema) {
        for (JsonNode field : schema.path("fields")) {
            String name = field.path("field").asText();
            if (struct.has(name)) {
                struct.set(name, readable(struct.path(name), field));
            }
        }
        return struct;
    }

    private static JsonNode decimal(JsonNode base64, JsonNode withScale) {
        return DecimalNode.valueOf(new BigDecimal(
                new BigInteger(Base64.getDecoder().decode(base64.asText())),
                withScale.path("scale").asInt()));
    }
}
