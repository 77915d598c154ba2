package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;

/**
 * For each of some series, the length of the run that it is in, and how long its runs usually get. A run is a stretch
 * of slabs in one state, such as having no value.
 *
 * <p>If the longest of n runs was L, then by chance one of 3 L comes about once in n³. So that is the limit, whatever
 * the series' distribution. A run over the limit counts as usual only once it has happened twice.
 *
 * @param breaks the number of slabs that were in no run, less a share of those that were. It is high only if runs are
 *     the exception.
 * @param usual the longest run that is ordinary
 * @param excessive the longest run that was over the limit
 */
@SuppressWarnings("ArrayRecordComponent")
public record RunLengths(float[] current, float[] breaks, float[] usual, float[] excessive) {
    static RunLengths none(int series) {
        return new RunLengths(new float[series], new float[series], new float[series], new float[series]);
    }

    /** Returns how far series k would be over its limit if its run went on, where 1 is the limit. */
    double strength(int k) {
        return current[k] < ScoreTuning.LEAST_RUN || breaks[k] < ScoreTuning.LEAST_BREAKS
                ? 0
                : (current[k] + 1) / limit(k);
    }

    void extend(int k) {
        current[k]++;
    }

    /** Takes a slab in which series k is in no run. */
    void end(int k) {
        float run = current[k];
        if (run > usual[k]) {
            boolean over = run > limit(k);
            usual[k] = over ? Math.max(usual[k], Math.min(run, excessive[k])) : run;
            excessive[k] = over ? Math.max(run, excessive[k]) : excessive[k];
        }
        current[k] = 0;
        float balance = breaks[k] + 1 - run / ScoreTuning.MOST_RUN_PER_BREAK;
        breaks[k] = balance < 0 ? 0 : balance < 2 * ScoreTuning.LEAST_BREAKS ? balance : 2 * ScoreTuning.LEAST_BREAKS;
    }

    /** Accepts the run that series k is in, which then has no strength however long it gets. */
    void accept(int k) {
        breaks[k] = current[k] > 0 ? 0 : breaks[k];
    }

    /** Shortens the remembered runs, so that old ones are forgotten in the end. */
    void fade() {
        Rows.add(usual, -ScoreTuning.RUN_FADE, usual);
        Rows.add(excessive, -ScoreTuning.RUN_FADE, excessive);
    }

    RunLengths mapped(CellMapping mapping) {
        return new RunLengths(
                mapping.over(current), mapping.over(breaks), mapping.over(usual), mapping.over(excessive));
    }

    private float limit(int k) {
        return Math.max(ScoreTuning.LEAST_RUN, ScoreTuning.RUN_FACTOR * (usual[k] + 1));
    }
}
