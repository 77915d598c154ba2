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
 * @param breaks a count that rises by 1 for each slab outside a run, and falls in proportion to the length of each run
 *     that ends. It is high only if runs are the exception.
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
        return breaks[k] < SymptomTuning.LEAST_BREAKS ? 0 : (current[k] + 1) / limit(k);
    }

    /** Returns the series whose runs are long enough to have any strength. */
    int[] longRuns() {
        return Rows.beyond(current, SymptomTuning.LEAST_RUN - 1);
    }

    /**
     * Takes in one slab. A series is 1 in {@code inRun} if it is in a run, 1 in {@code outOfRun} if it is not, and 0 in
     * both if the slab says nothing of it.
     */
    void learn(float[] inRun, float[] outOfRun) {
        float[] ended = Rows.product(current, outOfRun);
        for (int k : Rows.beyond(ended, usual, 1)) {
            boolean over = ended[k] > limit(k);
            usual[k] = over ? Math.max(usual[k], Math.min(ended[k], excessive[k])) : ended[k];
            excessive[k] = over ? Math.max(ended[k], excessive[k]) : excessive[k];
        }
        Rows.add(current, -1, ended);
        Rows.add(current, 1, inRun);
        Rows.add(ended, -SymptomTuning.MOST_RUN_PER_BREAK, outOfRun);
        for (int k = 0; k < breaks.length; k++) {
            breaks[k] = Math.max(
                    0,
                    Math.min(
                            2 * SymptomTuning.LEAST_BREAKS,
                            breaks[k] - ended[k] * (1 / SymptomTuning.MOST_RUN_PER_BREAK)));
        }
    }

    /** Accepts the run that series k is in, which then has no strength however long it gets. */
    void accept(int k) {
        breaks[k] = current[k] > 0 ? 0 : breaks[k];
    }

    /** Shortens the remembered runs, so that old ones are forgotten in the end. */
    void fade() {
        Rows.add(usual, -SymptomTuning.RUN_FADE, usual);
        Rows.add(excessive, -SymptomTuning.RUN_FADE, excessive);
    }

    RunLengths mapped(CellMapping mapping) {
        return new RunLengths(
                mapping.over(current), mapping.over(breaks), mapping.over(usual), mapping.over(excessive));
    }

    private float limit(int k) {
        return Math.max(SymptomTuning.LEAST_RUN, SymptomTuning.RUN_FACTOR * (usual[k] + 1));
    }
}
