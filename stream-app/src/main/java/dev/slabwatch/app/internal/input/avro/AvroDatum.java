package dev.slabwatch.app.internal.input.avro;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/**
 * Reads one Avro value as the JSON that says the same: a union is its branch, a time is ISO 8601 text, and bytes are
 * Base64. Avro's generic reader is not used, because it allocates whatever length a damaged record claims.
 */
final class AvroDatum {
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
    private static final int MOST_VALUES = 1_000_000;
    private static final int DEEPEST = 200;

    /** Debezium writes a date as a plain number of days, with this name beside it. */
    private static final String DEBEZIUM_DATE = "io.debezium.time.Date";

    /** Debezium writes a number of no fixed scale as a record of this name. */
    private static final String DEBEZIUM_DECIMAL = "io.debezium.data.VariableScaleDecimal";

    private final BinaryDecoder in;
    private final int length;
    private int values;

    private AvroDatum(byte[] bytes, int start) {
        length = bytes.length - start;
        in = DecoderFactory.get().binaryDecoder(bytes, start, length, null);
    }

    /** Returns the value that fills these bytes from {@code start} on, or throws {@link RefusedSlabException}. */
    static JsonNode read(Schema schema, byte[] bytes, int start) {
        try {
            AvroDatum datum = new AvroDatum(bytes, start);
            JsonNode value = datum.value(schema, 0);
            if (!datum.in.isEnd()) {
                throw new IOException("bytes are left over");
            }
            return value;
        } catch (IOException
                | AvroRuntimeException
                | UnsupportedOperationException
                | IndexOutOfBoundsException
                | DateTimeException
                | ArithmeticException
                | NumberFormatException e) {
            throw malformed("the record does not follow its Avro schema " + schema.getFullName() + ": "
                    + Objects.requireNonNullElse(e.getMessage(), "it ends too soon"));
        }
    }

    private JsonNode value(Schema schema, int depth) throws IOException {
        if (++values > MOST_VALUES || depth > DEEPEST) {
            throw new IOException("it has too many values, or nests too deeply");
        }
        return switch (schema.getType()) {
            case NULL -> JSON.nullNode();
            case BOOLEAN -> JSON.booleanNode(in.readBoolean());
            case INT, LONG -> whole(schema, in.readLong());
            case FLOAT -> JSON.numberNode(in.readFloat());
            case DOUBLE -> JSON.numberNode(in.readDouble());
            case STRING -> JSON.textNode(new String(bytes(in.readLong()), UTF_8));
            case BYTES -> binary(schema, bytes(in.readLong()));
            case FIXED -> binary(schema, bytes(schema.getFixedSize()));
            case ENUM -> JSON.textNode(schema.getEnumSymbols().get(in.readEnum()));
            case UNION -> value(schema.getTypes().get(in.readIndex()), depth);
            case RECORD -> record(schema, depth + 1);
            case ARRAY -> array(schema.getElementType(), depth + 1);
            case MAP -> map(schema.getValueType(), depth + 1);
        };
    }

    private JsonNode record(Schema schema, int depth) throws IOException {
        ObjectNode record = JSON.objectNode();
        for (Schema.Field field : schema.getFields()) {
            record.set(field.name(), value(field.schema(), depth));
        }
        return schema.getFullName().equals(DEBEZIUM_DECIMAL)
                        && record.path("value").isBinary()
                ? DecimalNode.valueOf(new BigDecimal(
                        new BigInteger(record.path("value").binaryValue()),
                        record.path("scale").asInt()))
                : record;
    }

    private JsonNode array(Schema items, int depth) throws IOException {
        ArrayNode array = JSON.arrayNode();
        for (long block = in.readArrayStart(); block > 0; block = in.arrayNext()) {
            for (long n = 0; n < block; n++) {
                array.add(value(items, depth));
            }
        }
        return array;
    }

    private JsonNode map(Schema items, int depth) throws IOException {
        ObjectNode map = JSON.objectNode();
        for (long block = in.readMapStart(); block > 0; block = in.mapNext()) {
            for (long n = 0; n < block; n++) {
                map.set(new String(bytes(in.readLong()), UTF_8), value(items, depth));
            }
        }
        return map;
    }

    private byte[] bytes(long count) throws IOException {
        if (count < 0 || count > length) {
            throw new IOException("a field claims " + count + " bytes");
        }
        byte[] bytes = new byte[(int) count];
        in.readFixed(bytes);
        return bytes;
    }

    private static JsonNode binary(Schema schema, byte[] bytes) {
        return schema.getLogicalType() instanceof LogicalTypes.Decimal decimal
                ? DecimalNode.valueOf(new BigDecimal(new BigInteger(bytes), decimal.getScale()))
                : JSON.binaryNode(bytes);
    }

    private static JsonNode whole(Schema schema, long number) {
        LogicalType logical = schema.getLogicalType();
        String type = logical != null
                ? logical.getName()
                : DEBEZIUM_DATE.equals(schema.getProp("connect.name")) ? "date" : "";
        if (type.equals("date")) {
            return JSON.textNode(LocalDate.ofEpochDay(number).toString());
        }
        if (!type.contains("timestamp-")) {
            return ZonelessTime.markIf(schema.getProp("connect.name"), JSON.numberNode(number));
        }
        Instant time = Instant.EPOCH.plus(
                number,
                type.endsWith("millis")
                        ? ChronoUnit.MILLIS
                        : type.endsWith("micros") ? ChronoUnit.MICROS : ChronoUnit.NANOS);
        return JSON.textNode(
                type.startsWith("local-")
                        ? LocalDateTime.ofInstant(time, ZoneOffset.UTC).toString()
                        : time.toString());
    }
}
