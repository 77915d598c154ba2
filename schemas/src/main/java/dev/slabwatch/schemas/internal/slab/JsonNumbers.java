package dev.slabwatch.schemas.internal.slab;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonTokenId;
import java.io.IOException;
import java.util.Arrays;
import java.util.Set;

/** A growing array of cell values, read from JSON tokens. */
final class JsonNumbers {
    private static final int DIGITS_PER_INT = 9;
    private static final Set<String> NON_FINITE = Set.of("NaN", "Infinity", "-Infinity");

    private final CellLimit limit;
    private double[] values = new double[256];
    private int count;

    JsonNumbers(CellLimit limit) {
        this.limit = limit;
    }

    /** Returns the current token as a cell's value. */
    static double value(JsonParser json) throws IOException {
        return switch (json.currentTokenId()) {
            case JsonTokenId.ID_NUMBER_INT ->
                json.getTextLength() <= DIGITS_PER_INT ? json.getIntValue() : json.getDoubleValue();
            case JsonTokenId.ID_NUMBER_FLOAT -> json.getDoubleValue();
            case JsonTokenId.ID_NULL -> Double.NaN;
            default -> {
                if (!isValue(json)) {
                    throw malformed("a cell must be a number or null, but " + path(json) + " is "
                            + SlabLabels.quote(json.getText()));
                }
                yield Double.parseDouble(json.getText());
            }
        };
    }

    /** Says whether the current token can be a cell's value. Some writers put the non-finite numbers in quotes. */
    static boolean isValue(JsonParser json) throws IOException {
        return json.currentToken().isNumeric()
                || json.hasTokenId(JsonTokenId.ID_NULL)
                || NON_FINITE.contains(json.getText());
    }

    /** Returns where the parser is, such as {@code /values/3/1}. */
    static String path(JsonParser json) {
        return json.getParsingContext().pathAsPointer().toString();
    }

    void add(double value) {
        limit.check(count + 1L);
        if (count == values.length) {
            values = Arrays.copyOf(values, (int) Math.min(2L * count, limit.cells()));
        }
        values[count++] = value;
    }

    int count() {
        return count;
    }

    double[] toArray() {
        return count == values.length ? values : Arrays.copyOf(values, count);
    }
}
