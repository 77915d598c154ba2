package dev.slabwatch.model.internal.kernels;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.vector.Floats;
import dev.slabwatch.model.internal.vector.VectorEnvelopes;
import dev.slabwatch.model.internal.vector.VectorMeans;
import dev.slabwatch.model.internal.vector.VectorRows;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Cell-by-cell arithmetic on arrays of one length.
 *
 * <p>Each loop here is the definition. Where the JIT does not vectorise it well, a twin in {@link VectorRows} does the
 * whole vectors first, to the same bits, and the loop finishes the cells that are left.
 */
public final class Rows {
    private static final int[] NO_CELLS = new int[0];

    private Rows() {}

    /** Adds {@code scale} times the row to {@code sum}. */
    public static void add(float[] sum, float scale, float[] row) {
        for (int k = VECTOR ? VectorRows.add(sum, scale, row) : 0; k < sum.length; k++) {
            sum[k] += scale * row[k];
        }
    }

    /** Adds {@code scale} times the row to {@code sum}. */
    public static void add(double[] sum, double scale, double[] row) {
        add(sum, scale, row, 0);
    }

    /** Does the same for the stretch of the row that starts at {@code from}. */
    public static void add(double[] sum, double scale, double[] row, int from) {
        // The solvers add rows as short as the rank, for which the call would cost more than the vectors save.
        boolean worthwhile = VECTOR && sum.length >= Floats.LANES;
        for (int k = worthwhile ? VectorRows.add(sum, scale, row, from) : 0; k < sum.length; k++) {
            sum[k] += scale * row[from + k];
        }
    }

    /** Returns the sum of two rows, each times its weight. */
    public static float[] sum(float weight, float[] row, float otherWeight, float[] other) {
        float[] sum = new float[row.length];
        for (int k = VECTOR ? VectorRows.sum(weight, row, otherWeight, other, sum) : 0; k < sum.length; k++) {
            sum[k] = weight * row[k] + otherWeight * other[k];
        }
        return sum;
    }

    public static float[] product(float[] a, float[] b) {
        float[] product = new float[a.length];
        multiply(a, b, product);
        return product;
    }

    public static void addProduct(float[] sum, float[] a, float[] b) {
        for (int k = VECTOR ? VectorRows.addProduct(sum, a, b) : 0; k < sum.length; k++) {
            sum[k] += a[k] * b[k];
        }
    }

    public static void multiply(float[] row, float[] by) {
        multiply(row, by, row);
    }

    private static void multiply(float[] a, float[] b, float[] out) {
        for (int k = VECTOR ? VectorRows.multiply(a, b, out) : 0; k < a.length; k++) {
            out[k] = a[k] * b[k];
        }
    }

    /** Sets out to a / b, held within {@code limit} of zero. */
    public static void divide(float[] a, float[] b, float limit, float[] out) {
        for (int k = VECTOR ? VectorRows.divide(a, b, limit, out) : 0; k < a.length; k++) {
            out[k] = clip(a[k] / b[k], limit);
        }
    }

    /** Returns the value, held within {@code limit} of zero. NaN stays NaN. */
    public static float clip(float value, float limit) {
        return value > limit ? limit : value < -limit ? -limit : value;
    }

    /** Sets out to the row, held within {@code widths} times each cell's width of zero. NaN stays NaN. */
    public static void clip(float[] row, float[] width, float widths, float[] out) {
        for (int k = VECTOR ? VectorRows.clip(row, width, widths, out) : 0; k < row.length; k++) {
            out[k] = clip(row[k], widths * width[k]);
        }
    }

    /** Sets out to the row where that is within {@code limit} of fitted, and to fitted elsewhere or where it is NaN. */
    public static void keepWithin(float[] row, float[] fitted, float limit, float[] out) {
        for (int k = VECTOR ? VectorRows.keepWithin(row, fitted, limit, out) : 0; k < row.length; k++) {
            out[k] = Math.abs(row[k] - fitted[k]) <= limit ? row[k] : fitted[k];
        }
    }

    /** The same, with a limit of {@code widths} times each cell's width. */
    public static void keepWithin(float[] row, float[] fitted, float[] width, float widths, float[] out) {
        for (int k = VECTOR ? VectorRows.keepWithin(row, fitted, width, widths, out) : 0; k < row.length; k++) {
            out[k] = Math.abs(row[k] - fitted[k]) <= widths * width[k] ? row[k] : fitted[k];
        }
    }

    /** Raises each cell of {@code reach} to the size of the row's, if that is larger. NaN is not. */
    public static void extend(float[] reach, float[] row) {
        for (int k = VECTOR ? VectorRows.extend(reach, row) : 0; k < reach.length; k++) {
            float size = Math.abs(row[k]);
            reach[k] = size > reach[k] ? size : reach[k];
        }
    }

    /** Raises each of the maxima to {@code sign} times the row's cell, if that is larger. NaN is not. */
    public static void extend(float[] maxima, float sign, float[] row) {
        for (int k = VECTOR ? VectorEnvelopes.extend(maxima, sign, row) : 0; k < row.length; k++) {
            maxima[k] = sign * row[k] > maxima[k] ? sign * row[k] : maxima[k];
        }
    }

