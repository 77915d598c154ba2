package dev.slabwatch.model.internal.kernels;

import static dev.slabwatch.model.internal.vector.Floats.LANES;

import dev.slabwatch.model.internal.vector.PartialSums;
import dev.slabwatch.model.internal.vector.VectorTiles;
import java.util.Arrays;

/** Cuts each product into spans that fit the cache, and into tiles that fit the registers. */
final class VectorKernels implements Kernels {
    /** A tile takes four of the many rows, which are read once, and up to three of the few. */
    private static final int MANY = 4;

    private static final int SPAN = VectorTiles.SPAN;

    private final ScalarKernels scalar = new ScalarKernels();

    @Override
    public double dot(float[] a, float[] b) {
        if (a.length < PartialSums.COUNT) {
            return scalar.dot(a, b);
        }
        double dot = 0;
        float[] sums = new float[PartialSums.COUNT];
        for (int from = 0, to; from < a.length; from = to) {
            to = spanEnd(from, a.length);
            for (int part = 0; part < PartialSums.COUNT; part += LANES) {
                VectorTiles.dot(a, b, from, to, part, sums);
            }
            dot += VectorTiles.finishDot(sums, 0, a, b, from, to);
        }
        return dot;
    }

    @Override
    public double[][] dots(float[][] left, float[][] right) {
        if (left.length == 0 || right.length == 0 || left[0].length < PartialSums.COUNT) {
            return scalar.dots(left, right);
        }
        double[][] out = new double[left.length][];
        Arrays.setAll(out, i -> new double[right.length]);
        float[] sums = new float[MANY * few(right.length) * PartialSums.COUNT];
        float[][] a = new float[MANY][];
        for (int from = 0, to; from < left[0].length; from = to) {
            to = spanEnd(from, left[0].length);
            for (int i = 0; i < left.length; i += MANY) {
                int height = many(left, i, a);
                for (int j = 0, width; j < right.length; j += width) {
                    width = few(right.length - j);
                    for (int part = 0; part < PartialSums.COUNT; part += LANES) {
                        switch (width) {
                            case 3 -> VectorTiles.dots4x3(a, right, j, from, to, part, sums);
                            case 2 -> VectorTiles.dots4x2(a, right, j, from, to, part, sums);
                            default -> VectorTiles.dots4x1(a, right, j, from, to, part, sums);
                        }
                    }
                    for (int row = 0; row < height; row++) {
                        for (int n = 0; n < width; n++) {
                            out[i + row][j + n] +=
                                    VectorTiles.finishDot(sums, row * width + n, a[row], right[j + n], from, to);
                        }
                    }
                }
            }
        }
        return out;
    }

    @Override
    public void combine(double[][] weights, float[][] rows, float[][] out, int from, int to) {
        if (rows.length == 0) {
            scalar.combine(weights, rows, out, from, to);
            return;
        }
        float[][] padded = padded(weights, rows.length);
        for (int start = from; start < to; start += SPAN) {
            combineSpan(padded, rows, out, start, Math.min(to, start + SPAN));
        }
        int rest = (to - from) % LANES;
        // One more vector, which overlaps the last, does the rest, unless its cells of the first row have been
        // overwritten.
        if (rest > 0 && to - from > LANES && (out.length != 1 || out[0] != rows[0])) {
            combineSpan(padded, rows, out, to - LANES, to);
            return;
        }
        for (int k = to - rest; k < to; k++) {
            combineCell(padded, rows, out, k);
        }
    }

    private static void combineSpan(float[][] weights, float[][] rows, float[][] out, int from, int to) {
        float[][] sources = new float[MANY][];
        for (int j = 0; j < rows.length; j += MANY) {
            many(rows, j, sources);
            for (int i = 0, height; i < out.length; i += height) {
                height = few(out.length - i);
                switch (height) {
                    case 3 -> VectorTiles.add3x4(weights, i, j, sources, out, from, to);
                    case 2 -> VectorTiles.add2x4(weights, i, j, sources, out, from, to);
                    default -> VectorTiles.add1x4(weights, i, j, sources, out, from, to);
                }
            }
        }
    }

    @Override
    public String describe() {
        return "vector, " + LANES * Float.SIZE + " bits";
    }

    /** Gives the same bits as the tiles, so the result does not depend on where a row is cut. */
    private static void combineCell(float[][] weights, float[][] rows, float[][] out, int k) {
        for (int i = 0; i < out.length; i++) {
            float sum = 0;
            for (int j = 0; j < rows.length; j++) {
                sum = Math.fma(rows[j][k], weights[i][j], sum);
            }
            out[i][k] = sum;
        }
    }

    /** Returns the weights in single precision, with zeros for the rows that fill up the last tile. */
    private static float[][] padded(double[][] weights, int rows) {
        float[][] padded = new float[weights.length][];
        for (int i = 0; i < padded.length; i++) {
            padded[i] = new float[rows + MANY - 1];
            for (int j = 0; j < rows; j++) {
                padded[i][j] = (float) weights[i][j];
            }
        }
        return padded;
    }

    /** The last span takes in a rest that is shorter than a group of partial sums. */
    private static int spanEnd(int from, int length) {
        return length - from < SPAN + PartialSums.COUNT ? length : from + SPAN;
    }

    /** Returns how many of the rows that are left the next tile takes. Two and two are quicker than three and one. */
    private static int few(int left) {
        return left == 4 ? 2 : Math.min(3, left);
    }

    /** Fills a tile with the rows from {@code first} on, repeating the last, and returns how many are distinct. */
    private static int many(float[][] rows, int first, float[][] tile) {
        for (int n = 0; n < MANY; n++) {
            tile[n] = rows[Math.min(first + n, rows.length - 1)];
        }
        return Math.min(MANY, rows.length - first);
    }
}
