package dev.slabwatch.schemas;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Symptom;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Turns an incident into one line of JSON, and back without loss. Thread-safe. */
public final class IncidentCodec {
    private static final int VERSION = 1;
    private static final ObjectMapper JSON = new ObjectMapper();

    private IncidentCodec() {}

    /** Returns the key under which the incidents topic has an incident. Its start tells apart the lives of a stream that was reset. */
    public static byte[] key(IncidentRecord record) {
        return bytes(JSON.createObjectNode()
                .put("stream", record.stream())
                .put("start", time(record.incident().first()))
                .put("incident", record.incident().id()));
    }

    public static byte[] encode(IncidentRecord record) {
        Incident incident = record.incident();
        ObjectNode json = JSON.createObjectNode()
                .put("version", VERSION)
                .put("stream", record.stream())
                .put("incident", incident.id())
                .put("state", incident.isOpen() ? "open" : "ended");
        incident.ending().ifPresent(ending -> json.put("ending", ending.label()));
        json.put("start", time(incident.first()));
        incident.ending().ifPresent(ending -> json.put("end", time(incident.last())));
        json.put("lastTime", time(incident.last()))
                .put("firstSeq", incident.first().seq())
                .put("lastSeq", incident.last().seq())
                .put("alerts", incident.alerts())
                .put("peakScore", incident.peakScore());
        if (incident.adapted()) {
            json.put("adapted", true);
        }
        incident.axisNames().forEach(json.putArray("axisNames")::add);
        new TreeMap<>(incident.labels()).forEach(json.putObject("labels")::put);
        ArrayNode suspects = json.put("headline", incident.headline()).putArray("suspects");
        incident.suspects().forEach(suspect -> write(suspect, suspects.addObject()));
        return bytes(json);
    }

    /** Reads what {@link #encode} wrote, or throws {@link IllegalArgumentException}. Unknown fields are ignored. */
    public static IncidentRecord decode(byte[] bytes) {
        try {
            JsonNode json = JSON.readTree(bytes);
            if (json.path("version").asInt() != VERSION) {
                throw new IllegalArgumentException("it is not an incident of version " + VERSION);
            }
            Map<String, String> labels = new TreeMap<>();
            json.path("labels").forEachEntry((name, value) -> labels.put(name, value.asText()));
            return new IncidentRecord(
                    json.required("stream").asText(),
                    new Incident(
                            json.required("incident").asLong(),
                            moment(json, "firstSeq", "start"),
                            moment(json, "lastSeq", "lastTime"),
                            json.required("alerts").asLong(),
                            json.required("peakScore").asDouble(),
                            ending(json),
                            json.path("adapted").asBoolean(),
                            texts(json.path("axisNames")),
                            labels,
                            json.required("headline").asText(),
                            json.path("suspects")
                                    .valueStream()
                                    .map(IncidentCodec::suspect)
                                    .toList()));
        } catch (IOException | DateTimeException | ArithmeticException e) {
            throw new IllegalArgumentException("it is not an incident's JSON", e);
        }
    }

    private static void write(Incident.Suspect suspect, ObjectNode json) {
        Symptom symptom = suspect.symptom();
        symptom.names().forEach(json.put("place", suspect.place()).putArray("names")::add);
        symptom.index().forEach(json.putArray("index")::add);
        json.put("since", time(suspect.since())).put("value", symptom.value()).put("expected", symptom.expected());
        json.put(
                "change",
                symptom.change().isPresent() ? Double.valueOf(symptom.change().getAsDouble()) : null);
        if (!symptom.unit().isEmpty()) {
            json.put("unit", symptom.unit());
        }
        if (symptom.form() != Symptom.Form.LEVEL) {
            json.put("how", symptom.form().label());
        }
        json.put("firstSeq", suspect.since().seq())
                .put("lastSeq", suspect.lastSeq())
                .put("score", suspect.score())
                .put("atFault", suspect.atFault());
        suspect.ending().ifPresent(ending -> json.put("ending", ending.label()));
        suspect.level().ifPresent(level -> json.put("level", level));
    }

    private static Incident.Suspect suspect(JsonNode json) {
        return new Incident.Suspect(
                json.required("place").asText(),
                new Symptom(
                        texts(json.path("names")),
                        json.path("index").valueStream().map(JsonNode::asInt).toList(),
                        json.required("value").asDouble(),
                        json.required("expected").asDouble(),
                        json.path("unit").asText(),
                        constant(Symptom.Form.values(), json.path("how"))),
                moment(json, "firstSeq", "since"),
                json.required("lastSeq").asLong(),
                json.required("score").asDouble(),
                json.path("atFault").asBoolean(),
                ending(json),
                json.has("level") ? OptionalDouble.of(json.get("level").asDouble()) : OptionalDouble.empty());
    }

    private static Optional<Incident.Ending> ending(JsonNode json) {
        return json.optional("ending").map(label -> constant(Incident.Ending.values(), label));
    }

    /** A later release may know more constants, and each of those is read as the first, which is the plainest. */
    private static <E extends Enum<E>> E constant(E[] constants, JsonNode label) {
        return Stream.of(constants)
                .filter(constant -> constant.name().equalsIgnoreCase(label.asText()))
                .findFirst()
                .orElse(constants[0]);
    }

    private static Incident.Moment moment(JsonNode json, String seq, String time) {
        return new Incident.Moment(
                json.required(seq).asLong(),
                Instant.parse(json.required(time).asText()).toEpochMilli());
    }

    private static List<String> texts(JsonNode list) {
        return list.valueStream().map(JsonNode::asText).toList();
    }

    private static String time(Incident.Moment moment) {
        return Instant.ofEpochMilli(moment.time()).toString();
    }

    private static byte[] bytes(JsonNode json) {
        try {
            return JSON.writeValueAsBytes(json);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }
}
