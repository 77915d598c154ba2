package dev.slabwatch.app.internal.input.intervals;

import dev.slabwatch.app.internal.config.Aggregate;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * What one cell has gathered in one interval. Sums are exact, so the order of the values cannot change the result.
 *
 * @param amount the largest value for {@link Aggregate#MAX}, and otherwise the sum
 */
public record Total(long count, BigDecimal amount) {
    /** Returns the total of one finite value. */
    public static Total of(double value) {
        return new Total(1, value == (int) value ? BigDecimal.valueOf((int) value) : BigDecimal.valueOf(value));
    }

    public Total plus(Total other, Aggregate aggregate) {
        return new Total(
                count + other.count, aggregate == Aggregate.MAX ? amount.max(other.amount) : amount.add(other.amount));
    }

    public double value(Aggregate aggregate) {
        return switch (aggregate) {
            case COUNT -> (double) count;
            case SUM, MAX -> amount.doubleValue();
            case MEAN ->
                amount.divide(BigDecimal.valueOf(count), MathContext.DECIMAL128).doubleValue();
        };
    }
}
