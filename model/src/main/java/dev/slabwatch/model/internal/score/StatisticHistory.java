package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.algebra.Quantiles;
import java.util.Arrays;

/** The recent values of one statistic, and their median and spread as of the last {@link #summarise}. */
public final class StatisticHistory {

    private float[] values = new float[0];
    private long added;
    private double median;
    private double spread;
    private int summarised;

    /**
     * What is saved of a history.
     *
     * @param values a ring, in which value number n lies at n modulo the history's length
     * @param added the number of values that were ever added
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record State(float[] values, long added, double median, double spread, int summarised) {}

    State state() {
        return new State(values, added, median, spread, summarised);
    }

    static StatisticHistory restore(State state) {
        StatisticHistory history = new StatisticHistory();
        history.values = state.values();
        history.added = state.added();
        history.median = state.median();
        history.spread = state.spread();
        history.summarised = state.summarised();
        return history;
    }

    void add(double value) {
        int at = (int) (added++ % ScoreTuning.HISTORY_SLABS);
        if (at == values.length) {
            values = Arrays.copyOf(values, Math.min(ScoreTuning.HISTORY_SLABS, values.length + 50));
        }
        values[at] = (float) value;
    }

    void summarise() {
        summarised = (int) Math.min(added, ScoreTuning.HISTORY_SLABS);
        double[] copy = new double[summarised];
        Arrays.setAll(copy, n -> values[n]);
        median = summarised == 0 ? 0 : Quantiles.inPlace(copy, summarised, 0.5);
        spread = summarised == 0 ? 0 : Quantiles.inPlace(copy, summarised, NullDistribution.UPPER) - median;
    }

    double median() {
        return median;
    }

    double spread() {
        return spread;
    }

    /** Returns the number of values that the median and spread rest on. */
    int summarised() {
        return summarised;
    }

    /** Returns the mean of the latest values, of which there are at most {@code most}. */
    double latestMean(int most) {
        int count = (int) Math.min(added, Math.min(most, ScoreTuning.HISTORY_SLABS));
        double sum = 0;
        for (int n = 0, at = (int) (added % ScoreTuning.HISTORY_SLABS); n < count; n++) {
            at = at == 0 ? ScoreTuning.HISTORY_SLABS - 1 : at - 1;
            sum += values[at];
        }
        return sum / count;
    }
}
