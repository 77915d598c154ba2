package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.algebra.HalfFloats;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.algebra.SavedArray;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A random sample of one figure's past values, with their median and spread as of the last {@link #summarise}. The
 * sample has a fixed size, and is replaced slowly. So a score means the same this week as last week, and an incident
 * does not become the yardstick for the next one.
 */
public final class StatisticHistory {
    /** The sample, as {@link HalfFloats}. */
    private short[] values = new short[0];

    private long added;
    private Summary summary = new Summary(0, 0, 0);

    /**
     * A summary of the sample.
     *
     * @param spread the distance from the median to the quantile that lies one standard deviation above it in a normal
     *     distribution
     * @param count the number of values that had been added by then
     */
    public record Summary(double median, double spread, long count) {}

    /**
     * What is saved of a history.
     *
     * @param added the number of values that were ever added
     *
     */
    public record State(SavedArray<short[]> values, long added, Summary summary) {}

    /**
     * Adds a value by reservoir sampling. Its random numbers depend only on the count, so a restored history repeats
     * them.
     */
    void add(double value) {
        long slot = added < ScoreTuning.HISTORY_SAMPLE
                ? added
                : new SplittableRandom(added).nextLong(Math.min(added + 1, ScoreTuning.HISTORY_SLABS));
        added++;
        if (slot < ScoreTuning.HISTORY_SAMPLE) {
            values = slot < values.length
                    ? values
                    : Arrays.copyOf(values, Math.min(ScoreTuning.HISTORY_SAMPLE, values.length + 50));
            values[(int) slot] = HalfFloats.of(value);
        }
    }

    /** Brings the summary up to date, unless less of a full sample is new than its own error, which is 1 / √size. */
    void summarise() {
        int count = (int) Math.min(added, ScoreTuning.HISTORY_SAMPLE);
        double renewed = (double) (added - summary.count()) / (double) Math.min(added, ScoreTuning.HISTORY_SLABS);
        if (renewed * Math.sqrt(count) >= (added > count ? 1 : 0)) {
            double[] copy = new double[count];
            Arrays.setAll(copy, n -> HalfFloats.value(values[n]));
            double median = Quantiles.inPlace(copy, count, 0.5);
            summary = new Summary(median, Quantiles.inPlace(copy, count, NullDistribution.UPPER) - median, added);
        }
    }

    Summary summary() {
        return summary;
    }

    State state() {
        return new State(new SavedArray<>(values), added, summary);
    }

    static StatisticHistory restore(State state) {
        StatisticHistory history = new StatisticHistory();
        history.values = state.values().array();
        history.added = state.added();
        history.summary = state.summary();

        return history;
    }
}
