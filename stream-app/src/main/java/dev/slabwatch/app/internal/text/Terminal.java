package dev.slabwatch.app.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Makes text and numbers fit to print. */
public final class Terminal {
    private Terminal() {}

    /** Spells out the characters with which a user's text could move the cursor, fake a line or reorder one. */
    public static String escape(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints().forEach(point -> {
            switch (Character.getType(point)) {
                case Character.CONTROL,
                        Character.FORMAT,
                        Character.SURROGATE,
                        Character.LINE_SEPARATOR,
                        Character.PARAGRAPH_SEPARATOR -> safe.append(String.format(Locale.ROOT, "\\u%04x", point));
                default -> safe.appendCodePoint(point);
            }
        });
        return safe.toString();
    }

    /** Cuts a text to this many characters, and marks the cut. */
    public static String clip(String text, int longest) {
        return text.codePointCount(0, text.length()) <= longest
                ? text
                : text.substring(0, text.offsetByCodePoints(0, longest - 1)) + "…";
    }

    /** Returns three significant digits, or all the whole ones. */
    public static String number(double value) {
        return number(value, 3);
    }

    /** As {@link #number(double)}, with as many more digits as it takes to differ from {@code other}. */
    static String numberBeside(double value, double other) {
        int digits = 3;
        while (digits < 17 && value != other && number(value, digits).equals(number(other, digits))) {
            digits++;
        }
        return number(value, digits);
    }

    /** Returns "1 slab" or "2 slabs". */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    private static String number(double value, int digits) {
        double size = Math.abs(value);
        if (!(size < 1e15) || (size > 0 && size < 1e-6)) {
            return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
        }
        int whole = Long.toString((long) size).length();
        return BigDecimal.valueOf(value)
                .round(new MathContext(Math.max(digits, whole)))
                .stripTrailingZeros()
                .toPlainString();
    }
}
