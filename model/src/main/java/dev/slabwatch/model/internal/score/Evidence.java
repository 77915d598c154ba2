package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.algebra.Mechanism;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.memory.CellMemory;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.internal.predict.SlabValues;
import dev.slabwatch.model.internal.vector.PartialSums;
import dev.slabwatch.model.internal.vector.VectorEnvelopes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Every cell's errors as z, which is what statistics are measured on and what a verdict reports. NaN marks a cell that
 * is not judged.
 *
 * @param views first the tensor model's. Where cells have a long memory, then also that of each cell's fast mean.
 * @param means the z of the running mean errors of the tensor model and the slow mean. There are none
 *     where cells have no long memory.
 */
public record Evidence(SlabValues values, List<View> views, List<float[]> means) {

    /**
     * The errors of one way of predicting the cells.
     *
     * @param predicted gives the deviation that is predicted for cell k
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record View(IntToDoubleFunction predicted, float[] z, Scales scales) {}

    /** Gives the rise, or else the drop, that has a z of 1 in a cell. It holds only until the slab is learned. */
    public interface Scales {
        double of(int k, boolean rise);
    }

    /** Says whether a change counts, given the cell and its expected value. */
    public interface Filter {
        boolean counts(int k, double expected);
    }

    /** Returns the evidence of a slab whose cells have no long memory. */
    static Evidence of(Residuals residuals) {
        View tensor = new View(
                residuals.predicted(), residuals.z(), (k, rise) -> residuals.sigma()[k]);
        return new Evidence(residuals.values(), List.of(tensor), List.of());
    }

    /** Returns the evidence of a slab that has been compared with its cells' memory. */
    static Evidence of(Residuals residuals, CellMemory memory, CellMemory.Measures slab, CellMemory.Means means) {
        float[] fast = memory.fastMeans();
        return new Evidence(
                residuals.values(),
                List.of(
                        new View(
                                residuals.predicted(),
                                slab.tensorZ(),
                                (k, rise) -> memory.tensorErrors().scale(k, rise, slab.tensorSigma()[k])
                                        * slab.own().room(k)),
                        new View(
                                k -> fast[k],
                                slab.fastZ(),
                                (k, rise) -> memory.fastErrors()
                                                .scale(k, rise, slab.own().sigma()[k])
                                        * slab.own().room(k))),
                means.z());
    }

    /** Returns the z of the tensor model's prediction. */
    public float[] z() {
        return views.get(0).z();
    }

    public boolean hasLongMemory() {
        return !means.isEmpty();
    }

    /**
     * Says whether every cell has a long memory, and is near to its own past. A burst that comes by habit has a z of
     * about 3.
     */
    boolean isWithinHabit() {
        int cells = z().length;
        return hasLongMemory()
                && Rows.nextBeyond(views.get(1).z(), Sigmas.SUSPECT, 0, cells) == cells
                && Rows.nextBeyond(means.get(1), Sigmas.SUSPECT, 0, cells) == cells;
    }

    /** Returns this evidence with a z of 0 for every change that does not count. */
    public Evidence filtered(Filter filter) {
        List<View> kept = new ArrayList<>();
        List<float[]> keptMeans = new ArrayList<>();
        views.forEach(view -> kept.add(new View(view.predicted(), only(view.z(), view, filter), view.scales())));
        means.forEach(z -> keptMeans.add(only(z, views.get(Math.min(keptMeans.size(), views.size() - 1)), filter)));
        return new Evidence(values, kept, keptMeans);
    }

    /** Returns this evidence with a z of 0 in these cells. */
    Evidence without(int[] cells) {
        if (cells.length == 0) {
            return this;
        }
        return new Evidence(
                values,
                views.stream()
                        .map(view -> new View(view.predicted(), zeroed(view.z(), cells), view.scales()))
                        .toList(),
                means.stream().map(z -> zeroed(z, cells)).toList());
    }

    private static float[] zeroed(float[] z, int[] cells) {
        float[] kept = z.clone();
        for (int k : cells) {
            kept[k] *= 0;
        }
        return kept;
    }

    /** Returns each cell's z from the tensor model, which predicts best, or from the fast mean if it is notably off there, and further. */
    public float[] worstZ() {
        float[] worst = hasLongMemory() ? z().clone() : z();
        for (int view = 1; view < views.size(); view++) {
            Rows.keepFurther(worst, views.get(view).z(), Sigmas.NOTABLE);
        }
        return worst;
    }

    /** Returns the expected value that goes with a cell's {@link #worstZ}, in the user's units. */
    public double expected(int k) {
        return values.at(k, views.get(worstView(k)).predicted().applyAsDouble(k));
    }

    /** Returns the number of the view that gives a cell its {@link #worstZ}. */
    public int worstView(int k) {
        int worst = 0;
        for (int view = 1; view < views.size(); view++) {
            float least = Math.max(Sigmas.NOTABLE, Math.abs(views.get(worst).z()[k]));
            worst = Math.abs(views.get(view).z()[k]) > least ? view : worst;
        }
        return worst;
    }

    /** Returns what each cell adds to the overall statistic, or NaN for a cell that is not judged. */
    public double[] terms() {
        double[] terms = new double[z().length];
        for (int n = 0; n < views.size() + means.size(); n++) {
            float[] z = part(n);
            double weight = weight(n);
            Arrays.setAll(terms, k -> terms[k] + weight * Math.log(factor(z[k])));
        }
        return terms;
    }

    /**
     * Returns the mean of log(1 + z² / c) over all cells, views and running means, scaled to be about 1 for Gaussian
     * noise. The logarithm lets many cells that are somewhat off outweigh one that is far off.
     */
    double overall(int judged) {
        double sum = 0;
        double weights = 0;
        for (int n = 0; n < views.size() + means.size(); n++) {
            sum += weight(n) == 0 ? 0 : weight(n) * sumOfLogs(part(n));
            weights += weight(n);
        }
        return sum / (weights * Math.max(1, judged) * ScoreTuning.TERM_OF_NOISE);
    }

    private float[] part(int n) {
        return n < views.size() ? views.get(n).z() : means.get(n - views.size());
    }

    /** Returns 1 for a view or a running mean that counts, and 0 for one that a benchmark has switched off. */
    private double weight(int n) {
        boolean on = n < views.size() || Mechanism.MEAN_ERRORS.isOn();
        boolean tensor = n == 0 || n == views.size();
        on &= (!tensor || Mechanism.TENSOR_VIEW.isOn()) && (n != 1 || Mechanism.FAST_VIEW.isOn());
        return on ? 1 : 0;
    }

    private float[] only(float[] z, View view, Filter filter) {
        float[] kept = z.clone();
        for (int k = 0; k < z.length; k++) {
            if (!Float.isNaN(z[k])
                    && !filter.counts(k, values.at(k, view.predicted().applyAsDouble(k)))) {
                kept[k] = 0;
            }
        }
        return kept;
    }

    /** Multiplies the factors in runs too short to overflow, which needs far fewer logarithms. */
    private static double sumOfLogs(float[] z) {
        int done = Kernels.VECTOR ? PartialSums.whole(z.length) : 0;
        double sum =
                done == 0 ? 0 : VectorEnvelopes.sumOfLogs(z, 1 / ScoreTuning.REACH_SQUARED, ScoreTuning.LARGEST_TERM);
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
