package dev.slabwatch.model.internal.stream;

import java.util.Optional;
import java.util.stream.LongStream;

/**
 * What is saved of an observation. The slab itself is stored apart, under its seq.
 *
 * @param time the time that the slab was given
 * @param quantiser the {@link Quantiser#since} of the one that packed the slab, or {@link #UNPACKED}
 */
public record SlabReference(
        long seq, long time, long quantiser, Optional<SlabReference> previous, Admission admission) {
    public static final long UNPACKED = -1;

    public static SlabReference to(Observation slab) {
        return new SlabReference(
                slab.seq(),
                slab.time(),
                slab.own() instanceof PackedSlab packed
                        ? packed.form().quantiser().since()
                        : UNPACKED,
                Optional.ofNullable(slab.previous()).map(SlabReference::to),
                slab.admission());
    }

    /** Returns this reference without that to the slab before, and without its admission. */
    public SlabReference alone() {
        return new SlabReference(seq, time, quantiser, Optional.empty(), Admission.WHOLE);
    }

    /** Returns the seqs of the slabs that must be stored to make the observation again. */
    public LongStream seqs() {
        return LongStream.concat(LongStream.of(seq), previous.stream().mapToLong(SlabReference::seq));
    }
}
