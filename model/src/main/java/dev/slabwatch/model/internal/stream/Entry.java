package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Slab;
import java.util.List;

/**
 * An accepted slab, as it arrived. Everything the model derives from it can be derived again, which is why a store
 * needs to keep only the record.
 *
 * @param slots for each axis, where each of the slab's positions lies on the stream's axis, or −1 if its name has
 *     left; no arrays if the slab is addressed by position
 * @param whole whether every value is a whole number
 * @param signed whether any value is negative
 * @param empty whether every cell is missing
 */
@SuppressWarnings("ArrayRecordComponent")
public record Entry(long seq, long time, Slab slab, int[][] slots, boolean whole, boolean signed, boolean empty) {
    /** Makes an entry of a slab in which {@code missing}, like NaN, marks a missing cell. */
    public static Entry of(long seq, long time, Slab slab, int[][] slots, double missing) {
        if (slab.cells() instanceof Cells.Bytes && Double.isNaN(missing)) {
            return new Entry(seq, time, slab, slots, true, false, false);
        }
        double[] values = slab.cells() instanceof Cells.Dense dense
                ? dense.values()
                : slab.cells() instanceof Cells.Sparse sparse ? sparse.values() : slab.toArray();
        boolean whole = true;
        boolean signed = false;
        boolean empty = !(slab.cells() instanceof Cells.Sparse)
                || missing == 0
                || (values.length > 0 && values.length == slab.shape().cells());
        for (double value : values) {
            if (!Double.isNaN(value) && value != missing) {
                whole &= value == Math.rint(value);
                signed |= value < 0;
                empty = false;
            }
        }
        return new Entry(seq, time, slab, slots, whole, signed, empty);
    }

    /** Returns roughly the heap that the entry takes, in bytes. */
    public long bytes() {
        long names = slab.names().stream().mapToLong(List::size).sum();
        return 200 + slab.cells().bytes() + 8 * names;
    }
}
