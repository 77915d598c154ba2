package dev.slabwatch.app.internal.board;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Verdict;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;

/**
 * Where a stream has got to. Times are in milliseconds since 1970.
 *
 * @param status that of its last slab
 * @param heard when the service judged that slab
 * @param interval the usual time between its slabs, or 0 if that is not known
 */
public record StreamStatus(
        String stream, Verdict.Status status, long lastSeq, long lastTime, Shape shape, long heard, long interval) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Says whether the stream has had no slab for so long that an incident of it would have ended. */
    public boolean isSilent(long now) {
        return now - heard > Incident.longestSilence(interval);
    }

    /** Returns the value of its record in the status topic. It is written for every slab, so it is put together by hand. */
    byte[] encode() {
        return ("{\"status\":\"" + status.label() + "\",\"lastSeq\":" + lastSeq + ",\"lastTime\":" + lastTime
                        + ",\"shape\":"
                        + Arrays.toString(shape.lengths()) + ",\"heard\":" + heard + ",\"interval\":" + interval
                        + "}")
                .getBytes(UTF_8);
    }

    /** Reads what {@link #encode} wrote, or throws {@link IllegalArgumentException}. */
    static StreamStatus decode(String stream, byte[] value) {
        try {
            JsonNode json = JSON.readTree(value);
            return new StreamStatus(
                    stream,
                    Verdict.Status.valueOf(json.required("status").asText().toUpperCase(Locale.ROOT)),
                    json.required("lastSeq").asLong(),
                    json.required("lastTime").asLong(),
                    Shape.of(json.path("shape")
                            .valueStream()
                            .mapToInt(JsonNode::asInt)
                            .toArray()),
                    json.required("heard").asLong(),
                    json.path("interval").asLong());
        } catch (IOException e) {
            throw new IllegalArgumentException("it is not a stream's status", e);
        }
    }
}
