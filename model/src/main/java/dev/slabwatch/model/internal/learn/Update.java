package dev.slabwatch.model.internal.learn;

/**
 * What learning from a slab did to the model.
 *
 * @param refitted whether the model was fitted or refitted
 * @param solverFailed whether a fit failed numerically
 * @param adapted whether a lasting incident became the new normal
 */
public record Update(boolean refitted, boolean solverFailed, boolean adapted) {
    public static final Update NONE = new Update(false, false, false);

    static final Update REFITTED = new Update(true, false, false);
    static final Update FAILED = new Update(false, true, false);
    static final Update ADAPTED = new Update(false, false, true);

    /** Returns the update in which both this and the other happened. */
    Update and(Update other) {
        return new Update(refitted || other.refitted, solverFailed || other.solverFailed, adapted || other.adapted);
    }
}
