package dev.slabwatch.model.internal.score;

import java.util.List;

/**
 * How surprising a slab is, before the user's rules are applied.
 *
 * @param ranked each statistic with its score, highest first
 * @param threshold the score above which a slab is surprising
 */
public record Scores(SlabStatistics statistics, List<Scored> ranked, double threshold) {
    /** One statistic, with the normal z that an ordinary slab's value of it exceeds as rarely. */
    public record Scored(SlabStatistics.Measurement measurement, double score) {}

    /** Returns the slab's score, which is that of its most surprising statistic. */
    public double score() {
        return ranked.get(0).score();
    }

    public boolean isSurprising() {
        return score() > threshold;
    }
}
