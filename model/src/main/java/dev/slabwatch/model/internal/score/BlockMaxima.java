package dev.slabwatch.model.internal.score;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.ColumnQuantiles;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.vector.VectorHabits;
import java.util.Arrays;

/**
 * The long memory of some figures: the largest value of each in every one of the latest blocks of slabs. One incident
 * raises one block's maximum, and a habit raises most of them.
 *
 * <p>Blocks start short. Whenever there are enough of them, neighbours merge into blocks of twice the length. At the
 * longest length, the oldest block is dropped instead. So the memory has a fixed size, and is useful from the start. A
 * finished block keeps the upper 16 bits of each float, which are exact to 0.4%.
 */
public final class BlockMaxima {
    private final Limits limits;

    /** The finished blocks, one after another. */
    private short[] closed;

    private final float[] open;
    private int length;
    private int filled;

    /**
     * The size of a memory.
     *
     * @param mergeAt the number of blocks at which short blocks merge, which must be even
     * @param dropOnMerge the even number of oldest blocks that are dropped before each merge
     * @param longest the length, in slabs, at which blocks stop merging
     * @param blocks the number of blocks of that length that are kept
     */
    record Limits(int mergeAt, int dropOnMerge, int longest, int blocks) {}

    /**
     * What is saved of the memory.
     *
     * @param closed the upper bits of each finished block's maxima, oldest first, with NaN for a figure that had no
     *     value
     * @param open the maxima of the block that is being filled
     * @param length the number of slabs in a block
     * @param filled the number of slabs in the open block
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record State(short[] closed, float[] open, int length, int filled) {
        static State empty(int figures) {
            return new State(new short[0], row(figures, Float.NEGATIVE_INFINITY), ScoreTuning.FIRST_BLOCK_SLABS, 0);
        }
    }

    /** Two order statistics of each figure's block maxima. */
    @SuppressWarnings("ArrayRecordComponent")
    record Summary(float[] quantile, float[] secondLargest) {}

    BlockMaxima(Limits limits, int figures) {
        this(limits, State.empty(figures));
    }

    BlockMaxima(Limits limits, State state) {
        this.limits = limits;
        this.closed = state.closed();
        this.open = state.open();
        this.length = state.length();
        this.filled = state.filled();
    }

    /** Takes in {@code sign} times each value. NaN is skipped. */
    void observe(float[] values, float sign) {
        Rows.extend(open, sign, values);
    }

    /** Counts one slab towards the open block, and says whether that closed it. */
    boolean advance() {
        if (++filled < length) {
            return false;
        }
        float[] block = new float[open.length];
        for (int k = 0; k < block.length; k++) {
            block[k] = open[k] == Float.NEGATIVE_INFINITY ? Float.NaN : open[k];
        }
        closed = Arrays.copyOf(closed, closed.length + open.length);
        pack(block, closed, blocks() - 1);
        Arrays.fill(open, Float.NEGATIVE_INFINITY);
        filled = 0;
        if (length < limits.longest() && blocks() >= limits.mergeAt()) {
            dropOldest(limits.dropOnMerge());
            mergeNeighbours();
        } else if (blocks() > limits.blocks()) {
            dropOldest(1);
        }
        return true;
    }

    /** Returns a quantile of each figure's block maxima, or NaN for a figure that has none. */
    float[] quantile(double share) {
        return blocks() == 0 ? row(open.length, Float.NaN) : ColumnQuantiles.of(unpacked(), share);
    }

    /**
     * Returns a {@link #quantile} of each figure's block maxima, and their second largest. That is NaN for a figure
     * that has values in fewer than {@code least} blocks.
     */
    Summary summary(double share, int least) {
        float[][] blocks = unpacked();
        float[] second = secondLargest(blocks, least);
        return new Summary(blocks.length == 0 ? second : ColumnQuantiles.of(blocks, share), second);
    }

    /** Returns each figure's second largest maximum, or NaN where it has fewer than {@code least} blocks. */
    float[] secondLargest(int least) {
        return secondLargest(unpacked(), least);
    }

