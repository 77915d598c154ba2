package dev.slabwatch.model.internal.forecast;

import dev.slabwatch.model.internal.memory.MemoryTuning;
import java.util.ArrayList;
import java.util.List;

/**
 * The simple forecasts of one cell, of which its forecast is a {@link Blend}. Each is a {@link Seasonality} plus a way to
 * carry its {@link Level} forward. Every cell of a stream has equally many, in the same order.
 */
final class Candidates {

    /** With no cycle, a series returns to its mean over this many horizons. */
    private static final int MEAN_HORIZONS = 8;

    /** A cycle is the mean of seven earlier ones, as in the detector, or else of the latest two. */
    private static final int CYCLES = 7;

    private static final int LATEST_CYCLES = 2;

    /** The longest cycle that is looked for, in steps. It is also the number of steps that each length is tried on. */
    private static final int LONGEST_LAG = 800;

    private final double[] series;
    private final int horizon;
    private final List<Seasonality> seasonalities = new ArrayList<>();

    /**
     * Lists the candidates of a series.
     *
     * @param expected what the tensor model expected of it at each step. Its cycle is the time factors' cycle.
     * @param period the number of steps in the cycle that the user has set, or 0
     */
    Candidates(double[] series, double[] expected, Timeline timeline, int horizon, int period) {
        this.series = series;
        this.horizon = horizon;
        Seasonality flat = flat(series, Math.max(MEAN_HORIZONS * horizon, CYCLES));
        seasonalities.add(flat);
        int lag = period > 0 ? period : Seasonality.bestLag(series, LONGEST_LAG);
        seasonalities.add(
                lag == 0
                        ? flat
                        : Seasonality.of(series, step -> step - lag, 0, CYCLES).or(flat));
        // A cycle is also tried with as few bins as the detector gives a day.
        int radius = timeline.stepsIn(1) / MemoryTuning.DAY_BINS / 2;
        Seasonality shorter = flat;
        for (int length : new int[] {timeline.stepsIn(1), timeline.stepsIn(7)}) {
            if (length > 0) {
                Seasonality own = Seasonality.of(series, step -> step - length, radius, CYCLES)
                        .or(shorter);
                seasonalities.add(own);
                seasonalities.add(
                        Seasonality.of(series, step -> step - length, 0, CYCLES).or(shorter));
                seasonalities.add(Seasonality.of(expected, step -> step - length, radius, CYCLES)
                        .or(shorter));
                seasonalities.add(Seasonality.of(series, step -> step - length, radius, LATEST_CYCLES)
                        .or(own));
                shorter = own;
            }
        }
        if (timeline.showsMonths()) {
            seasonalities.add(
                    Seasonality.of(series, timeline::monthBefore, 0, CYCLES).or(shorter));
        }
    }

    int count() {
        return seasonalities.size() * Level.WAYS;
    }

    /** Writes each candidate's forecasts from an origin, for these numbers of steps ahead, into its row from {@code at} on. */
    void forecast(int origin, int[] ahead, double[][] rows, int at) {
        for (int n = 0; n < seasonalities.size(); n++) {
            Seasonality seasonality = seasonalities.get(n);
            Level level = Level.of(step -> series[step] - seasonality.at(step, origin), origin, horizon);
            for (int i = 0; i < ahead.length; i++) {
                double usual = seasonality.at(origin + ahead[i], origin);
                for (int way = 0; way < Level.WAYS; way++) {
                    rows[n * Level.WAYS + way][at + i] = usual + level.carried(way, ahead[i], horizon);
                }
            }
        }
    }

    /** Returns the mean of the steps just before the origin, from running sums. */
    private static Seasonality flat(double[] series, int span) {
        double[] sums = new double[series.length + 1];
        int[] counts = new int[sums.length];
        for (int step = 0; step < series.length; step++) {
            sums[step + 1] = sums[step] + (Double.isNaN(series[step]) ? 0 : series[step]);
            counts[step + 1] = counts[step] + (Double.isNaN(series[step]) ? 0 : 1);
        }
        return (step, origin) -> {
            int from = Math.max(0, origin + 1 - span);
            return (sums[origin + 1] - sums[from]) / (counts[origin + 1] - counts[from]);
        };
    }
}
