package dev.slabwatch.app.internal.orders;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.config.Rules;
import java.time.DateTimeException;
import java.time.Instant;

/** The command that an instance writes when it has read other rules, at this time in milliseconds since 1970. */
public record Reload(long at, Rules before, Rules after) {
    public static final String NAME = "reload";

    /** Reads what {@link #toJson} wrote, or throws {@link IllegalArgumentException}. */
    public static Reload parse(JsonNode json) {
        try {
            return new Reload(
                    Instant.parse(json.path("at").asText()).toEpochMilli(),
                    Rules.fromJson(json.required("before")),
                    Rules.fromJson(json.required("after")));
        } catch (DateTimeException | ArithmeticException e) {
            throw new IllegalArgumentException("\"at\" is not a time", e);
        }
    }

    public ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("command", NAME)
                .put("at", Instant.ofEpochMilli(at).toString());
        json.set("before", before.toJson());
        json.set("after", after.toJson());
        return json;
    }
}
