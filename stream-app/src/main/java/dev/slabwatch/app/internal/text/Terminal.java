package dev.slabwatch.app.internal.text;

import dev.slabwatch.model.data.Numerals;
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
        return Numerals.of(value);
    }

    /** Returns "1 slab" or "2 slabs". */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
