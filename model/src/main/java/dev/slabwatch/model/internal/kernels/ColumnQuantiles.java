package dev.slabwatch.model.internal.kernels;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.vector.VectorSorting;
import java.util.Arrays;

/**
 * Each cell's quantile over a few rows, by a sorting network, which has no branches and so suits vectors. It sorts
 * whole numbers that order as the values do, since their minimum takes one instruction.
 */
public final class ColumnQuantiles {
    /** This many cells of every row fit the fastest cache. */
    private static final int SPAN = 384;

    private ColumnQuantiles() {}

    /**
     * The quantile for a share of the values. It is no higher than the value that has {@code discounted} others above
     * it, or than the lowest value if there are too few.
     */
    public record Rank(double share, int discounted) {
        /** Returns where this lies among so many sorted values, counting from 0. */
        public double among(int values) {
            return Math.max(0, Math.min(share * (values - 1), values - 1 - discounted));
        }
    }

    /** Returns each cell's median, as {@link #of}. */
    public static float[] medians(float[][] rows) {
        return of(rows, 0.5);
    }

    /**
     * Returns each cell's quantile, interpolated between neighbouring values. NaN is skipped, and a cell with no value
     * gets NaN. The cost is cells × rows × log² rows.
     */
    public static float[] of(float[][] rows, double share) {
        return of(rows, new Rank(share, 0))[0];
    }

    /** Does the same for several ranks at once. */
    public static float[][] of(float[][] rows, Rank... ranks) {
        int cells = rows[0].length;
        float[][] quantiles = new float[ranks.length][cells];
        int length = Math.min(cells, SPAN);
        int[][] keys = new int[rows.length][length];
        int[] known = new int[length];
        boolean gaps = Arrays.stream(rows).anyMatch(Rows::hasMissing);
        for (int next = 0; next < cells; next += length) {
            int from = Math.min(next, cells - length);
            Arrays.fill(known, rows.length);
            for (int t = 0; t < rows.length; t++) {
                keys(rows[t], from, keys[t]);
                for (int k = 0; gaps && k < length; k++) {
                    if (Float.isNaN(rows[t][from + k])) {
                        keys[t][k] = Integer.MAX_VALUE;
                        known[k]--;
                    }
                }
            }
            sort(keys);
            for (int n = 0; n < ranks.length; n++) {
                double usual = ranks[n].among(rows.length);
                int done = VECTOR && !gaps
                        ? VectorSorting.between(
                                keys[(int) usual],
                                keys[(int) Math.ceil(usual)],
                                (float) (usual - (int) usual),
                                quantiles[n],
                                from)
                        : 0;
                for (int k = done; k < length; k++) {
                    quantiles[n][from + k] = at(keys, k, gaps ? ranks[n].among(known[k]) : usual);
                }
            }
        }
        return quantiles;
    }

    /** With no value, this takes the key that stands for a gap, which is a NaN's. */
    private static float at(int[][] sorted, int k, double position) {
        int below = (int) position;
        float above = (float) (position - below);
        float lower = value(sorted[below][k]);
        float upper = value(sorted[above == 0 ? below : below + 1][k]);
        return lower == upper ? lower : (1 - above) * lower + above * upper;
    }

    private static void keys(float[] row, int from, int[] keys) {
        for (int k = VECTOR ? VectorSorting.keys(row, from, keys) : 0; k < keys.length; k++) {
            keys[k] = mirror(Float.floatToRawIntBits(row[from + k]));
        }
    }

    private static float value(int key) {
        return Float.intBitsToFloat(mirror(key));
    }

    /** The bits of negative values order the wrong way round. */
    private static int mirror(int bits) {
        return bits ^ ((bits >> 31) & Integer.MAX_VALUE);
    }

    /** Batcher's merge exchange (Knuth, 5.2.2 M). */
    private static void sort(int[][] keys) {
        int top = Integer.highestOneBit(keys.length - 1);
        for (int p = top; p > 0; p /= 2) {
            for (int q = top, match = 0, gap = p; gap > 0; gap = q - p, q /= 2, match = p) {
                for (int t = 0; t + gap < keys.length; t++) {
                    if ((t & p) == match) {
                        order(keys[t], keys[t + gap]);
                    }
                }
            }
        }
    }

    private static void order(int[] low, int[] high) {
        for (int k = VECTOR ? VectorSorting.order(low, high) : 0; k < low.length; k++) {
            int least = Math.min(low[k], high[k]);
            high[k] = Math.max(low[k], high[k]);
            low[k] = least;
        }
    }
}
