package dev.slabwatch.model.internal.learn;

import java.util.BitSet;

/**
 * What learning from a slab did to the model.
 *
 * @param refitted whether the model was fitted or refitted
 * @param solverFailed whether a fit failed numerically
 * @param adapted whether a lasting incident became the new normal
 * @param returned the cells of the slab's grid that have gone back to what they were before they were accepted. Nobody may change the set.
 */
public record Update(boolean refitted, boolean solverFailed, boolean adapted, BitSet returned) {
    public static final Update NONE = new Update(false, false, false);

    static final Update REFITTED = new Update(true, false, false);
    static final Update FAILED = new Update(false, true, false);
    static final Update ADAPTED = new Update(false, false, true);

    private Update(boolean refitted, boolean solverFailed, boolean adapted) {
        this(refitted, solverFailed, adapted, new BitSet());
    }

    /** Returns the update in which these cells have returned. */
    static Update ofReturn(BitSet cells) {
        return cells.isEmpty() ? NONE : new Update(false, false, false, cells);
    }

    /** Returns the update in which both this and the other happened. */
    Update and(Update other) {
        return new Update(
                refitted || other.refitted,
                solverFailed || other.solverFailed,
                adapted || other.adapted,
                returned.isEmpty() ? other.returned : returned);
    }
}
