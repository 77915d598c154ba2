package dev.slabwatch.app.internal.input.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.orders.Reload;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.SlabCodec;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The one way in: turns a record's key, bytes and timestamp into a stream's slab, or says why not. Thread-safe. */
public final class Intake {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final SlabCodec codec;
    private final int maxRecordBytes;
    private final int maxNameBytes;

    public Intake(Config config) {
        codec = new SlabCodec(config.get(ServiceSettings.MAX_CELLS));
        maxRecordBytes = config.get(ServiceSettings.MAX_RECORD_BYTES);
        maxNameBytes = config.get(ServiceSettings.MAX_NAME_BYTES);
    }

    /** {@code isCommand} says whether the record has the header {@link Order#HEADER}. */
    public Arrival admit(byte @Nullable [] key, byte @Nullable [] value, long timestamp, boolean isCommand) {
        byte[] name = key == null ? new byte[0] : key;
        Optional<Arrival> command = isCommand && value != null ? command(value, timestamp) : Optional.empty();
        if (command.isPresent()) {
            return command.get();
        }
        Optional<Refusal> badKey = checkKey(name);
        if (badKey.isPresent()) {
            return badKey.get();
        }
        String stream = new String(name, UTF_8);
        if (value == null) {
            return new Arrival.Tombstone(stream);
        }
        try {
            return isCommand
                    ? ForgetCommand.parse(stream, value)
                    : new Arrival.Accepted(stream, decode(value), Math.max(0, timestamp));
        } catch (RefusedSlabException e) {
            return Refusal.of(stream, e);
        } catch (RuntimeException e) {
            return Refusal.internal(stream, e);
        }
    }

    /** Reads an operator's command or a reload, whose key does not matter. One without an id gets it from its bytes and its timestamp. */
    private Optional<Arrival> command(byte[] value, long timestamp) {
        try {
            JsonNode json = value.length > maxRecordBytes ? JSON.nullNode() : JSON.readTree(value);
            String name = json.path("command").asText();
            if (name.equals(Reload.NAME)) {
                return Optional.of(new Arrival.Reloaded(Reload.parse(json)));
            }
            return Stream.of(Order.Kind.values()).anyMatch(kind -> kind.label().equals(name))
                    ? Optional.of(
                            new Arrival.Ordered(Order.parse(json, UUID.nameUUIDFromBytes(value) + " " + timestamp)))
                    : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        } catch (IllegalArgumentException e) {
            return Optional.of(new Refusal(
                    Optional.empty(),
                    RefusedSlabException.Kind.MALFORMED.label(),
                    "the command is not valid: " + e.getMessage()));
        }
    }

    /** Says why this key is not a stream's name, if it is not. */
    public Optional<Refusal> checkKey(byte[] key) {
        if (key.length == 0) {
            return badKey(Refusal.NO_KEY, "the record has no key; set its key to the stream's name (kcat -k NAME)");
        }
        if (key.length > maxNameBytes) {
            return badKey(
                    RefusedSlabException.Kind.OVER_LIMIT.label(),
                    "the stream's name has " + key.length + " bytes, but max-name-bytes is " + maxNameBytes);
        }
        if (!Arrays.equals(key, new String(key, UTF_8).getBytes(UTF_8))) {
            return badKey(Refusal.BAD_KEY, "the key is not UTF-8 text; set it to the stream's name, as a string");
        }
        return Optional.empty();
    }

    /** Returns the slab in a record's value, or throws {@link RefusedSlabException}. */
    public Slab decode(byte[] value) {
        checkSize(value.length);
        return codec.decode(value);
    }

    /** Throws {@link RefusedSlabException} if a record's value may not have this many bytes. */
    public void checkSize(long bytes) {
        if (bytes > maxRecordBytes) {
            throw RefusedSlabException.overLimit(
                    "the record has " + bytes + " bytes, but max-record-bytes is " + maxRecordBytes);
        }
    }

    public int maxRecordBytes() {
        return maxRecordBytes;
    }

    private static Optional<Refusal> badKey(String reason, String message) {
        return Optional.of(new Refusal(Optional.empty(), reason, message));
    }
}
