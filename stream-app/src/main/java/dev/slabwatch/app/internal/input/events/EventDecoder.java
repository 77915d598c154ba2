package dev.slabwatch.app.internal.input.events;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;
import static dev.slabwatch.model.data.RefusedSlabException.overLimit;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.input.avro.Carrier;
import dev.slabwatch.app.internal.input.avro.SchemaId;
import dev.slabwatch.app.internal.input.avro.SchemaRegistry;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the bytes of an event or a key as fields: JSON, with or without Kafka Connect's envelope, or Avro. Thread-safe.
 *
 * @param registry where schemas are looked up; without one, JSON must follow the registry's prefix
 */
public record EventDecoder(Optional<SchemaRegistry> registry) implements AutoCloseable {

    /** A held event is one store entry, which must fit a broker's default message limit. */
    private static final int MAX_BYTES = 800_000;

    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS, DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    /** Returns the decoder for these settings. The other arguments are those of {@link SchemaRegistry}. */
    public static EventDecoder of(Config config, boolean forEver, Consumer<String> log) {
        return new EventDecoder(config.get(ServiceSettings.SCHEMA_REGISTRY_URL)
                .map(address -> new SchemaRegistry(address, config.connections(), forEver, log)));
    }

    /** Says whether a key or a value can be read without waiting. If not, its schema is now being looked up. */
    public boolean isReadyFor(byte @Nullable [] bytes, SchemaId.Part part, Carrier carrier) {
        return registry.isEmpty()
                || bytes == null
                || SchemaId.of(bytes, part, carrier).map(registry.get()::knows).orElse(true);
    }

    /** Says whether any record is waiting for its schema. */
    public boolean isWaiting() {
        return registry.filter(SchemaRegistry::isWaiting).isPresent();
    }

    @Override
    public void close() {
        registry.ifPresent(SchemaRegistry::close);
    }

    /** Returns an event's fields, or throws {@link RefusedSlabException}. */
    JsonNode event(EventRecord record) {
        long bytes = (long) record.value().length + record.headers().length;
        if (bytes > MAX_BYTES) {
            throw overLimit("the event and its headers have " + bytes + " bytes, but the limit is " + MAX_BYTES);
        }
        JsonNode event = decode(record.value(), SchemaId.of(record.value(), SchemaId.Part.VALUE, record.carrier()));
        if (!(event instanceof ObjectNode fields)) {
            throw malformed("the event is not a JSON object; send one object a record");
        }
        // The envelope's own two fields stay, for settings that name a field through them.
        return ConnectEnvelope.wraps(fields) && ConnectEnvelope.unwrap(fields) instanceof ObjectNode payload
                ? fields.setAll(payload)
                : fields;
    }

    /** Returns what a key holds, if it is Avro or in an envelope; or throws {@link RefusedSlabException}. */
    Optional<JsonNode> wrappedKey(byte[] key, Carrier carrier) {
        Optional<SchemaId> schema = registry.flatMap(any -> SchemaId.of(key, SchemaId.Part.KEY, carrier));
        if (schema.isPresent()) {
            return Optional.of(decode(key, schema));
        }
        return jsonObject(key).filter(ConnectEnvelope::wraps).map(ConnectEnvelope::unwrap);
    }

    /** Returns what a key holds, be it fields or plain text; or throws {@link RefusedSlabException}. */
    JsonNode key(byte[] key, Carrier carrier) {
        return wrappedKey(key, carrier)
                .or(() -> jsonObject(key))
                .orElseGet(() -> TextNode.valueOf(new String(key, UTF_8)));
    }

    private static Optional<JsonNode> jsonObject(byte[] key) {
        try {
            return key.length > 0 && key[0] == '{' ? Optional.of(JSON.readTree(key)) : Optional.empty();
        } catch (IOException | NumberFormatException e) {
            return Optional.empty();
        }
    }

    private JsonNode decode(byte[] bytes, Optional<SchemaId> schema) {
        Optional<JsonNode> avro = schema.flatMap(id -> registry.flatMap(schemas -> schemas.read(id, bytes)));
        int start = schema.map(SchemaId::start).orElse(0);
        try {
            return avro.isPresent() ? avro.get() : JSON.readTree(bytes, start, bytes.length - start);
        } catch (IOException | NumberFormatException e) {
            throw malformed("the event is not JSON: "
                    + (e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage())
                    + (schema.isPresent() && registry.isEmpty() ? "; if it is Avro, set schema-registry-url" : ""));
        }
    }
}
