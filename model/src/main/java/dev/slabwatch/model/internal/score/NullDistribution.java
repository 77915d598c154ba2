package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.algebra.Tails;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The distribution that a statistic would have if every z were Gaussian noise. It is that of the {@code order}-th
 * largest of {@code count} independent figures. With probability {@code share} a figure is {@code mean} × χ² / {@code
 * freedom}, and otherwise it is 0.
 *
 * <p>A stream's own history gives a statistic's median and spread. This distribution adds only the shape of the far
 * tail, which no history is long enough to show.
 */
record NullDistribution(long count, int order, double freedom, double mean, double share) {
    /**
     * The quantile that, with the median, measures a statistic's spread. It is one standard deviation out for a normal.
     */
    static final double UPPER = 0.8413;

    private static final double STEP = 0.5;
    private static final int STEPS = 14;
    private static final Map<NullDistribution, Table> TABLES = new ConcurrentHashMap<>();

    /** Returns the distribution of the mean of this many independent z². */
    static NullDistribution meanSquare(double freedom) {
        return new NullDistribution(1, 1, freedom, 1, 1);
    }

    /** Returns the distribution of the largest z² among those of this many independent z that are positive. */
    static NullDistribution largestRise(long count) {
        return new NullDistribution(count, 1, 1, 1, 0.5);
    }

    /** Returns the logarithm on which statistics are compared. The offset keeps it finite for a statistic of 0. */
    static double log(double statistic) {
        return Math.log(statistic + ScoreTuning.LOG_OFFSET);
    }

    /** Says whether one place alone can raise the statistic. */
    boolean isWorstOfMany() {
        return count > 1 && order == 1;
    }

    /** The statistic's logarithm at the quantiles that match a normal z of 0, 0.5, 1 and so on. */
    @SuppressWarnings("ArrayRecordComponent")
    record Table(double[] logs) {
        double median() {
            return logs[0];
        }

        double spread() {
            return logs[2] - logs[0];
        }

        /**
         * Takes a statistic, as a number of spreads above its median, and returns the normal z that noise exceeds as
         * rarely.
         */
        double score(double spreads) {
            double log = median() + spreads * spread();
            int step = 0;
            while (step < STEPS - 1 && logs[step + 1] < log) {
                step++;
            }
            return STEP * (step + (log - logs[step]) / (logs[step + 1] - logs[step]));
        }
    }

    Table table() {
        Table known = TABLES.get(this);
        if (known != null) {
            return known;
        }
        if (TABLES.size() > 4096) {
            TABLES.clear();
        }
        return TABLES.computeIfAbsent(this, NullDistribution::tabulate);
    }

    private Table tabulate() {
        double[] table = new double[STEPS + 1];
        Arrays.setAll(table, step -> log(Tails.invert(this::tail, Tails.normal(STEP * step), 1000)));
        return new Table(table);
    }

    private double tail(double statistic) {
        return Tails.atLeast(order, count, share * Tails.chiSquared(statistic / mean * freedom, freedom));
    }
}
