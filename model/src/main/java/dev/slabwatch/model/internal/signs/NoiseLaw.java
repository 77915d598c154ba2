package dev.slabwatch.model.internal.signs;

import dev.slabwatch.model.internal.algebra.Tails;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * How a sign would be distributed if every z were Gaussian noise: the {@code order}-th largest of {@code count} figures,
 * each of which is, with chance {@code share}, {@code mean} times χ²/freedom, and otherwise 0.
 *
 * <p>A stream's own history gives a sign's middle and spread. This law gives only the shape of the far tail, which no
 * history is long enough to show.
 */
record NoiseLaw(long count, int order, double freedom, double mean, double share) {
    /** The quantile that, with the median, measures a sign's spread. It is one standard deviation out for a normal. */
    static final double UPPER = 0.8413;

    private static final double STEP = 0.5;
    private static final int STEPS = 14;
    private static final Map<NoiseLaw, double[]> TABLES = new ConcurrentHashMap<>();

    /** Signs are compared as logarithms. The offset keeps a sign of 0 finite. */
    static double log(double sign) {
        return Math.log(sign + 0.05);
    }

    /** Says whether one place alone can raise the sign. */
    boolean isWorstOfMany() {
        return count > 1 && order == 1;
    }

    double middle() {
        return table()[0];
    }

    double spread() {
        double[] table = table();
        return table[2] - table[0];
    }

    /** Takes a sign in spreads above its middle, and returns the normal z that noise exceeds as rarely. */
    double score(double spreads) {
        double[] table = table();
        double log = table[0] + spreads * (table[2] - table[0]);
        int step = 0;
        while (step < STEPS - 1 && table[step + 1] < log) {
            step++;
        }
        return STEP * (step + (log - table[step]) / (table[step + 1] - table[step]));
    }

    private double[] table() {
        if (TABLES.size() > 4096) {
            TABLES.clear();
        }
        return TABLES.computeIfAbsent(this, NoiseLaw::tabulate);
    }

    private double[] tabulate() {
        double[] table = new double[STEPS + 1];
        Arrays.setAll(table, step -> log(Tails.invert(this::tail, Tails.normal(STEP * step), 1000)));
        return table;
    }

    private double tail(double sign) {
        return Tails.atLeast(order, count, share * Tails.chiSquared(sign / mean * freedom, freedom));
    }
}
