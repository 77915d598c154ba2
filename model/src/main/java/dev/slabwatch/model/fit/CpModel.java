package dev.slabwatch.model.fit;

import dev.slabwatch.model.internal.algebra.Matrices;
import java.util.Arrays;
import java.util.List;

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
        float[][] basis = new float[rank()][grid.size()];
        for (float[] pattern : basis) {
            Arrays.fill(pattern, 1);
        }
        for (int mode = 1; mode < factors.size(); mode++) {
            int[] positions = grid.positions(mode - 1);
            float[][] columns = Matrices.floatColumns(factors.get(mode));
            for (int r = 0; r < basis.length; r++) {
                float[] pattern = basis[r];
                float[] column = columns[r];
                for (int k = 0; k < pattern.length; k++) {
                    pattern[k] *= column[positions[k]];
                }
            }
        }
        return basis;
    }
}
