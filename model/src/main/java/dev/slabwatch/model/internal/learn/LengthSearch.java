package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.CycleBins;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.Arrays;

/**
 * Finds the lengths at which single cells repeat themselves. It keeps each cell's means over a fixed number of blocks of
 * time. When the blocks are full, it looks for a peak in the autocorrelation of their changes, and then merges them in
 * pairs. So it tries short cycles first and ever longer ones after, and then starts again.
 */
public final class LengthSearch {
    /** The number of blocks. A cycle must fit into them three times. */
    public static final int BLOCKS = 96;

    /** The longest block, in slabs. The longest cycle that can be found is 32 of them. */
    private static final int MOST_SLABS_PER_BLOCK = 64;

    /** The least height of a peak, from 0 to 1. Noise reaches it in under one search of a hundred. */
    private static final float LEAST_PEAK = 0.65f;

    /** A longer cycle, which may be a multiple of a shorter one, must have a peak that is higher by this. */
    private static final float CLEARLY_HIGHER = 0.15f;

    private final long interval;
    private final short[][] blocks;
    private float[] sums;
    private float[] offset;
    private long start;
    private long slabsPerBlock;
    private int open;
    private int slabs;

    /**
     * What is saved of a search.
     *
     * @param start the time at which the first block began
     * @param blocks for each block, the upper halves of the floats that are its cells' means. One without slabs is empty.
     * @param open the number of the block that is being filled
     * @param slabs the number of slabs in that block
     * @param sums each cell's sum of values in that block
     * @param offset what turns a deviation into a value that refits do not move
     */
    public record State(
            long interval,
            long start,
            long slabsPerBlock,
            SavedArray<short[][]> blocks,
            int open,
            int slabs,
            SavedArray<float[]> sums,
            SavedArray<float[]> offset) {}

    /** Hears of a cell that seems to have a cycle of this many milliseconds. */
    interface Found {
        void accept(int k, long length);
    }

    LengthSearch(State state) {
        interval = state.interval();
        start = state.start();
        slabsPerBlock = state.slabsPerBlock();
        blocks = state.blocks().array();
        open = state.open();
        slabs = state.slabs();
        sums = state.sums().array();
        offset = state.offset().array();
    }

    /** Starts a search in a stream whose slabs come at this interval. */
    static LengthSearch start(long interval, int cells) {
        return new LengthSearch(new State(
                interval,
                0,
                0,
                new SavedArray<>(new short[BLOCKS][0]),
                0,
                0,
                new SavedArray<>(new float[cells]),
                new SavedArray<>(new float[cells])));
    }

    long interval() {
        return interval;
    }

    /** Adds a slab's deviations, which must have no gaps. It returns true if the search has started again with it. */
    boolean add(long time, float[] deviations, Found found) {
        if (slabsPerBlock > 0 && blockAt(time) != open) {
            close();
            if (blockAt(time) >= BLOCKS) {
                search(found);
                merge();
            }
        }
        boolean again = slabsPerBlock == 0
                || blockAt(time) < 0
                || blockAt(time) >= BLOCKS
                || slabsPerBlock > MOST_SLABS_PER_BLOCK;
        if (again) {
            Arrays.fill(blocks, new short[0]);
            start = time - interval / 2;
            slabsPerBlock = 1;
            offset = Rows.sum(-1, deviations, 0, deviations);
        }
        open = (int) blockAt(time);
        Rows.add(sums, 1, deviations);
        Rows.add(sums, 1, offset);
        slabs++;
        return again;
    }

    /** Follows a refit, which has moved the centres by these deviations and may have changed the grid. */
    void follow(CellMapping mapping, float[] centreMoves) {
        if (!mapping.isIdentity()) {
            Arrays.setAll(blocks, n -> blocks[n].length == 0 ? blocks[n] : packed(mapping.over(values(blocks[n])), 1));
            sums = mapping.over(sums);
            offset = mapping.over(offset);
        }
        Rows.add(offset, 1, centreMoves);
    }

    long bytes() {
        return 200 + (BLOCKS + 4L) * (20 + (long) Short.BYTES * sums.length);
    }

    State state() {
        return new State(
                interval,
                start,
                slabsPerBlock,
                new SavedArray<>(blocks),
                open,
                slabs,
                new SavedArray<>(sums),
                new SavedArray<>(offset));
    }

