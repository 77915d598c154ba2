package dev.slabwatch.model.fit;

/** Where a cold IRALS fit starts. */
public enum Start {
    RANDOM,
    /** From a plain least-squares fit: quick, if the outlying slabs are not strong enough to throw that off. */
    ALS,
    /** From a robust estimate of the span of the Khatri-Rao product: good when there are many small slabs. */
    SUBSPACE
}
