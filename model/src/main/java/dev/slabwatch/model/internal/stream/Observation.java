package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Slab;

/**
 * A slab that its stream has accepted, with its number and its time. The model derives everything else from
 * observations, so a store needs to keep only the records that they came in.
 *
 * @param slots for each axis, the position on the stream's axis of each of the slab's own positions, or −1 if that name
 *     has since been dropped. It is empty if the stream has no names.
 * @param content the kind of numbers that the slab holds
 */
@SuppressWarnings("ArrayRecordComponent")
public record Observation(long seq, long time, Slab slab, int[][] slots, Content content) {
    /** The kinds of numbers that a slab can hold. Each kind includes those before it. */
    public enum Content {
        MISSING,
        ZEROS,
        COUNTS,
        INTEGERS,
        REALS
    }

    /** Makes the observation of a slab in which the value {@code missing}, like NaN, marks a missing cell. */
    public static Observation of(long seq, long time, Slab slab, int[][] slots, double missing) {
        if (slab.cells() instanceof Cells.Bytes && Double.isNaN(missing)) {
            return new Observation(seq, time, slab, slots, Content.COUNTS);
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
        return new Observation(seq, time, slab, slots, empty ? Content.MISSING : numbers);
    }

    /** Says whether the slab gives every cell in an order of its own, rather than a list of its non-zero cells. */
    public boolean hasOwnOrder() {
        return !(slab.cells() instanceof Cells.Sparse);
    }

    /** Returns roughly the heap that the observation takes, in bytes. */
    public long bytes() {
        long names = 0;
        for (int[] axis : slots) {
            names += axis.length;
        }
        return 200 + slab.cells().bytes() + 8 * names;
    }
}
