package dev.slabwatch.model.fit;

import dev.slabwatch.model.internal.algebra.KhatriRao;
import dev.slabwatch.model.internal.kernels.Passes;
import java.util.List;
import java.util.stream.IntStream;

/** A sum of rank-one tensors: cell (i, j, k, …) is Σᵣ A[i][r] B[j][r] C[k][r] …. */
public record CpModel(List<double[][]> factors) implements LowRank {
    public CpModel {
        factors = List.copyOf(factors);
    }

    public int rank() {
        return factors.get(0)[0].length;
    }

    /** Returns the Khatri-Rao product of the factors other than time. */
    @Override
    public float[][] basis(Grid grid) {
        List<int[]> positions =
                IntStream.range(0, factors.size() - 1).mapToObj(grid::positions).toList();
        return KhatriRao.of(factors.subList(1, factors.size()), positions, new Passes(false));
    }
}
