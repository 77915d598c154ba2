package dev.slabwatch.app.internal.input.intake;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.model.data.RefusedSlabException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.stream.Stream;

/**
 * The service's own request to forget a silent stream. It is void if the stream has had a slab since it was written,
 * as it has when the service was only behind. The service tells that by the seq, and a replay by the offset.
 *
 * @param at when it was written, in milliseconds since 1970
 * @param offset how far the service had then read the partition
 * @param lastSeq the seq of the stream's last slab up to there
 */
public record ForgetCommand(String stream, long at, int partition, long offset, long lastSeq) implements Arrival {

    public static final String NAME = "forget";

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int MOST_BYTES = 1 << 16;

    /** Reads the value of a record with the command header, or throws {@link RefusedSlabException}. */
    public static ForgetCommand parse(String stream, byte[] value) {
        try {
            JsonNode command = value.length > MOST_BYTES ? JSON.nullNode() : JSON.readTree(value);
            if (command.path("command").asText().equals(NAME)
                    && Stream.of("partition", "offset", "lastSeq")
                            .allMatch(field -> command.path(field).isIntegralNumber())) {
                return new ForgetCommand(
                        stream,
                        Instant.parse(command.path("at").asText()).toEpochMilli(),
                        command.path("partition").asInt(),
                        command.path("offset").asLong(),
                        command.path("lastSeq").asLong());
            }
        } catch (IOException | DateTimeException | ArithmeticException e) {
            throw unknown();
        }
        throw unknown();
    }

    public byte[] toJson() {
        return JSON.createObjectNode()
                .put("command", NAME)
                .put("stream", stream)
                .put("at", Instant.ofEpochMilli(at).toString())
                .put("partition", partition)
                .put("offset", offset)
                .put("lastSeq", lastSeq)
                .toString()
                .getBytes(StandardCharsets.UTF_8);
    }

    private static RefusedSlabException unknown() {
        return malformed(
                "the record has the header " + Order.HEADER + ", but is not a command that this release knows");
    }
}
