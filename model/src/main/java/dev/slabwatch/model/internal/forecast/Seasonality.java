package dev.slabwatch.model.internal.forecast;

import java.util.function.IntUnaryOperator;

/** What a series does at a step, as far as that can be told from its values up to an origin. It is NaN if nothing can. */
interface Seasonality {

    double at(int step, int origin);

    /**
     * Returns the mean of a series at the same point of earlier cycles. Of four or more, the highest and the lowest are
     * left out, so that one holiday does not count.
     *
     * @param before gives the step one cycle before another
     * @param radius the number of steps on either side that are averaged in
     * @param most the number of cycles that are used
     */
    static Seasonality of(double[] series, IntUnaryOperator before, int radius, int most) {
        double[] smooth = radius == 0 ? series : smoothed(series, radius);
        return (step, origin) -> {
            double sum = 0;
            int count = 0;
            double lowest = Double.POSITIVE_INFINITY;
            double highest = Double.NEGATIVE_INFINITY;
            for (int earlier = before.applyAsInt(step), cycles = 0;
                    earlier >= 0 && cycles < most;
                    earlier = before.applyAsInt(earlier)) {
                if (earlier <= origin) {
                    // A smoothed value near the origin would have seen what comes after it.
                    double value = earlier + radius <= origin ? smooth[earlier] : series[earlier];
                    if (!Double.isNaN(value)) {
                        sum += value;
                        count++;
                        lowest = value < lowest ? value : lowest;
                        highest = value > highest ? value : highest;
                    }
                    cycles++;
                }
            }
            return count > 3 ? (sum - lowest - highest) / (count - 2) : sum / count;
        };
    }

    /** Returns this pattern, with another in its place wherever it is not known. */
    default Seasonality or(Seasonality other) {
        return (step, origin) -> {
            double own = at(step, origin);
            return Double.isNaN(own) ? other.at(step, origin) : own;
        };
    }

    /**
     * Returns the lag at which a series best repeats itself, or 0 if it does at none. That is the deepest dip in the mean
     * size of its changes over each lag, measured against the highest at any shorter lag.
     */
    static int bestLag(double[] series, int longest) {
        int most = Math.min(longest, series.length / 4);
        int from = Math.max(most, series.length - longest);
        double highest = 0;
        double deepest = 0.7;
        int best = 0;
        for (int lag = 1; lag <= most; lag++) {
            double sum = 0;
            int count = 0;
            for (int step = from; step < series.length; step++) {
                double change = Math.abs(series[step] - series[step - lag]);
                sum += change >= 0 ? change : 0;
                count += change >= 0 ? 1 : 0;
            }
            highest = count > 0 ? Math.max(highest, sum / count) : highest;
            // A multiple of the period must be clearly better to be taken in its place.
            if (sum / count < deepest * highest * (best == 0 || lag == best + 1 ? 1 : 0.9)) {
                deepest = sum / count / highest;
                best = lag;
            }
        }
        return best;
    }

    private static double[] smoothed(double[] series, int radius) {
        double[] smooth = new double[series.length];
        double sum = 0;
        int count = 0;
        for (int step = -radius; step < series.length; step++) {
            double entering = step + radius < series.length ? series[step + radius] : Double.NaN;
            double leaving = step - radius > 0 ? series[step - radius - 1] : Double.NaN;
            sum += (Double.isNaN(entering) ? 0 : entering) - (Double.isNaN(leaving) ? 0 : leaving);
            count += (Double.isNaN(entering) ? 0 : 1) - (Double.isNaN(leaving) ? 0 : 1);
            if (step >= 0) {
                smooth[step] = count == 0 ? Double.NaN : sum / count;
            }
        }
        return smooth;
    }
}
