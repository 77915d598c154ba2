package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.predict.Errors;
import dev.slabwatch.model.internal.vector.PartialSums;
import dev.slabwatch.model.internal.vector.VectorHabits;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * Every cell's errors as z, which is what statistics are measured on and what a verdict reports.
 *
 * @param views first the full prediction's. Where cells have a long memory, then also that of the forecast from each
 *     cell's own past.
 * @param levelExcused whether the slab's level is explained by routines or by cells that switch, and so is no news
 */
public record Evidence(List<View> views, boolean levelExcused) {
    /**
     * The errors of one way of predicting the cells. NaN marks a cell that is not judged.
     *
     * @param expected gives the prediction for cell k, in the user's units
     * @param lastingZ the z of each cell's running mean error. It is empty where cells have no long memory.
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record View(IntToDoubleFunction expected, float[] z, float[] lastingZ) {
        /** Returns what cell k adds to the overall statistic. */
        double term(int k) {
            return ScoreTuning.INSTANT_WEIGHT * Math.log(factor(z[k])) + Math.log(factor(lastingZ[k]));
        }

        private View only(IntPredicate kept) {
            View view = new View(expected, z.clone(), lastingZ.clone());
            for (int k = 0; k < z.length; k++) {
                if (!Float.isNaN(z[k]) && !kept.test(k)) {
                    view.z[k] = 0;
                    if (lastingZ.length > 0) {
                        view.lastingZ[k] = 0;
                    }
                }
            }
            return view;
        }
    }

    /** Says whether a change counts, given the cell and its expected value. */
    public interface Filter {
        boolean counts(int k, double expected);
    }

    /** Returns the z of the full prediction. */
    public float[] z() {
        return views.get(Errors.FULL).z();
    }

    public boolean hasLongMemory() {
        return views.size() > 1;
    }

    /** Returns this evidence with a z of 0 for every change that does not count. */
    public Evidence filtered(Filter filter) {
        return new Evidence(
                views.stream()
                        .map(view ->
                                view.only(k -> filter.counts(k, view.expected().applyAsDouble(k))))
                        .toList(),
                levelExcused);
    }

    /** Returns each cell's z from the full prediction, or from the forecast if it is notably off there, and further. */
    public float[] worstZ() {
        float[] worst = hasLongMemory() ? z().clone() : z();
        for (int view = 1; view < views.size(); view++) {
            Rows.keepFurther(worst, views.get(view).z(), ScoreTuning.NOTABLE_Z);
        }
        return worst;
    }

    /** Returns the expected value that goes with a cell's {@link #worstZ}. */
    public double expected(int k) {
        return views.get(worstView(k)).expected().applyAsDouble(k);
    }

    /** Returns the number of the view that gives a cell its {@link #worstZ}. */
    public int worstView(int k) {
        int worst = Errors.FULL;
        for (int view = 1; view < views.size(); view++) {
            worst = Math.abs(views.get(view).z()[k])
                            > Math.max(
                                    ScoreTuning.NOTABLE_Z,
                                    Math.abs(views.get(worst).z()[k]))
                    ? view
                    : worst;
        }
        return worst;
    }

    /** Returns what each cell adds to the overall statistic, or NaN for a cell that is not judged. */
    public double[] terms() {
        double[] terms = new double[z().length];
        for (View view : views) {
            Arrays.setAll(terms, k -> terms[k] + view.term(k));
        }
        return terms;
    }

    /**
     * Returns the mean of log(1 + z² / c) over all cells and views, scaled to be about 1 for Gaussian noise. The
     * logarithm lets many cells that are somewhat off outweigh one that is far off.
     */
    double overall(int judged) {
        double sum = 0;
        for (View view : views) {
            sum += ScoreTuning.INSTANT_WEIGHT * sumOfLogs(view.z()) + sumOfLogs(view.lastingZ());
        }
        return sum
                / (views.size() * (ScoreTuning.INSTANT_WEIGHT + 1) * Math.max(1, judged) * ScoreTuning.TERM_OF_NOISE);
    }

    /** Multiplies the factors in runs too short to overflow, which needs far fewer logarithms. */
    private static double sumOfLogs(float[] z) {
        int done = Kernels.VECTOR ? PartialSums.whole(z.length) : 0;
        double sum = done == 0 ? 0 : VectorHabits.sumOfLogs(z, 1 / ScoreTuning.REACH_SQUARED, ScoreTuning.LARGEST_TERM);
        for (int from = done; from < z.length; from += 64) {
            double even = 1;
            double odd = 1;
            for (int k = from, end = Math.min(z.length, from + 64); k < end; k++) {
                float factor = factor(z[k]);
                double next = factor >= 1 ? even * factor : even;
                even = odd;
                odd = next;
            }
            sum += Math.log(even * odd);
        }
        return sum;
    }

    private static float factor(float z) {
        float square = z * z * (1 / ScoreTuning.REACH_SQUARED);
        return 1 + (square > ScoreTuning.LARGEST_TERM ? ScoreTuning.LARGEST_TERM : square);
    }
}
