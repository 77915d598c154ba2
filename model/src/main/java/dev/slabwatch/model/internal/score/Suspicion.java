package dev.slabwatch.model.internal.score;

/**
 * How much higher the scores of the last few tens of slabs have been than the stream's scores usually are.
 *
 * @param recent a running mean of the score over a short time
 * @param usual the same over a long time
 * @param slabs the number of scores that both rest on
 */
public record Suspicion(double recent, double usual, long slabs) {
    static final Suspicion NONE = new Suspicion(0, 0, 0);

    /** Returns the suspicion from 0, on a quiet day, towards 1. */
    double degree() {
        double excess = Math.max(0, recent - usual);
        return excess / (excess + ScoreTuning.HALF_SUSPECT_EXCESS);
    }

    /** Returns the suspicion after one more slab. */
    Suspicion after(double score) {
        double capped = Math.min(score, ScoreTuning.HIGHEST_THRESHOLD);
        return new Suspicion(
                recent + (capped - recent) / Math.min(slabs + 1, ScoreTuning.SUSPICION_SLABS),
                usual + (capped - usual) / Math.min(slabs + 1, ScoreTuning.USUAL_SCORE_SLABS),
                slabs + 1);
    }
}
