package dev.slabwatch.app.internal.input.intervals;

import dev.slabwatch.app.internal.config.Aggregate;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * What one measure of a cell has gathered in one interval. Sums are exact, so the order of the values cannot change the result.
 *
 * @param count the number of values. It is 0 if the cell was reported as missing, which only {@link Aggregate#LAST}
 *     allows.
 * @param amount the sum of the values, or the one value that the aggregate picks
 * @param time the time of the latest value
 */
record Total(long count, BigDecimal amount, long time) {

    /** Returns the total of one value, which is finite or NaN. */
    static Total of(double value, long time) {
        if (Double.isNaN(value)) {
            return new Total(0, BigDecimal.ZERO, time);
        }
        return new Total(1, value == (int) value ? BigDecimal.valueOf((int) value) : BigDecimal.valueOf(value), time);
    }

    /** Adds a total that came after this one. Of two values with the same time, it has the last. */
    Total plus(Total other, Aggregate aggregate) {
        return switch (aggregate) {
            case SUM, COUNT, MEAN -> with(other, amount.add(other.amount));
            case MAX -> with(other, amount.max(other.amount));
            case MIN -> with(other, amount.min(other.amount));
            case LAST -> other.time >= time ? other : this;
        };
    }

    double value(Aggregate aggregate) {
        return switch (aggregate) {
            case COUNT -> (double) count;
            case SUM, MAX, MIN, LAST -> count == 0 ? Double.NaN : amount.doubleValue();
            case MEAN ->
                amount.divide(BigDecimal.valueOf(count), MathContext.DECIMAL128).doubleValue();
        };
    }

    private Total with(Total other, BigDecimal both) {
        return new Total(count + other.count, both, Math.max(time, other.time));
    }
}
