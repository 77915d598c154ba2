package dev.slabwatch.app.internal.input.events;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.slabwatch.app.internal.config.Condition;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.EventSettings;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.config.StreamTemplate;
import dev.slabwatch.app.internal.input.avro.Carrier;
import dev.slabwatch.app.internal.input.intake.Intake;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.model.data.RefusedSlabException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the stream of each record on the events topic: from its fields if {@code event-stream} is set, or else from its
 * key.
 */
public final class StreamNamer {
    private static final String KEY = "key";

    /** Debezium's codes for a deleted row and a truncated table, neither of which has anything {@code after}. */
    private static final Set<String> REMOVALS = Set.of("d", "t");

    private final Config config;
    private final Optional<StreamTemplate> template;
    private final EventDecoder decoder;
    private final Intake intake;

    /** The condition of the streams that no pattern matches, which also decides on an event that has no stream. */
    private final Condition where;

    public StreamNamer(Config config, EventDecoder decoder) {
        this.config = config;
        this.template = config.get(ServiceSettings.EVENT_STREAM);
        this.decoder = decoder;
        this.intake = new Intake(config);
        this.where = config.generalEvents().get(EventSettings.WHERE).orElse(Condition.ALWAYS);
    }

    /** Says whether a template has a field that may be in the key. */
    public static boolean mayReadKeys(StreamTemplate template) {
        return template.fields().stream().anyMatch(StreamNamer::namesKey);
    }

    /** Takes a record's key, its topic and headers, and its event unless it is a tombstone. */
    public Route route(byte @Nullable [] key, Carrier carrier, Optional<EventRecord> event) {
        byte[] given = key == null ? new byte[0] : key;
        try {
            if (template.isPresent()) {
                return event.map(record -> byFields(template.get(), given, record))
                        .orElseGet(Route.Skipped::new);
            }
            byte[] name = decoder.wrappedKey(given, carrier)
                    .map(held -> nameIn(held).getBytes(UTF_8))
                    .orElse(given);
            return checked(name, event.isPresent() ? Route.ToStream::new : Route.Reset::new);
        } catch (RefusedSlabException e) {
            return new Route.Refused(new Refusal(Optional.empty(), e.kind().label(), String.valueOf(e.getMessage())));
        }
    }

    private Route byFields(StreamTemplate names, byte[] key, EventRecord record) {
        JsonNode event = decoder.event(record);
        if (ConnectEnvelope.wraps(event) && event.path(ConnectEnvelope.PAYLOAD).isNull()) {
            return new Route.Skipped();
        }
        boolean removal = REMOVALS.contains(event.path("op").asText()) && !event.hasNonNull("after");
        try {
            String stream = names.fill(field -> field(event, key, record.carrier(), field));
            if (stream.isEmpty()) {
                throw malformed("the fields that event-stream names are empty");
            }
            if (removal) {
                // A removal is counted only if it has all the fields that the stream's settings name.
                EventRules.of(config, stream, Integer.MAX_VALUE, decoder)
                        .reader()
                        .read(record);
            }
            return checked(stream.getBytes(UTF_8), Route.ToStream::new);
        } catch (RefusedSlabException e) {
            if (removal || !where.holdsFor(new EventFields(event))) {
                return new Route.Skipped();
            }
            throw e;
        }
    }

    /** The field {@code key} is the record's key, unless the event has such a field of its own. */
    private String field(JsonNode event, byte[] key, Carrier carrier, String field) {
        if (event.has(KEY) || event.has(field) || key.length == 0 || !namesKey(field)) {
            return new EventFields(event).required(field, "event-stream");
        }
        return field.equals(KEY)
                ? nameIn(decoder.key(key, carrier))
                : new EventFields(JsonNodeFactory.instance.objectNode().set(KEY, decoder.key(key, carrier)))
                        .required(field, "event-stream");
    }

    private static boolean namesKey(String field) {
        return field.equals(KEY) || field.startsWith(KEY + ".");
    }

    /** A key of several fields is named by their values, with commas between. */
    private static String nameIn(JsonNode key) {
        return key.isContainerNode()
                ? key.valueStream().map(StreamNamer::nameIn).collect(Collectors.joining(","))
                : key.asText("");
    }

    private Route checked(byte[] name, Function<String, Route> route) {
        return intake.checkKey(name)
                .<Route>map(Route.Refused::new)
                .orElseGet(() -> route.apply(new String(name, UTF_8)));
    }
}
