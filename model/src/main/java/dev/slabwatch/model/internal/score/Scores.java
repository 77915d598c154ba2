package dev.slabwatch.model.internal.score;

import java.util.List;

/**
 * How surprising a slab is, before the user's rules are applied.
 *
 * @param standardised what the cells' long memory learns from the slab
 * @param peaks for a large graph, the position on each axis whose volume is most unusual
 * @param ranked each statistic with its score, highest first
 * @param symptoms those that are over their limits, strongest first
 * @param threshold the score above which a slab is surprising
 * @param suspicion from 0 to 1, how high the scores of the last few tens of slabs have been
 */
public record Scores(
        Evidence evidence,
        List<ErrorMemory.Standardised> standardised,
        List<VolumeHabit.Peak> peaks,
        SlabStatistics statistics,
        List<Scored> ranked,
        List<Symptom> symptoms,
        double threshold,
        double suspicion) {

    /** One statistic, with its score on the scale of a normal z. */
    public record Scored(SlabStatistics.Measurement measurement, double score) {}

    /** Returns the score of the slab's most surprising statistic or symptom. */
    public double score() {
        return Math.max(ofStatistics(), symptoms.isEmpty() ? 0 : score(symptoms.get(0)));
    }

    /** Returns a symptom's score, which is at the threshold when the symptom is at its limit. */
    public double score(Symptom symptom) {
        return threshold * symptom.strength();
    }

    /** Returns the score of the most surprising statistic. */
    double ofStatistics() {
        return ranked.get(0).score();
    }

    public boolean isSurprising() {
        return score() > threshold;
    }

    /**
     * Returns the score for the verdict. Real incidents come in bursts, so a lull between them is more suspect than the
     * same slab on a quiet day. Suspicion raises such a slab's score towards the threshold, and never beyond it.
     */
    public double reported() {
        return score() + suspicion * Math.max(0, Math.min(threshold, ScoreTuning.MOST_SUSPECT_SCORE) - score());
    }

    /** Returns these scores as those of a slab that is learned whatever it scores, as in a warm-up. */
    public Scores asOrdinary() {
        return new Scores(
                evidence, standardised, peaks, statistics, ranked, List.of(), Double.POSITIVE_INFINITY, suspicion);
    }
}
