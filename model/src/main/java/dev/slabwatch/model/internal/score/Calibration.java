package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.internal.score.SlabStatistics.Measurement;
import java.util.EnumMap;
import java.util.Map;

/**
 * Turns each statistic into a score by comparing it with its own history. A score is on the scale of a normal z, so one
 * threshold serves every statistic, shape and unit.
 */
public final class Calibration {
    private final Map<Statistic, StatisticHistory> histories = new EnumMap<>(Statistic.class);
    private StatisticHistory errors = new StatisticHistory();

    /**
     * What is saved of a calibration.
     *
     * @param errors the history of the slabs' mean z², from which weights follow
     * @param statistics the history of each statistic's logarithm
     */
    public record State(StatisticHistory.State errors, Map<Statistic, StatisticHistory.State> statistics) {}

    /** Returns the measurement's score, which is 0 for a statistic that has no history yet. */
    double score(Measurement measurement) {
        StatisticHistory history = histories.get(measurement.statistic());
        if (history == null || history.summary().count() == 0) {
            return 0;
        }
        StatisticHistory.Summary past = history.summary();
        double score =
                measurement.statistic().isBroad() ? broadScore(measurement, past) : localScore(measurement, past);
        double weight = measurement.statistic() == Statistic.LASTING_CELL ? ScoreTuning.LASTING_CELL_WEIGHT : 1;
        return Math.max(
                0,
                weight
                        * score
                        / (1 + ScoreTuning.DOUBT_SLABS / (double) Math.min(past.count(), ScoreTuning.HISTORY_SAMPLE)));
    }

    /**
     * Returns the IRALS weight, (error + ε)^((p − 2)/2), relative to a typical slab's. The error includes the z of the
     * {@code held} cells, which the statistics leave out. A typical slab's error counts as at least that of noise,
     * which is 1.
     */
    double weight(SlabStatistics statistics, float[] z, int[] held, double p) {
        double error = statistics.error();
        for (int k : held) {
            error += Float.isNaN(z[k]) ? 0 : (double) z[k] * z[k] / statistics.judged();
        }
        double typical = Math.max(errors.summary().median() + errors.summary().spread(), 1);
        double epsilon = ScoreTuning.WEIGHT_EPSILON_CELLS * typical / Math.max(1, statistics.judged());
        return Math.min(1, Math.pow((error + epsilon) / (typical + epsilon), (p - 2) / 2));
    }

    void add(SlabStatistics statistics) {
        errors.add(statistics.error());
        for (Measurement measurement : statistics.measurements()) {
            histories
                    .computeIfAbsent(measurement.statistic(), statistic -> new StatisticHistory())
                    .add(NullDistribution.log(measurement.size()));
        }
    }

    void summarise() {
        errors.summarise();
        histories.values().forEach(StatisticHistory::summarise);
    }

    long bytes() {
        return (100L + Short.BYTES * ScoreTuning.HISTORY_SAMPLE) * (histories.size() + 1);
    }

    State state() {
        Map<Statistic, StatisticHistory.State> states = new EnumMap<>(Statistic.class);
        histories.forEach((statistic, history) -> states.put(statistic, history.state()));
        return new State(errors.state(), states);
    }

    static Calibration restore(State state) {
        Calibration calibration = new Calibration();
        calibration.errors = StatisticHistory.restore(state.errors());
        state.statistics()
                .forEach((statistic, history) ->
                        calibration.histories.put(statistic, StatisticHistory.restore(history)));
        return calibration;
    }

    /** A broad statistic is scored by the number of spreads by which it is above its median. */
    private static double broadScore(Measurement measurement, StatisticHistory.Summary past) {
        NullDistribution.Table noise = measurement.distribution().table();
        double median = Math.max(past.median(), noise.median() + ScoreTuning.LEAST_MEDIAN);
        double spread = Math.max(past.spread(), ScoreTuning.LEAST_SPREAD * noise.spread());
        double rise = NullDistribution.log(measurement.size()) - median;
        return ScoreTuning.BROAD_WEIGHT * Math.expm1(rise) / Math.expm1(spread);
    }

    /**
     * A local statistic takes its median and spread from its history, and the shape of its tail from its null
     * distribution.
     */
    private static double localScore(Measurement measurement, StatisticHistory.Summary past) {
        NullDistribution.Table noise = measurement.distribution().table();
        double median = Math.max(past.median(), noise.median() + ScoreTuning.LEAST_MEDIAN);
        // In a sparse stream a statistic is mostly near 0. Only the part of its spread that lies above the floored
        // median says how far it rises.
        double own = measurement.statistic().kind() == Finding.Kind.LEVEL
                ? past.spread()
                : past.median() + past.spread() - median;
        double spread = Math.max(own, ScoreTuning.LEAST_SPREAD * noise.spread());
        double score = noise.score((NullDistribution.log(measurement.size()) - median) / spread);
        double wider = Math.min(
                ScoreTuning.MOST_BURST_DISCOUNT, Math.max(1, spread / noise.spread() - ScoreTuning.SPREAD_ERROR));
        return measurement.distribution().isWorstOfMany() ? score / wider : score;
    }
}
