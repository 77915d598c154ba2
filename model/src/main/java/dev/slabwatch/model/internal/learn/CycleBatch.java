package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.Arrays;

/** The slabs that a {@link CycleFinder} has had since it last updated its means, summed by bin. They are numbered from 0. */
public final class CycleBatch {
    private final float[][] sums;
    private final float[] counts;
    private final float[] numberSums;
    private final float[] offset;
    private final float lastMiddle;
    private float slabs;
    private int binsSeen;

    /**
     * What is saved of a batch.
     *
     * @param sums for each bin, each cell's sum of values
     * @param counts for each bin, the number of slabs
     * @param numberSums for each bin, the sum of its slabs' numbers
     * @param offset what turns a deviation into a value relative to the last batch's mean
     * @param lastMiddle the mean number of the last batch's slabs, which is negative, or NaN if there was none
     */
    public record State(
            SavedArray<float[][]> sums,
            SavedArray<float[]> counts,
            SavedArray<float[]> numberSums,
            SavedArray<float[]> offset,
            float lastMiddle) {}

    CycleBatch(State state) {
        this(
                state.sums().array(),
                state.counts().array(),
                state.numberSums().array(),
                state.offset().array(),
                state.lastMiddle());
    }

    /** To save heap, the bins that have seen nothing share one row of zeros. */
    private CycleBatch(float[][] sums, float[] counts, float[] numberSums, float[] offset, float lastMiddle) {
        this.sums = sums;
        this.counts = counts;
        this.numberSums = numberSums;
        this.offset = offset;
        this.lastMiddle = lastMiddle;
        float[] zeros = new float[offset.length];
        for (int bin = 0; bin < counts.length; bin++) {
            slabs += counts[bin];
            binsSeen += has(bin) ? 1 : 0;
            sums[bin] = has(bin) ? sums[bin] : zeros;
        }
    }

    static CycleBatch empty(int bins, float[] offset, float lastMiddle) {
        return new CycleBatch(new float[bins][], new float[bins], new float[bins], offset, lastMiddle);
    }

    void add(int bin, float[] deviations) {
        if (!has(bin)) {
            binsSeen++;
            sums[bin] = new float[offset.length];
        }
        Rows.add(sums[bin], 1, deviations);
        Rows.add(sums[bin], 1, offset);
        numberSums[bin] += slabs++;
        counts[bin]++;
    }

    /** Takes a value off cell k's sum in a bin that has had slabs. */
    void subtract(int bin, int k, float value) {
        sums[bin][k] -= value;
    }

    /** Follows a refit, which has moved the centres by these deviations. */
    void follow(float[] centreMoves) {
        Rows.add(offset, 1, centreMoves);
    }

    float slabs() {
        return slabs;
    }

    boolean has(int bin) {
        return counts[bin] > 0;
    }

    /** Returns the bins that have had slabs. */
    int[] seen() {
        return Sampling.where(counts.length, this::has);
    }

    /** Returns the mean number of a bin's slabs, which says when in the batch they came. */
    float meanNumber(int bin) {
        return numberSums[bin] / counts[bin];
    }

    /** Returns how far each cell lies above these means, on average over the bins that have had slabs. */
    float[] riseOver(float[][] means) {
        float[] rise = new float[offset.length];
        for (int bin : seen()) {
            Rows.add(rise, 1f / binsSeen, mean(bin));
            Rows.add(rise, -1f / binsSeen, means[bin]);
        }
        return rise;
    }

    /** Returns each bin's means less the rise since the last batch. That is taken off as a straight line, or steady growth would look like a cycle. */
    float[][] meansWithout(float[] rise) {
        float[][] means = new float[counts.length][];
        Arrays.setAll(means, bin -> has(bin) ? mean(bin) : new float[offset.length]);
        float middle = middle();
        for (int bin : seen()) {
            float slope = Float.isNaN(lastMiddle) ? 0 : (meanNumber(bin) - middle) / (middle - lastMiddle);
            Rows.add(means[bin], -1 - slope, rise);
        }
        return means;
    }

    /** Returns the empty batch that follows this one, which has risen this far. */
    CycleBatch next(float[] rise) {
        return empty(counts.length, Rows.sum(1, offset, -1, rise), middle() - slabs);
    }

    /** Returns this batch on a new grid. */
    CycleBatch mapped(CellMapping mapping) {
        return new CycleBatch(mapping.over(sums), counts, numberSums, mapping.over(offset), lastMiddle);
    }

    /** Returns the number of rows of sums that take heap of their own. */
    int rows() {
        return binsSeen;
    }

    State state() {
        return new State(
                new SavedArray<>(sums),
                new SavedArray<>(counts),
                new SavedArray<>(numberSums),
                new SavedArray<>(offset),
                lastMiddle);
    }

    private float[] mean(int bin) {
        float[] mean = new float[offset.length];
        Rows.add(mean, 1 / counts[bin], sums[bin]);
        return mean;
    }

    private float middle() {
        float middle = 0;
        for (int bin : seen()) {
            middle += meanNumber(bin) / binsSeen;
        }
        return middle;
    }
}
