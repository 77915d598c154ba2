package dev.slabwatch.model.internal.vector;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The widest vectors of floats that the processor has. */
public final class Floats {
    static final VectorSpecies<Float> S = FloatVector.SPECIES_PREFERRED;

    /** The number of floats in one. */
    public static final int LANES = S.length();

    private Floats() {}
}
