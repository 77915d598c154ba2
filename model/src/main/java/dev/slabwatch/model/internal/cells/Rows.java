package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.kernels.Kernels;
import java.util.Arrays;

/** Cell-by-cell arithmetic on arrays of one length, in loops simple enough for the JIT to vectorise. */
final class Rows {
    private Rows() {}

    static void add(float[] sum, float scale, float[] row) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += scale * row[k];
        }
    }

    static void addProduct(float[] sum, float[] a, float[] b) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += a[k] * b[k];
        }
    }

    static void multiply(float[] row, float[] by) {
        for (int k = 0; k < row.length; k++) {
            row[k] *= by[k];
        }
    }

    static float[] difference(float[] a, float[] b) {
        float[] difference = new float[a.length];
        for (int k = 0; k < a.length; k++) {
            difference[k] = a[k] - b[k];
        }
        return difference;
    }

    /** Returns the values of cells that are dense or bytes. A dense array is shared. */
    static double[] values(Cells cells) {
        if (cells instanceof Cells.Bytes bytes) {
            double[] values = new double[bytes.values().length];
            Arrays.setAll(values, bytes::get);
            return values;
        }
        return ((Cells.Dense) cells).values();
    }

    /** Returns a / b, held within {@code limit} of zero. */
    static float[] quotient(float[] a, float[] b, float limit) {
        float[] quotient = new float[a.length];
        for (int k = 0; k < a.length; k++) {
            quotient[k] = Math.max(-limit, Math.min(limit, a[k] / b[k]));
        }
        return quotient;
    }

    /** Returns every {@code step}-th cell. */
    static float[] every(float[] row, int step) {
        float[] picked = new float[(row.length + step - 1) / step];
        for (int n = 0; n < picked.length; n++) {
            picked[n] = row[n * step];
        }
        return picked;
    }

    /** Holds the row within {@code limit} of zero, in place. NaN stays NaN. */
    static void clip(float[] row, float limit) {
        for (int k = 0; k < row.length; k++) {
            row[k] = Math.max(-limit, Math.min(limit, row[k]));
        }
    }

    /** Sets out to row, held within {@code widths} times each cell's width of zero. NaN stays NaN. */
    static void clip(float[] row, float[] width, float widths, float[] out) {
        for (int k = 0; k < row.length; k++) {
            out[k] = Math.max(-widths * width[k], Math.min(widths * width[k], row[k]));
        }
    }

    /** Sets out to row where that is within {@code widths} of fitted, and to fitted elsewhere or where row is NaN. */
    static void keepWithin(float[] row, float[] fitted, float[] width, float widths, float[] out) {
        for (int k = 0; k < row.length; k++) {
            out[k] = Math.abs(row[k] - fitted[k]) <= widths * width[k] ? row[k] : fitted[k];
        }
    }

    /** Returns the largest |a − b| × weight. */
    static float largestGap(float[] a, float[] b, float[] weight) {
        float largest = 0;
        for (int k = 0; k < a.length; k++) {
            largest = Math.max(largest, Math.abs(a[k] - b[k]) * weight[k]);
        }
        return largest;
    }

    static boolean hasMissing(float[] row) {
        return Kernels.BEST.hasNaN(row);
    }

    static void zeroMissing(float[] row) {
        if (hasMissing(row)) {
            Kernels.BEST.keepWithin(row, new float[row.length], Float.MAX_VALUE, row);
        }
    }

    static double dot(float[] a, float[] b) {
        return Kernels.BEST.dots(new float[][] {a}, new float[][] {b})[0][0];
    }

    /** Returns each cell's median over the rows, by a sorting network on spans that fit the cache. NaN counts as 0. */
    static float[] median(float[][] rows) {
        float[] median = new float[rows[0].length];
        float[][] span = new float[rows.length][Math.min(median.length, 256)];
        for (int from = 0; from < median.length; from += span[0].length) {
            int length = Math.min(span[0].length, median.length - from);
            for (int t = 0; t < rows.length; t++) {
                System.arraycopy(rows[t], from, span[t], 0, length);
                zeroMissing(span[t]);
            }
            for (int placed = 0; placed <= rows.length / 2; placed++) {
                for (int t = placed + 1; t < rows.length; t++) {
                    order(span[placed], span[t]);
                }
            }
            System.arraycopy(span[rows.length / 2], 0, median, from, length);
        }
        return median;
    }

    private static void order(float[] low, float[] high) {
        for (int k = 0; k < low.length; k++) {
            float a = low[k];
            float b = high[k];
            low[k] = Math.min(a, b);
            high[k] = Math.max(a, b);
        }
    }
}