    private float[] secondLargest(float[][] blocks, int least) {
        float[] largest = row(open.length, Float.NEGATIVE_INFINITY);
        float[] second = largest.clone();
        int[] absent = new int[open.length];
        for (float[] block : blocks) {
            Rows.extendTopTwo(largest, second, block);
            for (int k = Rows.hasMissing(block) ? 0 : block.length; k < block.length; k++) {
                absent[k] += Float.isNaN(block[k]) ? 1 : 0;
            }
        }
        for (int k = 0; k < second.length; k++) {
            second[k] = blocks() - absent[k] < least ? Float.NaN : second[k];
        }
        return second;
    }

    /** Returns the share whose quantile is the n-th largest of the block maxima, counting from 1. */
    double shareOfLargest(int n) {
        return Math.max(0, 1 - (n - 1.0) / Math.max(1, blocks() - 1));
    }

    /**
     * Returns the chance that one slab exceeds a level, if this share of the blocks stay below it and slabs are
     * independent.
     */
    double ratePerSlab(double share) {
        return 1 - Math.pow(share, 1.0 / length);
    }

    /** Returns the share of blocks that stay below a level, if each slab exceeds it independently with this chance. */
    double shareOfBlocks(double ratePerSlab) {
        return Math.pow(1 - ratePerSlab, length);
    }

    /**
     * Returns each figure's largest maximum in the oldest blocks, or NaN if fewer than {@code least} of them have one.
     */
    float[] largestOfOldest(int blocks, int least) {
        float[] largest = row(open.length, Float.NEGATIVE_INFINITY);
        int[] present = new int[open.length];
        for (int n = 0; n < blocks; n++) {
            float[] block = unpack(n);
            Rows.extend(largest, 1, block);
            for (int k = 0; k < block.length; k++) {
                present[k] += Float.isNaN(block[k]) ? 0 : 1;
            }
        }
        for (int k = 0; k < largest.length; k++) {
            largest[k] = present[k] < least ? Float.NaN : largest[k];
        }
        return largest;
    }

    /** Returns a distance from a maximum of this size that is safely beyond its rounding. */
    static float resolution(float maximum) {
        return Math.abs(maximum) / 64;
    }

    /** Returns the number of slabs in a block. */
    int length() {
        return length;
    }

    int blocks() {
        return closed.length / open.length;
    }

    /** Returns this memory on a new grid, where a new cell has no maxima. */
    BlockMaxima mapped(CellMapping mapping) {
        float[] moved = mapping.over(open, Float.NEGATIVE_INFINITY);
        short[] blocks = new short[blocks() * moved.length];
        for (int n = 0; n < blocks(); n++) {
            pack(mapping.over(unpack(n), Float.NaN), blocks, n);
        }
        return new BlockMaxima(limits, new State(blocks, moved, length, filled));
    }

    long bytes() {
        return 64 + (long) Short.BYTES * closed.length + (long) Float.BYTES * open.length;
    }

    State state() {
        return new State(closed, open, length, filled);
    }

    private void dropOldest(int blocks) {
        closed = Arrays.copyOfRange(closed, blocks * open.length, closed.length);
    }

    private void mergeNeighbours() {
        short[] merged = new short[closed.length / 2];
        for (int n = 0; n < blocks() / 2; n++) {
            float[] earlier = unpack(2 * n);
            float[] later = unpack(2 * n + 1);
            for (int k = Rows.hasMissing(earlier) ? 0 : earlier.length; k < earlier.length; k++) {
                earlier[k] = Float.isNaN(earlier[k]) ? later[k] : earlier[k];
            }
            Rows.extend(earlier, 1, later);
            pack(earlier, merged, n);
        }
        closed = merged;
        length *= 2;
    }

    private float[][] unpacked() {
        float[][] blocks = new float[blocks()][];
        for (int n = 0; n < blocks.length; n++) {
            blocks[n] = unpack(n);
        }
        return blocks;
    }

    private static void pack(float[] block, short[] blocks, int n) {
        for (int k = 0; k < block.length; k++) {
            blocks[n * block.length + k] = (short) ((Float.floatToIntBits(block[k]) + 0x8000) >> Short.SIZE);
        }
    }

    private float[] unpack(int n) {
        float[] block = new float[open.length];
        int from = n * block.length;
        for (int k = VECTOR ? VectorHabits.widen(closed, from, block) : 0; k < block.length; k++) {
            block[k] = Float.intBitsToFloat(closed[from + k] << Short.SIZE);
        }
        return block;
    }

    private static float[] row(int figures, float value) {
        float[] row = new float[figures];
        Arrays.fill(row, value);
        return row;
    }
}
