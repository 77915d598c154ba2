package dev.slabwatch.model.internal.kernels;

import java.util.Arrays;

/** Cuts each pass into spans that fit the cache and tiles of four rows that fit the registers. */
public final class VectorKernels implements Kernels {
    private static final int TILE = 4;
    private static final int DOT_SPAN = 2048;
    private static final int COMBINE_SPAN = 8192;

    private final ScalarKernels scalar = new ScalarKernels();
    private final int lanes = VectorTiles.lanes();

    @Override
    public double[][] dots(float[][] left, float[][] right) {
        if (left.length == 0 || right.length == 0 || left[0].length < lanes) {
            return scalar.dots(left, right);
        }
        int length = left[0].length;
        double[][] out = new double[left.length][right.length];
        float[] sums = new float[TILE * TILE * lanes];
        float[][] a = new float[TILE][];
        float[][] b = new float[TILE][];
        for (int from = 0, to; from < length; from = to) {
            to = length - from < DOT_SPAN + lanes ? length : from + DOT_SPAN;
            for (int i = 0; i < left.length; i += TILE) {
                int height = tile(left, i, a);
                for (int j = 0, width; j < right.length; j += width) {
                    width = tile(right, j, b) == TILE ? TILE : 1;
                    if (width == TILE) {
                        VectorTiles.dots4x4(a, b, from, to, sums);
                    } else {
                        VectorTiles.dots4x1(a, b[0], from, to, sums);
                    }
                    for (int row = 0; row < height; row++) {
                        for (int column = 0; column < width; column++) {
                            out[i + row][j + column] +=
                                    VectorTiles.finishDot(sums, row * width + column, a[row], b[column], from, to);
                        }
                    }
                }
            }
        }
        return out;
    }

    @Override
    public void combine(double[][] weights, float[][] rows, float[][] out, int from, int to) {
        float[] c = new float[TILE * TILE];
        float[][] sources = new float[TILE][];
        float[][] targets = new float[TILE][];
        for (int start = from; start < to; start += COMBINE_SPAN) {
            int end = Math.min(to, start + COMBINE_SPAN);
            for (float[] row : out) {
                Arrays.fill(row, start, end, 0);
            }
            for (int j = 0; j < rows.length; j += TILE) {
                int width = tile(rows, j, sources);
                for (int i = 0; i < out.length; i += TILE) {
                    int height = tile(out, i, targets);
                    for (int n = 0; n < height * TILE; n++) {
                        c[n] = n % TILE < width ? (float) weights[i + n / TILE][j + n % TILE] : 0;
                    }
                    add(c, sources, targets, height, start, end);
                }
            }
        }
    }

    @Override
    public void keepWithin(float[] data, float[] fitted, float limit, float[] kept) {
        ScalarKernels.keepWithin(data, fitted, limit, kept, VectorTiles.keepWithin(data, fitted, limit, kept));
    }

    @Override
    public boolean hasNaN(float[] row) {
        float[] sums = new float[lanes];
        return ScalarKernels.hasNaN(row, VectorTiles.zeroSum(row, sums)) || ScalarKernels.hasNaN(sums, 0);
    }

    @Override
    public void unpack(byte[] values, float gain, float[] offsets, float[] out) {
        ScalarKernels.unpack(values, gain, offsets, out, VectorTiles.unpack(values, gain, offsets, out));
    }

    @Override
    public Squares squares(float[] z, int from, float clip, float[] up, float[] down) {
        if (up.length < 4 * lanes) {
            return scalar.squares(z, from, clip, up, down);
        }
        float[] slots = new float[5 * lanes];
        int done = VectorTiles.squares(z, from, clip, up, down, slots);
        double[] sums = new double[3];
        float[] largest = new float[2];
        for (int lane = 0; lane < lanes; lane++) {
            for (int slot = 0; slot < 3; slot++) {
                sums[slot] += slots[slot * lanes + lane];
            }
            largest[0] = Math.max(largest[0], slots[3 * lanes + lane]);
            largest[1] = Math.max(largest[1], slots[4 * lanes + lane]);
        }
        return ScalarKernels.squares(
                z, from, clip, up, down, done, new Squares(sums[0], sums[1], sums[2], largest[0], largest[1]));
    }

    @Override
    public String describe() {
        return "vector, " + lanes * Float.SIZE + " bits";
    }

    private static void add(float[] c, float[][] rows, float[][] out, int height, int from, int to) {
        int done = height == TILE ? VectorTiles.add4x4(c, rows, out, from, to) : from;
        for (int i = 0; i < height; i++) {
            int at = TILE * i;
            float[] sum = out[i];
            for (int k = height == TILE ? done : VectorTiles.add1x4(c, at, rows, sum, from, to); k < to; k++) {
                sum[k] += c[at] * rows[0][k] + c[at + 1] * rows[1][k] + c[at + 2] * rows[2][k] + c[at + 3] * rows[3][k];
            }
        }
    }

    /** Fills a tile with the rows from {@code first} on, repeating the last, and returns how many are distinct. */
    private static int tile(float[][] rows, int first, float[][] tile) {
        for (int n = 0; n < TILE; n++) {
            tile[n] = rows[Math.min(first + n, rows.length - 1)];
        }
        return Math.min(TILE, rows.length - first);
    }
}
