package dev.slabwatch.model.data;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/**
 * What is wrong with one cell, in the user's units. No number in it is NaN or infinite.
 *
 * @param names the cell's name on each axis; empty if the stream has no names
 * @param index its position on each axis, as a verdict gives it
 * @param value its value; 0 if it is missing
 * @param expected what it should have been; for a limit, the limit
 * @param unit empty if the slab gives none
 */
public record Symptom(List<String> names, List<Integer> index, double value, double expected, String unit, Form form) {

    /** What the value and the expected value say. */
    public enum Form {
        /** The cell is too high or too low. */
        LEVEL,
        /** The cell is a counter that grows too fast or too slowly. The numbers are its growth per slab. */
        GROWTH,
        /** It is beyond a hard limit. */
        LIMIT,
        MISSING,
        STUCK,
        DRIFTING,
        CALM;

        /** Returns the name used in records, such as {@code stuck}. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Returns the cell's names with commas between them, or else its index. */
    public String cell() {
        return cellName(names, index);
    }

    /** Returns what {@link #cell} gives for a cell with these names and this index. */
    public static String cellName(List<String> names, List<Integer> index) {
        return names.isEmpty() ? index.toString() : String.join(", ", names);
    }

    /** Returns the change as a share of the expected value, such as −0.9 for a fall to a tenth. There is none from 0. */
    public OptionalDouble change() {
        double change = (value - expected) / Math.abs(expected);
        return Double.isFinite(change) ? OptionalDouble.of(change) : OptionalDouble.empty();
    }
}
