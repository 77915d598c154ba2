package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Slab;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * A slab that its stream has accepted, with its number and its time. The model derives everything else from
 * observations, so a store needs to keep only the records that they came in.
 *
 * @param zoneOffset the milliseconds by which the clocks of {@code time-zone} are ahead of UTC
 * @param slots for each axis, the position on the stream's axis of each of the slab's own positions, or −1 if that name
 *     has since been dropped. It is empty if the stream has no names.
 * @param content the kind of numbers that the slab holds
 * @param previousSlab the slab that came just before, if it is kept. Its other fields are held here too, which takes
 *     less heap than an observation of its own.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Observation(
        long seq,
        long time,
        int zoneOffset,
        Slab slab,
        int[][] slots,
        Content content,
        long previousSeq,
        long previousTime,
        @Nullable Slab previousSlab,
        int[][] previousSlots) {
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
            return new Observation(seq, time, 0, slab, slots, Content.COUNTS, 0, 0, null, slots);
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
        return new Observation(seq, time, 0, slab, slots, empty ? Content.MISSING : numbers, 0, 0, null, slots);
    }

    /** Returns this observation with its local time in a zone. */
    public Observation in(ZoneId zone) {
        int offset =
                1000 * zone.getRules().getOffset(Instant.ofEpochMilli(time)).getTotalSeconds();
        return new Observation(
                seq, time, offset, slab, slots, content, previousSeq, previousTime, previousSlab, previousSlots);
    }

    /** Returns this observation as the one that came just after another, or after none. */
    public Observation after(@Nullable Observation earlier) {
        return earlier == null
                ? this
                : new Observation(
                        seq,
                        time,
                        zoneOffset,
                        slab,
                        slots,
                        content,
                        earlier.seq,
                        earlier.time,
                        earlier.slab,
                        earlier.slots);
    }

    /**
     * Returns the slab that came just before, for cells that are modelled by their changes. Only its values are of use.
     */
    public @Nullable Observation previous() {
        return previousSlab == null
                ? null
                : new Observation(
                        previousSeq,
                        previousTime,
                        zoneOffset,
                        previousSlab,
                        previousSlots,
                        content,
                        0,
                        0,
                        null,
                        previousSlots);
    }

    /** Returns the time on the clocks of {@code time-zone}, which daily and weekly cycles follow. */
    public long localTime() {
        return time + zoneOffset;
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
