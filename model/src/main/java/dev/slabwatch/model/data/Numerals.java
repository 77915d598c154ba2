package dev.slabwatch.model.data;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Writes numbers as a person would say them. */
public final class Numerals {
    private static final int DIGITS = 3;
    private static final int MOST_DIGITS = 17;

    private Numerals() {}

    /** Returns three significant digits, or all the whole ones. */
    public static String of(double value) {
        return of(value, DIGITS);
    }

    /** As {@link #of(double)}, with as many more digits as it takes to differ from {@code other}. */
    public static String beside(double value, double other) {
        int digits = DIGITS;
        while (digits < MOST_DIGITS && value != other && of(value, digits).equals(of(other, digits))) {
            digits++;
        }
        return of(value, digits);
    }

    private static String of(double value, int digits) {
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
