package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.algebra.Mechanism;
import dev.slabwatch.model.internal.algebra.Tails;
import dev.slabwatch.model.internal.kernels.ColumnQuantiles.Rank;
import dev.slabwatch.model.internal.memory.BlockMaxima;
import org.jspecify.annotations.Nullable;

/**
 * Sets the threshold from the block maxima of the stream's own scores, so that incidents open at about the false-alarm
 * rate however heavy the tails are. No local statistic alerts below the threshold for Gaussian noise.
 *
 * <p>The broad and the local statistics are remembered apart. Where the local ones often run high, because some cell or
 * other is always going wild, they are discounted. They would otherwise use up the whole false-alarm rate.
 */
public final class Threshold {
    private static final int BROAD = 0;
    private static final int LOCAL = 1;

    private final double falseAlarmRate;

    private final BlockMaxima maxima;
    private double recentPeak;
    private double tolerance;

    /** The limits that were last worked out. They are null once a block has closed since. */
    private @Nullable Limits cached;

    /**
     * What is saved of a threshold.
     *
     * @param recentPeak the highest recent score, which fades
     * @param tolerance a threshold that holds for a while after an incident has become normal
     */
    public record State(BlockMaxima.State maxima, double recentPeak, double tolerance) {}

    /** The threshold, and the divisor of the local scores, for a number of statistics and a cap on that divisor. */
    private record Limits(int statistics, double mostDiscount, double threshold, double discount) {}

    Threshold(double falseAlarmRate) {
        this(falseAlarmRate, new State(BlockMaxima.State.empty(2), 0, 0));
    }

    Threshold(double falseAlarmRate, State state) {
        this.falseAlarmRate = falseAlarmRate;
        this.maxima = new BlockMaxima(ScoreTuning.SCORE_MEMORY, state.maxima());

        this.recentPeak = state.recentPeak();
        this.tolerance = state.tolerance();
    }

    /** Returns the score above which a slab with these statistics is surprising.  */
    double of(SlabStatistics statistics) {
        return Math.max(limits(statistics).threshold(), tolerance);
    }

    /** Returns the number that the scores of the local statistics are divided by. */
    double discount(SlabStatistics statistics) {
        return limits(statistics).discount();
    }

    /** Takes in a slab's scores. Only an ordinary slab counts towards a block's length. */
    void learn(Scores scores) {
        float[] highest = new float[2];
        double discount = discount(scores.statistics());
        for (Scores.Scored scored : scores.ranked()) {
            boolean broad = scored.measurement().statistic().isBroad();
            double undiscounted = scored.score() * (broad ? 1 : discount);
            highest[broad ? BROAD : LOCAL] = (float) Math.max(highest[broad ? BROAD : LOCAL], undiscounted);
        }
        maxima.observe(highest, 1);
        if (!scores.isOdd() && maxima.advance()) {
            cached = null;
        }
        double kept = 1 - 1 / ScoreTuning.TOLERANCE_SLABS;
        recentPeak = Math.max(Math.min(scores.ofStatistics(), ScoreTuning.HIGHEST_THRESHOLD), kept * recentPeak);
        double fading = tolerance > ScoreTuning.HIGHEST_THRESHOLD ? 1 - 1 / ScoreTuning.HIGH_TOLERANCE_SLABS : kept;
        tolerance =
                Math.max(fading * tolerance, Math.min(tolerance, ScoreTuning.TOLERANCE_MARGIN * scores.ofStatistics()));
    }

    /**
     * Accepts the recent scores as normal. The threshold rises above them, and sinks back as the model learns and they
     * fall.
     */
    void tolerateRecentScores() {
        tolerate(Math.min(recentPeak, ScoreTuning.HIGHEST_THRESHOLD / ScoreTuning.TOLERANCE_MARGIN));
    }

    /** Does the same for one score, however high it is. */
    void tolerate(double score) {
        tolerance = Math.max(tolerance, ScoreTuning.TOLERANCE_MARGIN * score);
    }

    long bytes() {
        return maxima.bytes();
    }

    State state() {
        return new State(maxima.state(), recentPeak, tolerance);
    }

    private Limits limits(SlabStatistics statistics) {
        int count = 0;
        for (SlabStatistics.Measurement measurement : statistics.measurements()) {
            count += measurement.statistic().isReachedByNoise() ? 1 : 0;
        }
        if (cached == null || cached.statistics() != count || cached.mostDiscount() != statistics.mostDiscount()) {
            cached = limits(count, statistics.mostDiscount());
        }
        return cached;
    }

    private Limits limits(int statistics, double mostDiscount) {
        double ofNoise = ofNoise(falseAlarmRate, statistics);
        if (maxima.blocks() < 2 * ScoreTuning.HABIT_BLOCKS) {
            return new Limits(statistics, mostDiscount, ofNoise, 1);
        }
        double rarest = maxima.shareOfLargest(ScoreTuning.HABIT_BLOCKS);
        double probe = Math.min(rarest, ScoreTuning.DISCOUNT_QUANTILE);
        double excess =
                maxima.quantiles(new Rank(probe, 0))[0][LOCAL] / ofNoise(maxima.ratePerSlab(probe), statistics) - 1;
        double heaviness = 1 + ScoreTuning.DISCOUNT_PER_EXCESS * Math.max(0, excess - ScoreTuning.CHANCE_EXCESS);
        double discount = Mechanism.DISCOUNT.isOn() ? Math.min(mostDiscount, heaviness) : 1;

        // A rate that is too low for the blocks to show is reached by extrapolation.
        double rate = ScoreTuning.HABITUAL_RATE_SHARE * falseAlarmRate;
        double share = Math.min(rarest, maxima.shareOfBlocks(rate));
        float[] reached = maxima.quantiles(new Rank(share, 0))[0];
        double habitual = Math.min(ScoreTuning.HIGHEST_THRESHOLD, Math.max(reached[BROAD], reached[LOCAL] / discount));
        double ratio = ofNoise(rate, statistics) / ofNoise(maxima.ratePerSlab(share), statistics);
        double scaled = habitual * Math.pow(ratio, Math.min(heaviness, ScoreTuning.MOST_EXTRAPOLATION_POWER));
        return new Limits(
                statistics,
                mostDiscount,
                Math.max(ofNoise / Math.min(discount, ScoreTuning.MOST_THRESHOLD_RELIEF), scaled),
                discount);
    }

    /**
     * Returns the score that Gaussian noise exceeds at this rate, on any of this many statistics (Bonferroni). A score
     * rests on an estimated spread, so the quantile is that of Student's t, to first order.
     */
    private static double ofNoise(double rate, int statistics) {
        double z = Tails.normalQuantile(rate / statistics);
        return z * (1 + (z * z + 1) / (4 * ScoreTuning.SCORE_FREEDOM));
    }
}
