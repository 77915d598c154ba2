package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Slab;

/**
 * An accepted slab, as it arrived. Everything the model derives from it can be derived again, which is why a store
 * needs to keep only the record.
 *
 * @param slots for each axis, where each of the slab's positions lies on the stream's axis, or −1 if its name has
 *     left; no arrays if the slab is addressed by position
 * @param content the kind of numbers that the slab holds
 */
@SuppressWarnings("ArrayRecordComponent")
public record Entry(long seq, long time, Slab slab, int[][] slots, Content content) {
    /** Kinds of content, each wider than the one before. */
    public enum Content {
        MISSING,
        ZEROS,
        COUNTS,
        INTEGERS,
        REALS
    }

    /** Makes an entry of a slab in which {@code missing}, like NaN, marks a missing cell. */
    public static Entry of(long seq, long time, Slab slab, int[][] slots, double missing) {
        if (slab.cells() instanceof Cells.Bytes && Double.isNaN(missing)) {
            return new Entry(seq, time, slab, slots, Content.COUNTS);
        }
        double[] values = slab.cells() instanceof Cells.Dense dense
                ? dense.values()
                : slab.cells() instanceof Cells.Sparse sparse ? sparse.values() : slab.toArray();
        boolean whole = true;
        boolean signed = false;
        boolean zeros = true;
        boolean empty = !(slab.cells() instanceof Cells.Sparse)
                || missing == 0
                || (values.length > 0 && values.length == slab.shape().cells());
        for (double value : values) {
            if (!Double.isNaN(value) && value != missing) {
                whole &= value == Math.rint(value) && Math.abs(value) < 0x1p53;
                signed |= value < 0;
                zeros &= value == 0;
                empty = false;
            }
        }
        Content numbers = !whole ? Content.REALS : signed ? Content.INTEGERS : zeros ? Content.ZEROS : Content.COUNTS;
        return new Entry(seq, time, slab, slots, empty ? Content.MISSING : numbers);
    }

    /** Returns roughly the heap that the entry takes, in bytes. */
    public long bytes() {
        long names = 0;
        for (int[] axis : slots) {
            names += axis.length;
        }
        return 200 + slab.cells().bytes() + 8 * names;
    }
}
