package dev.slabwatch.app.internal.input.files.spelling;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;

import dev.slabwatch.model.data.RefusedSlabException;
import java.util.regex.Pattern;

/** A way to write numbers, named for its decimal mark. The other mark, a space or an apostrophe groups thousands. */
public enum Decimal {
    POINT('.', ','),
    COMMA(',', '.');

    private static final int MAX_LENGTH = 400;
    private static final int EXACT_DIGITS = 15;
    private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?(inf|infinity|∞)");

    private final char mark;
    private final Pattern grouped;

    Decimal(char mark, char thousands) {
        this.mark = mark;
        // Threes, or India's twos before a last three.
        this.grouped = Pattern.compile("[+-]?[1-9](\\d{0,2}([T ']\\d{3})+|\\d?(T\\d\\d)+T\\d{3})(M\\d*)?"
                .replace("T", "\\" + thousands)
                .replace("M", "\\" + mark));
    }

    /** Says whether a clean cell is a number in either way of writing. */
    public static boolean isNumber(String cell) {
        return !Double.isNaN(POINT.tryParse(cell)) || !Double.isNaN(COMMA.tryParse(cell));
    }

    /** Returns a clean cell's finite number, or NaN for a missing value, or throws {@link RefusedSlabException}. */
    public double parse(String cell) {
        double value = tryParse(cell);
        if (Double.isInfinite(value)
                || (Double.isNaN(value) && INFINITY.matcher(cell).matches())) {
            throw new RefusedSlabException(
                    RefusedSlabException.Kind.INFINITE,
                    CellText.quote(cell) + " is infinite; write NA or nothing for a missing value");
        }
        if (Double.isNaN(value) && !CellText.isMissing(cell)) {
            throw malformed(CellText.quote(cell) + " is not a number"
                    + (isNumber(cell)
                            ? " with the decimal " + CellText.fold(name()) + " that the file is read with (--decimal)"
                            : ""));
        }
        return value;
    }

    /** Returns NaN for whatever is not a number. */
    double tryParse(String cell) {
        if (cell.isEmpty() || cell.length() > MAX_LENGTH) {
            return Double.NaN;
        }
        double simple = ungrouped(cell);
        if (!Double.isNaN(simple)) {
            return simple;
        }
        String text = CellText.plain(cell);
        if (text.startsWith("(") && text.endsWith(")")) {
            text = "-" + text.substring(1, text.length() - 1);
        } else if (text.endsWith("-")) {
            text = "-" + text.substring(0, text.length() - 1);
        }
        return ungrouped(grouped.matcher(text).matches() ? text.replaceAll("[^-\\d" + mark + "]", "") : text);
    }

    private double ungrouped(String text) {
        long whole = 0;
        int digits = 0;
        for (int at = 0; at < text.length(); at++) {
            char next = text.charAt(at);
            if (next >= '0' && next <= '9') {
                whole = 10 * whole + (next - '0');
                digits++;
            } else if (next != mark && "+-eE".indexOf(next) < 0) {
                return Double.NaN;
            }
        }
        if (digits == 0) {
            return Double.NaN;
        }
        try {
            return digits == text.length() && digits <= EXACT_DIGITS
                    ? (double) whole
                    : Double.parseDouble(text.replace(mark, '.'));
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }
}
