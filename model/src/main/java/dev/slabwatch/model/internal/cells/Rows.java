package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.internal.kernels.Kernels;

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
        return Double.isNaN(dot(row, row));
    }

    static void zeroMissing(float[] row) {
        if (hasMissing(row)) {
            Kernels.BEST.keepWithin(row, new float[row.length], Float.MAX_VALUE, row);
        }
    }

    static double dot(float[] a, float[] b) {
        return Kernels.BEST.dots(new float[][] {a}, new float[][] {b})[0][0];
    }
}
