package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.data.Finding.Kind;
import dev.slabwatch.model.internal.algebra.Tails;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.score.Scores.Scored;
import dev.slabwatch.model.internal.score.SlabStatistics.Measurement;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The score step. It turns statistics into scores by comparing each with its own history. A score is the normal z that
 * an ordinary slab's statistic exceeds as rarely, so one threshold serves every statistic, shape and unit.
 */
public final class Scorer {

    private final Map<Statistic, StatisticHistory> histories = new EnumMap<>(Statistic.class);
    private StatisticHistory errors = new StatisticHistory();

    private final double falseAlarmRate;

    /** The thresholds found so far, by the number of statistics that were measured. */
    private final double[] thresholds = new double[Statistic.values().length + 1];

    /**
     * What is saved of a scorer.
     *
     * @param errors the history of the slabs' mean z², from which weights follow
     */
    public record State(StatisticHistory.State errors, Map<Statistic, StatisticHistory.State> statistics) {}

    public Scorer(double falseAlarmRate) {
        this.falseAlarmRate = falseAlarmRate;
    }

    /** Scores a prediction. Nothing is learned from it. */
    public Scores score(Prediction prediction) {
        SlabStatistics statistics = SlabStatistics.of(prediction);
        return new Scores(
                statistics,
                rank(statistics),
                threshold(statistics.measurements().size()));
    }

    /** Scores each statistic, and returns them with the highest score first. */
    public List<Scored> rank(SlabStatistics statistics) {
        return statistics.measurements().stream()
                .map(measurement -> new Scored(measurement, score(measurement)))
                .sorted(Comparator.comparingDouble(scored -> -scored.score()))
                .toList();
    }

    /** Returns the IRALS weight, (error + ε)^((p − 2)/2), relative to a typical slab's. */
    public double weight(SlabStatistics statistics, double p) {
        double typical = Math.max(errors.median(), 0.5);
        return Math.min(1, Math.pow((statistics.error() + 0.1 * typical) / (1.1 * typical), (p - 2) / 2));
    }

    public void add(SlabStatistics statistics) {
        errors.add(statistics.error());
        for (Measurement measurement : statistics.measurements()) {
            histories
                    .computeIfAbsent(measurement.statistic(), statistic -> new StatisticHistory())
                    .add(NullDistribution.log(measurement.size()));
        }
    }

    /** Brings the medians and spreads up to date with what was added. */
    public void summarise() {
        errors.summarise();
        histories.values().forEach(StatisticHistory::summarise);
    }

    /**
     * Says whether the latest slabs' cells were about as far off as their σ says, with no statistic above its habit.
     */
    public boolean isCalm(int slabs) {
        StatisticHistory slab = histories.get(Statistic.SLAB);
        return slab != null
                && Math.abs(slab.latestMean(slabs) - NullDistribution.log(1)) < ScoreTuning.CALM_ERROR
                && histories.keySet().stream().noneMatch(statistic -> isRaised(statistic, slabs));
    }

    /** The level rises and falls with the time of day, and says nothing of how well the model fits. */
    private boolean isRaised(Statistic statistic, int slabs) {
        StatisticHistory history = Objects.requireNonNull(histories.get(statistic));
        return statistic.kind() != Kind.LEVEL
                && history.latestMean(slabs) > history.median() + ScoreTuning.CALM_SPREADS * history.spread();
    }

    public long bytes() {
        return 1700L * (histories.size() + 1);
    }

    public State state() {
        Map<Statistic, StatisticHistory.State> states = new EnumMap<>(Statistic.class);
        histories.forEach((statistic, history) -> states.put(statistic, history.state()));
        return new State(errors.state(), states);
    }

    public static Scorer restore(State state, double falseAlarmRate) {
        Scorer scorer = new Scorer(falseAlarmRate);
        scorer.errors = StatisticHistory.restore(state.errors());
        state.statistics()
                .forEach((statistic, history) -> scorer.histories.put(statistic, StatisticHistory.restore(history)));
        return scorer;
    }

    private double score(Measurement measurement) {
        StatisticHistory history = histories.get(measurement.statistic());
        if (history == null || history.summarised() == 0) {
            return 0;
        }
        NullDistribution distribution = measurement.distribution();
        double median = Math.max(history.median(), distribution.median() + ScoreTuning.LEAST_MEDIAN);
        // In a sparse stream a statistic is mostly 0, and its spread down there says nothing of how far it rises.
        double aboveFloor = history.median() + history.spread() - median;
        double own = measurement.statistic().kind() == Kind.LEVEL ? history.spread() : aboveFloor;
        double spread = Math.max(own, ScoreTuning.LEAST_SPREAD * distribution.spread());
        double score = distribution.score((NullDistribution.log(measurement.size()) - median) / spread);
        // A spread from few values may be too small, which widens the far tail as in Student's t.
        double doubt = 1 + ScoreTuning.DOUBT_SLABS / history.summarised();
        double burstiness =
                distribution.isWorstOfMany() ? Math.max(0, Math.min(1, 2 * (spread / distribution.spread() - 1.1))) : 0;
        return Math.max(0, score / doubt / (1 + ScoreTuning.BURST_DISCOUNT * burstiness));
    }

    /** Returns the score that noise exceeds at the false-alarm rate, on any of this many statistics (Bonferroni). */
    private double threshold(int count) {
        if (thresholds[count] == 0) {
            thresholds[count] = Tails.normalQuantile(falseAlarmRate / count);
        }
        return thresholds[count];
    }
}