    private long blockAt(long time) {
        return Math.floorDiv(time - start, slabsPerBlock * interval);
    }

    private void close() {
        blocks[open] = packed(sums, 1f / slabs);
        Arrays.fill(sums, 0);
        slabs = 0;
    }

    private void merge() {
        for (int n = 0; n < BLOCKS / 2; n++) {
            short[] first = blocks[2 * n];
            short[] second = blocks[2 * n + 1];
            blocks[n] = first.length == 0
                    ? second
                    : second.length == 0 ? first : packed(Rows.sum(1, values(first), 1, values(second)), 0.5f);
        }
        Arrays.fill(blocks, BLOCKS / 2, BLOCKS, new short[0]);
        slabsPerBlock *= 2;
    }

    private void search(Found found) {
        float[][] covariances = covariances();
        float[] own = new float[covariances.length];
        for (int k = 0; k < sums.length; k++) {
            for (int lag = 0; lag < own.length; lag++) {
                own[lag] = covariances[lag][k] / covariances[0][k];
            }
            int lag = bestLag(own);
            if (lag > 0) {
                found.accept(k, Math.round(exactLag(own, lag) * (double) (slabsPerBlock * interval)));
            }
        }
    }

    /** Returns for each lag the covariance of each cell's changes from block to block. A slow wander hardly shows in them. */
    private float[][] covariances() {
        float[][] changes = new float[BLOCKS][0];
        for (int n = 1; n < BLOCKS; n++) {
            if (blocks[n].length > 0 && blocks[n - 1].length > 0) {
                changes[n] = Rows.sum(1, values(blocks[n]), -1, values(blocks[n - 1]));
            }
        }
        float[][] covariances = new float[BLOCKS / 2 + 2][];
        for (int lag = 0; lag < covariances.length; lag++) {
            float[] products = new float[sums.length];
            int pairs = 0;
            for (int n = lag; n < BLOCKS; n++) {
                if (changes[n].length > 0 && changes[n - lag].length > 0) {
                    Rows.addProduct(products, changes[n], changes[n - lag]);
                    pairs++;
                }
            }
            // Where gaps leave few pairs, the covariance is shrunk, since chance could make it high.
            covariances[lag] = Rows.sum(1f / Math.max(pairs, lag == 0 ? 1 : BLOCKS / 3), products, 0, products);
        }
        return covariances;
    }

    /** Returns the lag of the peak that stands highest above the mean correlation at shorter lags, or 0 if none is high. */
    static int bestLag(float[] correlations) {
        int best = 0;
        float least = LEAST_PEAK;
        float sum = 0;
        for (int lag = 1; lag <= BLOCKS / 3; lag++) {
            sum += correlations[lag];
            float peak = (correlations[lag] - sum / lag) / (1 - sum / lag);
            if (lag >= CycleBins.LEAST_BINS
                    && peak > least
                    && sum < lag
                    && correlations[lag] >= Math.max(correlations[lag - 1], correlations[lag + 1])) {
                best = lag;
                least = peak + CLEARLY_HIGHER;
            }
        }
        return best;
    }

    /** Returns the lag to a fraction of a block, from the parabola through the peak at each of its multiples in turn. */
    static double exactLag(float[] correlations, int lag) {
        double exact = lag;
        for (int multiple = 1; Math.round(multiple * exact) + 1 < correlations.length; multiple++) {
            int at = (int) Math.round(multiple * exact);
            double bend = correlations[at - 1] - 2 * correlations[at] + correlations[at + 1];
            double shift = (correlations[at - 1] - correlations[at + 1]) / (2 * bend);
            exact = bend < 0 && Math.abs(shift) < 1 ? (at + shift) / multiple : exact;
        }
        return exact;
    }

    private static short[] packed(float[] values, float factor) {
        short[] packed = new short[values.length];
        for (int k = 0; k < packed.length; k++) {
            packed[k] = (short) (Float.floatToRawIntBits(factor * values[k]) >> Short.SIZE);
        }
        return packed;
    }

    private static float[] values(short[] packed) {
        float[] values = new float[packed.length];
        for (int k = 0; k < values.length; k++) {
            values[k] = Float.intBitsToFloat(packed[k] << Short.SIZE);
        }
        return values;
    }
}
