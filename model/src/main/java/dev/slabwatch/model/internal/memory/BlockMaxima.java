package dev.slabwatch.model.internal.memory;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.ColumnQuantiles;
import dev.slabwatch.model.internal.kernels.ColumnQuantiles.Rank;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.vector.VectorEnvelopes;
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
    public record Limits(int mergeAt, int dropOnMerge, int longest, int blocks) {}

    /**
     * What is saved of the memory.
     *
     * @param closed the upper bits of each finished block's maxima, oldest first, with NaN for a figure that had no
     *     value
     * @param open the maxima of the block that is being filled
     * @param length the number of slabs in a block
     * @param filled the number of slabs in the open block
     */
    public record State(SavedArray<short[]> closed, SavedArray<float[]> open, int length, int filled) {
        public static State empty(int figures) {
            return new State(
                    new SavedArray<>(new short[0]),
                    new SavedArray<>(Rows.filled(figures, Float.NEGATIVE_INFINITY)),
                    MemoryTuning.FIRST_BLOCK_SLABS,
                    0);
        }
    }

    public BlockMaxima(Limits limits, State state) {
        this.limits = limits;
        this.closed = state.closed().array();
        this.open = state.open().array();
        this.length = state.length();
        this.filled = state.filled();
    }

    /** Takes in {@code sign} times each value. NaN is skipped. */
    public void observe(float[] values, float sign) {
        Rows.extend(open, sign, values);
    }

    void observe(int k, float value) {
        open[k] = value > open[k] ? value : open[k];
    }

    /** Leaves figure k with no maximum in the blocks where that is between these two sizes. Blocks within the latest {@code kept} slabs are spared. */
    void forget(int k, float least, float most, int kept) {
        open[k] = kept <= filled && open[k] > least && open[k] <= most ? Float.NEGATIVE_INFINITY : open[k];
        int end = closed.length - Math.max(0, kept - filled) / length * open.length;
        for (int at = k; at < end; at += open.length) {
            float maximum = Float.intBitsToFloat(closed[at] << Short.SIZE);
            if (maximum > least && maximum <= most) {
                closed[at] = (short) (Float.floatToIntBits(Float.NaN) >> Short.SIZE);
            }
        }
    }

    /** Counts one slab towards the open block, and says whether that closed it. */
    public boolean advance() {
        if (++filled < length) {
            return false;
        }
        closed = Arrays.copyOf(closed, closed.length + open.length);
        pack(open, closed, blocks() - 1);
        Arrays.fill(open, Float.NEGATIVE_INFINITY);
        filled = 0;
        if (length >= limits.longest()) {
            dropOldest(Math.max(0, blocks() - limits.blocks()));
        } else if (blocks() >= limits.mergeAt()) {
            // A memory that was saved under other limits can have an odd number of blocks.
            dropOldest(limits.dropOnMerge() + blocks() % 2);
            mergeNeighbours();
        }
        return true;
    }

    /** Returns each figure's block maximum at each of these ranks, or NaN for a figure that has none. */
    public float[][] quantiles(Rank... ranks) {
        return ColumnQuantiles.of(unpacked(), ranks);
    }

    /** Returns, at this rank, the larger of each figure's maximum and the same block's maximum in another memory. */
    float[] quantilesWith(BlockMaxima other, Rank rank) {
        float[][] blocks = unpacked();
        for (int n = 0; n < blocks(); n++) {
            Rows.extend(blocks[n], 1, other.unpack(n));
        }
        return ColumnQuantiles.of(blocks, rank)[0];
    }

    /** Returns figure k's largest maximum in any finished block, or negative infinity if it has none. */
    float largest(int k) {
        float largest = Float.NEGATIVE_INFINITY;
        for (int at = k; at < closed.length; at += open.length) {
            float maximum = Float.intBitsToFloat(closed[at] << Short.SIZE);
            largest = maximum > largest ? maximum : largest;
        }
        return largest;
    }

    /**
     * Returns one figure's block maximum at this rank or just below it, without the blocks that hold the latest {@code
     * skipped} slabs. It is NaN unless more blocks are left than the rank discounts.
     */
    float quantile(int k, Rank rank, int skipped) {
        float[] maxima = new float[blocks()];
        int known = 0;
        for (int n = 0; n < blocks() - (skipped + length - 1) / length; n++) {
            maxima[known] = Float.intBitsToFloat(closed[n * open.length + k] << Short.SIZE);
            known += Float.isNaN(maxima[known]) ? 0 : 1;
        }
        Arrays.sort(maxima, 0, known);
        return known > rank.discounted() ? maxima[(int) rank.among(known)] : Float.NaN;
    }

    /** Returns the share whose quantile is the n-th largest of the block maxima, counting from 1. */
    public double shareOfLargest(int n) {
        return Math.max(0, 1 - (n - 1.0) / Math.max(1, blocks() - 1));
    }

    /**
     * Returns the chance that one slab exceeds a level, if this share of the blocks stay below it and slabs are
     * independent.
     */
    public double ratePerSlab(double share) {
        return 1 - Math.pow(share, 1.0 / length);
    }

    /** Returns the share of blocks that stay below a level, if each slab exceeds it independently with this chance. */
    public double shareOfBlocks(double ratePerSlab) {
        return Math.pow(1 - ratePerSlab, length);
    }

    /** Returns a distance from a maximum of this size that is safely beyond its rounding. */
    static float resolution(float maximum) {
        return Math.abs(maximum) / 64;
    }

    /** Returns the number of finished blocks in which figure k had a value, counting no further than {@code most}. */
    int blocks(int k, int most) {
        int known = 0;
        for (int at = k; at < closed.length && known < most; at += open.length) {
            known += Float.isNaN(Float.intBitsToFloat(closed[at] << Short.SIZE)) ? 0 : 1;
        }
        return known;
    }

    /** Returns figure k's maximum in the open block, or negative infinity if it has none. */
    float open(int k) {
        return open[k];
    }

    /** Returns the number of slabs in a block. */
    int length() {
        return length;
    }

    public int blocks() {
        return closed.length / open.length;
    }

    /** Returns this memory on a new grid, where a new cell has no maxima. */
    State mapped(CellMapping mapping) {
        float[] moved = mapping.over(open, Float.NEGATIVE_INFINITY);
        short[] blocks = new short[blocks() * moved.length];
        for (int n = 0; n < blocks(); n++) {
            pack(mapping.over(unpack(n), Float.NaN), blocks, n);
        }
        return new State(new SavedArray<>(blocks), new SavedArray<>(moved), length, filled);
    }

    public long bytes() {
        return 64 + (long) Short.BYTES * closed.length + (long) Float.BYTES * open.length;
    }

    public State state() {
        return new State(new SavedArray<>(closed), new SavedArray<>(open), length, filled);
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

    /** Returns the finished blocks, or one without maxima if there are none. */
    private float[][] unpacked() {
        if (blocks() == 0) {
            return new float[][] {Rows.filled(open.length, Float.NaN)};
        }
        float[][] blocks = new float[blocks()][];
        for (int n = 0; n < blocks.length; n++) {
            blocks[n] = unpack(n);
        }
        return blocks;
    }

    /** Stores the n-th block, with NaN for a figure that has no maximum. */
    private static void pack(float[] block, short[] blocks, int n) {
        int from = n * block.length;
        for (int k = VECTOR ? VectorEnvelopes.narrow(block, blocks, from) : 0; k < block.length; k++) {
            float maximum = block[k] > Float.NEGATIVE_INFINITY ? block[k] : Float.NaN;
            blocks[from + k] = (short) ((Float.floatToIntBits(maximum) + 0x8000) >> Short.SIZE);
        }
    }

    private float[] unpack(int n) {
        float[] block = new float[open.length];
        int from = n * block.length;
        for (int k = VECTOR ? VectorEnvelopes.widen(closed, from, block) : 0; k < block.length; k++) {
            block[k] = Float.intBitsToFloat(closed[from + k] << Short.SIZE);
        }
        return block;
    }
}
