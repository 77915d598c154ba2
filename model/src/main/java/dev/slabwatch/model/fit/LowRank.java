package dev.slabwatch.model.fit;

import dev.slabwatch.model.internal.kernels.Kernels;
import java.util.List;

/** A low-rank tensor. Whatever its form, slab t is Σᵣ loadings[t][r] basis[r]. */
public sealed interface LowRank permits CpModel, TuckerModel {
    /** Returns one matrix a mode, as [position][component]. Mode 0 is time. */
    List<double[][]> factors();

    /** Returns the basis vectors that slabs are made of, each over the cells of {@code grid}. */
    float[][] basis(Grid grid);

    /** Returns how much of each pattern each slab holds, as [slab][pattern]. */
    default double[][] loadings() {
        return factors().get(0);
    }

    /** Returns the tensor's slabs over the cells of {@code grid}. */
    default float[][] slabs(Grid grid) {
        return Kernels.BEST.combine(loadings(), basis(grid), grid.size());
    }
}