    /** Replaces each cell of the row by the other row's, if that is further from 0 and beyond {@code least}. */
    public static void keepFurther(float[] row, float[] other, float least) {
        for (int k = VECTOR ? VectorEnvelopes.keepFurther(row, other, least) : 0; k < row.length; k++) {
            row[k] = Math.abs(other[k]) > Math.max(least, Math.abs(row[k])) ? other[k] : row[k];
        }
    }

    /** Adds 1 to the count of each cell that has a value in the row, up to {@code most}. */
    public static void count(float[] counts, float[] row, float most) {
        for (int k = VECTOR ? VectorMeans.count(counts, row, most) : 0; k < counts.length; k++) {
            counts[k] = Float.isNaN(row[k]) ? counts[k] : Math.min(counts[k] + 1, most);
        }
    }

    /**
     * Returns 1 for a value of 0, and otherwise 0. Only the bits of 0 turn negative when 1 is subtracted. A branch
     * would be mispredicted for every small count.
     */
    public static int oneIfZero(double value) {
        return (int) ((Double.doubleToRawLongBits(Math.abs(value)) - 1) >>> 63);
    }

    /** Returns the first cell that is furthest from 0. NaN counts only if every cell is NaN. */
    public static int furthest(float[] row) {
        int furthest = 0;
        for (int k = nextBeyond(row, -1, 0, row.length);
                k < row.length;
                k = nextBeyond(row, Math.abs(row[k]), k + 1, row.length)) {
            furthest = k;
        }
        return furthest;
    }

    /** Returns the cells that are further from 0 than {@code widths} times their width. It is fast if there are few. */
    public static int[] beyond(float[] row, float[] width, float widths) {
        int[] cells = NO_CELLS;
        int count = 0;
        for (int k = 0; k < row.length; k++) {
            k = VECTOR && k + Floats.LANES <= row.length ? VectorRows.skipWithin(row, width, widths, k) : k;
            if (k < row.length && Math.abs(row[k]) > widths * width[k]) {
                cells = withRoom(cells, count);
                cells[count++] = k;
            }
        }
        return count == cells.length ? cells : Arrays.copyOf(cells, count);
    }

    /** Returns the cells that are further from 0 than the limit. */
    public static int[] beyond(float[] row, float limit) {
        int[] cells = NO_CELLS;
        int count = 0;
        for (int k = nextBeyond(row, limit, 0, row.length);
                k < row.length;
                k = nextBeyond(row, limit, k + 1, row.length)) {
            cells = withRoom(cells, count);
            cells[count++] = k;
        }
        return count == cells.length ? cells : Arrays.copyOf(cells, count);
    }

    /** Returns the first cell of a stretch that is further from 0 than the limit, or else the end of the stretch. */
    public static int nextBeyond(float[] row, float limit, int from, int to) {
        int k = VECTOR && from + Floats.LANES <= to ? VectorRows.skipWithin(row, limit, from, to) : from;
        while (k < to && !(Math.abs(row[k]) > limit)) {
            k++;
        }
        return k;
    }

    private static int[] withRoom(int[] cells, int count) {
        return count < cells.length ? cells : Arrays.copyOf(cells, 4 * count + 4);
    }

    /** Returns a row in which every cell has this value. */
    public static float[] filled(int length, float value) {
        float[] row = new float[length];
        Arrays.fill(row, value);
        return row;
    }

    /** Returns a row of NaN. */
    public static double[] unknown(int length) {
        double[] row = new double[length];
        Arrays.fill(row, Double.NaN);
        return row;
    }

    /** Returns the row with NaN in these cells. If there are none, that is the row itself. */
    public static float[] without(float[] row, BitSet cells) {
        float[] kept = cells.isEmpty() ? row : row.clone();
        for (int k = cells.nextSetBit(0); k >= 0; k = cells.nextSetBit(k + 1)) {
            kept[k] = Float.NaN;
        }
        return kept;
    }

    /** Returns the largest |a − b| × weight. */
    public static float largestGap(float[] a, float[] b, float[] weight) {
        int done = VECTOR ? VectorRows.whole(a.length) : 0;
        float largest = done == 0 ? 0 : VectorRows.largestGap(a, b, weight);
        for (int k = done; k < a.length; k++) {
            largest = Math.max(largest, Math.abs(a[k] - b[k]) * weight[k]);
        }
        return largest;
    }

    public static boolean hasMissing(float[] row) {
        int done = VECTOR ? VectorRows.whole(row.length) : 0;
        boolean missing = done > 0 && VectorRows.hasMissing(row);
        for (int k = done; k < row.length; k++) {
            missing |= Float.isNaN(row[k]);
        }
        return missing;
    }

    /** Returns the row with NaN wherever the mask has one. If the mask has none, that is the row itself. */
    public static float[] masked(float[] row, float[] mask) {
        if (!hasMissing(mask)) {
            return row;
        }
        float[] masked = row.clone();
        // Adding zero times the mask copies its NaNs, and changes nothing else.
        add(masked, 0, mask);
        return masked;
    }

    public static void zeroMissing(float[] row) {
        if (hasMissing(row)) {
            keepWithin(row, new float[row.length], Float.POSITIVE_INFINITY, row);
        }
    }

    /** Returns every {@code step}-th cell. */
    public static float[] every(float[] row, int step) {
        float[] picked = new float[(row.length + step - 1) / step];
        for (int n = 0; n < picked.length; n++) {
            picked[n] = row[n * step];
        }
        return picked;
    }

    public static double dot(float[] a, float[] b) {
        return Kernels.BEST.dot(a, b);
    }
}
