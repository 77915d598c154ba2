package dev.slabwatch.model.internal.stream;

import java.util.Optional;
import java.util.stream.LongStream;

/**
 * What is saved of an observation. The slab itself is stored apart, under its seq.
 *
 * @param time the time that the slab was given
 */
public record SlabReference(long seq, long time, Optional<SlabReference> previous) {
    public static SlabReference to(Observation slab) {
        return new SlabReference(
                slab.seq(), slab.time(), Optional.ofNullable(slab.previous()).map(SlabReference::to));
    }

    /** Returns the seqs of the slabs that must be stored to make the observation again. */
    public LongStream seqs() {
        return LongStream.concat(LongStream.of(seq), previous.stream().mapToLong(SlabReference::seq));
    }
}
