package dev.slabwatch.schemas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Runs;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Verdict;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/** Reads a verdict's JSON. */
final class VerdictReader {
    private static final ObjectMapper JSON = new ObjectMapper();

    private VerdictReader() {}

    static VerdictRecord read(byte[] bytes) {
        try {
            JsonNode json = JSON.readTree(bytes);
            if (json.path("version").asInt() != VerdictCodec.VERSION) {
                throw new IllegalArgumentException("it is not a verdict of version " + VerdictCodec.VERSION);
            }
            return new VerdictRecord(
                    json.required("stream").asText(),
                    verdict(json),
                    json.optional("source").map(VerdictReader::source),
                    json.path("outlierCount").asLong());
        } catch (IOException | DateTimeException | ArithmeticException e) {
            throw new IllegalArgumentException("it is not a verdict's JSON", e);
        }
    }

    private static Verdict verdict(JsonNode json) {
        Set<Verdict.Note> notes = EnumSet.allOf(Verdict.Note.class);
        notes.removeIf(note -> !json.path(VerdictCodec.field(note)).asBoolean());
        return new Verdict(
                json.required("seq").asLong(),
                Instant.parse(json.required("time").asText()).toEpochMilli(),
                json.optional("id").map(JsonNode::asText),
                constant(Verdict.Status.class, json.required("status")),
                Shape.of(json.path("shape")
                        .valueStream()
                        .mapToInt(JsonNode::asInt)
                        .toArray()),
                json.has("score") ? Optional.of(finding(json)) : Optional.empty(),
                json.has("incident") ? OptionalLong.of(json.get("incident").asLong()) : OptionalLong.empty(),
                notes);
    }

    private static Finding finding(JsonNode json) {
        return new Finding(
                json.required("weight").asDouble(),
                json.required("score").asDouble(),
                json.required("threshold").asDouble(),
                json.path("reasons").valueStream().map(VerdictReader::reason).toList(),
                json.path("outliers").valueStream().map(VerdictReader::outlier).toList(),
                Runs.ofPairs(json.path("outlierRuns")
                        .valueStream()
                        .mapToLong(JsonNode::asLong)
                        .toArray()));
    }

    private static Finding.Reason reason(JsonNode json) {
        return new Finding.Reason(
                constant(Finding.Kind.class, json.required("kind")),
                json.has("index") ? OptionalInt.of(json.get("index").asInt()) : OptionalInt.empty(),
                index(json.path("cell")),
                json.optional("name").map(JsonNode::asText),
                constant(Finding.Direction.class, json.required("direction")),
                json.required("value").asDouble(),
                json.required("expected").asDouble(),
                json.required("score").asDouble(),
                how(json));
    }

    /** A later release may know more ways to be off, and those are left out. */
    private static Optional<Finding.How> how(JsonNode reason) {
        return Stream.of(Finding.How.values())
                .filter(how -> how.label().equals(reason.path("how").asText()))
                .findFirst();
    }

    /** An earlier release wrote no band, which an outlier tells by having both ends at its expected value. */
    private static Finding.Outlier outlier(JsonNode json) {
        double expected = json.required("expected").asDouble();
        return new Finding.Outlier(
                index(json.required("index")),
                json.path("names").valueStream().map(JsonNode::asText).toList(),
                json.required("value").asDouble(),
                expected,
                json.required("z").asDouble(),
                json.path("lower").asDouble(expected),
                json.path("upper").asDouble(expected));
    }

    private static VerdictRecord.Source source(JsonNode json) {
        return new VerdictRecord.Source(
                json.required("topic").asText(),
                json.required("partition").asInt(),
                json.required("offset").asLong());
    }

    private static List<Integer> index(JsonNode json) {
        return json.valueStream().map(JsonNode::asInt).toList();
    }

    private static <E extends Enum<E>> E constant(Class<E> type, JsonNode label) {
        return Enum.valueOf(type, label.asText().toUpperCase(Locale.ROOT));
    }
}
