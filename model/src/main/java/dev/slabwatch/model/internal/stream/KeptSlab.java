package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;

/** A slab as its stream keeps it: as it was sent, or packed for its stay in the window. */
public sealed interface KeptSlab permits SentSlab, PackedSlab {
    /**
     * What a slab mostly has in common with the one before it.
     *
     * @param zoneOffset the milliseconds by which the clocks of {@code time-zone} are ahead of UTC
     * @param timed whether the slab had a time of its own
     * @param content the kind of numbers that the slab holds
     */
    record Traits(int zoneOffset, boolean timed, Observation.Content content) {}

    long seq();

    long time();

    Traits traits();

    Shape shape();

    /** Returns the values. A packed slab unpacks them at each call. */
    Cells cells();

    /** Returns the values as a slab. A packed one has lost its names, its id and its own time. */
    Slab slab();

    /**
     * Returns, for each axis, the position on the stream's axis of each of the slab's own positions, or −1 if that name
     * has since been dropped. It is empty if the stream has no names.
     */
    int[][] slots();

    /** Says whether the slab gives every cell in an order of its own, rather than a list of its non-zero cells. */
    boolean hasOwnOrder();

    /** Returns roughly the heap that it takes, in bytes. */
    long bytes();
}
