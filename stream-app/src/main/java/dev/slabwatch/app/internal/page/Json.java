package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.text.Terminal;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;

/** Builds the page's documents. They are ASCII, so length is size, and have no {@code <} to end a script element. */
final class Json {
    private static final ObjectWriter WRITER = JsonMapper.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build()
            .writer()
            .with(JsonWriteFeature.ESCAPE_NON_ASCII);
    private static final ObjectMapper READER = new ObjectMapper();
    private static final int LONGEST_NAME = 300;

    /**
     * A double holds the powers of ten up to this exactly, and rounding by them is far faster than by
     * {@link BigDecimal}.
     */
    private static final int MOST_EXACT_DECIMALS = 22;

    private Json() {}

    static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    static String text(JsonNode document) {
        try {
            return WRITER.writeValueAsString(document).replace("<", "\\u003c");
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    static Optional<JsonNode> parse(String text) {
        try {
            return Optional.of(READER.readTree(text));
        } catch (JsonProcessingException e) {
            return Optional.empty();
        }
    }

    static String clip(String name) {
        return clip(name, LONGEST_NAME);
    }

    static String clip(String text, int longest) {
        return Terminal.clip(text, longest);
    }

    /** Rounds to significant digits. What is not finite becomes null. */
    static JsonNode number(double value, int digits) {
        if (!Double.isFinite(value)) {
            return NullNode.instance;
        }
        if (value == Math.rint(value) && Math.abs(value) < 1e9) {
            return IntNode.valueOf((int) value);
        }
        int decimals = digits - 1 - (int) Math.floor(Math.log10(Math.abs(value)));
        if (decimals >= 0 && decimals <= MOST_EXACT_DECIMALS) {
            double scale = Math.pow(10, decimals);
            return DoubleNode.valueOf(Math.rint(value * scale) / scale);
        }
        return DoubleNode.valueOf(
                new BigDecimal(value).round(new MathContext(digits)).doubleValue());
    }

    /** Rounds a value no further than lets its difference from another show. */
    static JsonNode beside(double value, double other) {
        double shared = Math.log10(Math.abs(value / (value - other)));
        return number(value, Double.isFinite(shared) ? (int) Math.max(4, Math.min(15, shared + 3)) : 6);
    }
}
