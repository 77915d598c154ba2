package dev.slabwatch.model.internal.align;

import dev.slabwatch.model.internal.stream.Observation;

/**
 * A slab that has its place in the stream.
 *
 * @param late whether it is older than the stream's newest slab. A late slab is judged but not learned.
 * @param windowLength the number of slabs like this one that the window may hold
 */
public record Aligned(Observation observation, boolean late, int windowLength) {
    /** Says whether the stream may learn from the slab. */
    public boolean isLearnable() {
        return !late && !observation.slab().isPartial();
    }

    /** Says whether every cell is missing, so that there is nothing to judge or learn. */
    public boolean isEmpty() {
        return observation.content() == Observation.Content.MISSING;
    }
}
