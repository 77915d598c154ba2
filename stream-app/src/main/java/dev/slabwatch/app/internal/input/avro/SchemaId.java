package dev.slabwatch.app.internal.input.avro;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;

/**
 * The schema that a record's key or value names, and where its data start.
 *
 * @param subject the topic's usual subject, by which a registry with several contexts finds the one that the id is from
 */
public record SchemaId(Kind kind, String id, String subject, int start) {
    private static final int GUID_BYTES = 2 * Long.BYTES;

    /** The ways in which registries number their schemas. */
    public enum Kind {
        /** Confluent's id, which Apicurio calls the content id. */
        ID,
        GUID,
        /** Apicurio's number for one version of an artifact. */
        GLOBAL
    }

    /** The two parts of a record that can have a schema. */
    public enum Part {
        KEY,
        VALUE
    }

    /** Returns the schema that a header names, or else the one in front of the data. Plain JSON needs none, whatever a header says. */
    public static Optional<SchemaId> of(byte[] bytes, Part part, Carrier carrier) {
        if (bytes.length > 2 && bytes[0] == '{' && bytes[1] == '"' && bytes[bytes.length - 1] == '}') {
            return Optional.empty();
        }
        String name = part.name().toLowerCase(Locale.ROOT);
        String subject = carrier.topic() + "-" + name;
        return carrier.header()
                .apply("__" + name + "_schema_id")
                .flatMap(header -> prefix(header, subject, true))
                .map(found -> new SchemaId(found.kind, found.id, subject, 0))
                .or(() -> apicurio(carrier, name + ".globalId", Kind.GLOBAL, subject))
                .or(() -> apicurio(carrier, name + ".contentId", Kind.ID, subject))
                .or(() -> prefix(bytes, subject, false));
    }

    @Override
    public String toString() {
        return id;
    }

    /** After a zero comes an id of 4 bytes. Ids start at 1, so four more zeros are the start of one of Apicurio's 8 bytes. */
    private static Optional<SchemaId> prefix(byte[] bytes, String subject, boolean inHeader) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        if (inHeader && bytes.length > GUID_BYTES && in.get(0) == 1) {
            return Optional.of(new SchemaId(
                    Kind.GUID,
                    new UUID(in.getLong(1), in.getLong(1 + Long.BYTES)).toString(),
                    subject,
                    1 + GUID_BYTES));
        }
        if (bytes.length <= Integer.BYTES || in.get(0) != 0) {
            return Optional.empty();
        }
        // JSON that was framed with the id 0 has no zero next, which an id of under 16 million does.
        boolean wide = bytes.length > Long.BYTES && in.getInt(1) == 0 && in.get(1 + Integer.BYTES) == 0;
        return Optional.of(
                wide
                        ? new SchemaId(Kind.GLOBAL, Long.toString(in.getLong(1)), subject, 1 + Long.BYTES)
                        : new SchemaId(Kind.ID, Integer.toString(in.getInt(1)), subject, 1 + Integer.BYTES));
    }

    private static Optional<SchemaId> apicurio(Carrier carrier, String header, Kind kind, String subject) {
        return carrier.header()
                .apply("apicurio." + header)
                .filter(bytes -> bytes.length == Long.BYTES || bytes.length == Integer.BYTES)
                .map(bytes -> new SchemaId(kind, new BigInteger(bytes).toString(), subject, 0));
    }
}
