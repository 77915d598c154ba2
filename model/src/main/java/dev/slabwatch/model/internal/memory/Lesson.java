package dev.slabwatch.model.internal.memory;

import dev.slabwatch.model.internal.kernels.Rows;
import java.util.BitSet;
import java.util.List;

/**
 * What a memory may learn from one slab. A series at fault is held: its levels stand still, and its envelopes see only
 * the fault's first slabs. So one fault, however long, raises only one block. The same holds for a run of odd slabs,
 * since no block closes during it.
 *
 * @param faults those that are open after the slab
 * @param oddRun the number of odd slabs in a row, with this one
 * @param unseen the series of which nothing may be learned. Their measures are NaN already, except for their runs.
 */
public record Lesson(List<Fault> faults, long oddRun, BitSet unseen) {
    public Lesson(List<Fault> faults, long oddRun) {
        this(faults, oddRun, new BitSet());
    }

    /**
     * Says whether the slab continues a run of odd slabs that has lasted, so that no block may close and no noise be
     * learned.
     */
    boolean repeated() {
        return oddRun > MemoryTuning.LASTING_SLABS;
    }
    /** Says whether the slab is the first odd one. It may be a blip, so no running mean follows it. */
    boolean isBlip() {
        return oddRun == 1;
    }

    /** Returns the measures with NaN for every series that is to stand still. The array may be shared. */
    float[] learned(float[] measures) {
        return isBlip() ? Rows.filled(measures.length, Float.NaN) : without(measures, 0);
    }

    /** Returns the measures with NaN for every series whose trouble the envelopes have seen already. */
    float[] shown(float[] measures) {
        return without(measures, MemoryTuning.LASTING_SLABS);
    }

    /** Returns the measures with NaN for every series that has been at fault for more than this many slabs. */
    float[] without(float[] measures, long slabs) {
        float[] kept = faults.isEmpty() ? measures : measures.clone();
        for (Fault fault : faults) {
            kept[fault.place()] = fault.slabs() > slabs ? Float.NaN : kept[fault.place()];
        }
        return kept;
    }
}
