package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.memory.MemoryTuning;
import dev.slabwatch.model.internal.predict.Residuals;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/**
 * One cell's deviations over the last slabs of an incident, with NaN for a gap. A figure that they cannot give is 0.
 */
@SuppressWarnings("ArrayRecordComponent")
record Stretch(double[] deviations) {
    /** Returns cell k's part of one row of each slab. */
    static Stretch of(List<Residuals> slabs, Function<Residuals, float[]> row, int k) {
        double[] values = new double[slabs.size()];
        Arrays.setAll(values, t -> row.apply(slabs.get(t))[k]);
        return new Stretch(values);
    }

    /** Returns the deviation at its end. */
    double latest() {
        int from = Math.max(0, deviations.length - MemoryTuning.LASTING_SLABS);
        return known(Quantiles.median(Arrays.copyOfRange(deviations, from, deviations.length)) + slope());
    }

    /** Returns the deviation that it has in the long run. That is its latest one if it grows steadily. */
    double usual() {
        return slope() == 0 ? known(Quantiles.median(deviations)) : latest();
    }

    /**
     * Returns the growth per slab if that is steady, which it is if nearly all changes over a few slabs agree in sign.
     */
    double slope() {
        double[] changes = changes();
        double median = Quantiles.median(changes);
        boolean steady = lag() > 1 && Math.abs(median) > Sigmas.SLIGHT * spread(changes, median);
        return steady ? median / lag() : 0;
    }

    /** Returns the standard deviation of the noise that would make it change as much as it does, beside any growth. */
    double noise() {
        return known(spread(changes(), slope() * lag()) / Math.sqrt(2));
    }

    private int lag() {
        return Math.max(1, deviations.length / LearnTuning.LAGS_PER_STRETCH);
    }

    private double[] changes() {
        double[] changes = new double[deviations.length - lag()];
        Arrays.setAll(changes, t -> deviations[t + lag()] - deviations[t]);
        return changes;
    }

    /** Returns a robust estimate of the values' standard deviation about a centre. */
    static double spread(double[] values, double centre) {
        return Quantiles.of(
                DoubleStream.of(values).map(value -> Math.abs(value - centre)).toArray(), KindTuning.SPREAD_QUANTILE);
    }

    private static double known(double figure) {
        return Double.isNaN(figure) ? 0 : figure;
    }
}
