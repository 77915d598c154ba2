package dev.slabwatch.model.internal.predict;

import java.util.BitSet;

/** Says which cells of a slab take no part in the prediction of the others. */
public interface Exclusions {
    /** No cell is left out. */
    Exclusions NONE = of(new BitSet());

    /** Returns the cells that are at fault. They are still predicted and judged. */
    BitSet held();

    /** Returns the cells that are not to be judged at all, given the slab's values and deviations. */
    default BitSet ignored(SlabValues values, float[] deviations) {
        return new BitSet();
    }

    default Unseen unseen() {
        return Unseen.NONE;
    }

    /** Returns the exclusions that hold these cells, and ignore none. */
    static Exclusions of(BitSet held) {
        return () -> held;
    }
}
