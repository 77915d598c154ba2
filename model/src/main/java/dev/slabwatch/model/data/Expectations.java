package dev.slabwatch.model.data;

import java.util.List;
import java.util.Optional;

/**
 * What the detector expected of each cell in one judged slab. It costs next to nothing to make and may be kept, so that
 * the history of whichever cell is later blamed can be shown.
 */
public interface Expectations {
    /**
     * A cell in one slab, in the user's units. A figure that is not known is NaN.
     *
     * @param low with {@code high}, the range beyond which the cell is an outlier
     */
    record Reading(double actual, double expected, double low, double high) {}

    /** A cell that an alert blamed. */
    interface Cell {
        /** Returns its names with commas between them, or else its index. */
        String name();

        /** Returns the cell in any slab of its stream. Where it was not suspected, the range has the width that it had at the alert. A counter is given by its growth. */
        Reading in(Expectations slab);
    }

    /** Returns the cell that is most to blame, if the slab alerted. */
    Optional<Cell> blamed();

    /** Returns the worst few cells of each place that an alert speaks of, with the one that is most to blame first. */
    default List<Cell> suspected() {
        return blamed().stream().toList();
    }

    /**
     * A cell that the setting {@code cell-metrics} chooses.
     *
     * @param index its position on each axis, as a verdict would give it
     * @param names its name on each axis; empty if the stream has no names
     */
    record Watched(List<Integer> index, List<String> names, Reading reading) {}

    /** Returns the cells that {@code cell-metrics} chooses, of those that are judged. */
    default List<Watched> watched() {
        return List.of();
    }

    /** Returns roughly the heap that this holds on to, in bytes. */
    long bytes();
}
