package dev.slabwatch.model.fit;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.SmallTensor;
import dev.slabwatch.model.internal.kernels.Kernels;
import java.util.Arrays;
import java.util.List;

/**
 * A small core multiplied by one factor along each mode.
 *
 * @param core row-major, as long along each mode as that mode's factor is wide
 */
@SuppressWarnings("ArrayRecordComponent")
public record TuckerModel(double[] core, List<double[][]> factors) implements LowRank {
    public TuckerModel {
        factors = List.copyOf(factors);
    }

    public int[] ranks() {
        return factors.stream().mapToInt(factor -> factor[0].length).toArray();
    }

    @Override
    public float[][] basis(Grid grid) {
        if (!grid.isFull()) {
            throw new IllegalArgumentException("a Tucker model needs a full grid");
        }
        SmallTensor expanded = new SmallTensor(ranks(), core);
        for (int mode = factors.size() - 1; mode > 1; mode--) {
            expanded = expanded.times(mode, factors.get(mode));
        }
        // The first axis is often by far the longest, so it is left to the kernels.
        float[][] columns = Matrices.floatColumns(factors.get(1));
        int rows = columns[0].length;
        int inner = grid.size() / rows;
        float[][] basis = new float[loadings()[0].length][grid.size()];
        for (int r = 0; r < basis.length; r++) {
            double[][] weights = new double[columns.length][];
            for (int s = 0; s < columns.length; s++) {
                int start = (r * columns.length + s) * inner;
                weights[s] = Arrays.copyOfRange(expanded.values(), start, start + inner);
            }
            float[][] fibres = Kernels.BEST.combine(Matrices.transpose(weights), columns, rows);
            for (int j = 0; j < inner; j++) {
                for (int i = 0; i < rows; i++) {
                    basis[r][i * inner + j] = fibres[j][i];
                }
            }
        }
        return basis;
    }

    /**
     * Returns the same tensor as a higher-order SVD: orthonormal factors, and a core whose slices along each mode are
     * orthogonal and shrink in turn (RTCUR's Algorithm 3.2). Where the tensor's rank is lower, columns are zero.
     */
    public TuckerModel hosvd() {
        SmallTensor small = new SmallTensor(ranks(), core);
        double[][][] orthonormal = new double[factors.size()][][];
        for (int mode = 0; mode < orthonormal.length; mode++) {
            orthonormal[mode] = Matrices.orthonormal(factors.get(mode));
            small = small.times(mode, Matrices.cross(orthonormal[mode], factors.get(mode)));
        }
        for (int mode = 0; mode < orthonormal.length; mode++) {
            int rank = small.lengths()[mode];
            double[][] rotation = Matrices.leading(small.gram(mode), rank, 1e-14);
            small = small.times(mode, rotation);
            orthonormal[mode] = Matrices.times(orthonormal[mode], Matrices.transpose(rotation));
        }
        return new TuckerModel(small.values(), List.of(orthonormal));
    }
}
