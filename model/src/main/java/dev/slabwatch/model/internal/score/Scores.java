package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.memory.Pulse;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How surprising a slab is, before the user's rules are applied.
 *
 * @param peaks for a large graph, the position on each axis whose volume is most unusual
 * @param ranked each statistic with its score, highest first
 * @param faults those that are open after this slab, strongest first
 * @param overall the score of the overall statistic with the cells at fault left in, or 0 if none was left out
 * @param threshold the score above which a slab is surprising
 * @param weight the slab's IRALS weight relative to a typical slab's, and at most 1
 * @param readings what the long memory learns from the slab
 */
public record Scores(
        Evidence evidence,
        List<VolumeHabit.Peak> peaks,
        SlabStatistics statistics,
        List<Scored> ranked,
        List<Fault> faults,
        double overall,
        double threshold,
        double weight,
        Readings readings) {

    /** One statistic, with its score on the scale of a normal z. */
    public record Scored(SlabStatistics.Measurement measurement, double score) {}

    /** The slab as each part of the long memory has measured it. A part that the stream lacks has null. */
    record Readings(Pulse.Reading pulse, CellChecks.@Nullable Checked cells, RowChecks.@Nullable Checked rows) {}

    /** Returns the score of the slab's most surprising statistic or fault. */
    public double score() {
        return faults.isEmpty() || !faults.get(0).offends()
                ? ofStatistics()
                : Math.max(ofStatistics(), score(faults.get(0)));
    }

    /**
     * Returns the score of a fault that offends. It is above the threshold, and grows with the fault's size. It is at
     * least the score of the whole slab with all its faults, so that wide trouble ranks above a single cell's.
     */
    public double score(Fault fault) {
        return Math.max(
                Math.max(overall, Math.nextUp(threshold)),
                threshold * Math.pow(fault.strength(), FaultTuning.SCORE_POWER));
    }

    /** Returns the score of the most surprising statistic. */
    double ofStatistics() {
        return ranked.get(0).score();
    }

    /** Says whether the slab is odd as a whole, whichever cells are at fault. */
    public boolean isOdd() {
        return ofStatistics() > threshold;
    }

    /** Says whether the slab is odd, or has a fault that offends. */
    public boolean isSurprising() {
        return score() > threshold;
    }

    /** Returns these scores as those of a slab that is learned whatever it scores, as in a warm-up. */
    public Scores asOrdinary() {
        return new Scores(evidence, peaks, statistics, ranked, List.of(), 0, Double.POSITIVE_INFINITY, 1, readings);
    }

    /** Returns these scores with other faults. */
    public Scores with(List<Fault> others) {
        List<Fault> sorted = others.stream()
                .sorted(Comparator.comparingDouble(fault -> -fault.strength()))
                .toList();
        return new Scores(evidence, peaks, statistics, ranked, sorted, overall, threshold, weight, readings);
    }

    /** Returns the length of the run that cell k is in, which is negative for a gap, or NaN if it has no long memory. */
    public float run(int k) {
        return readings.cells() == null ? Float.NaN : readings.cells().slab().runs()[k];
    }
}
