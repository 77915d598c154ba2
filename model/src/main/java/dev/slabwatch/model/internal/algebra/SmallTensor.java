package dev.slabwatch.model.internal.algebra;

import dev.slabwatch.model.internal.kernels.Rows;
import java.util.Arrays;

/** A row-major tensor small enough for plain loops in double precision, such as a Tucker core. */
@SuppressWarnings("ArrayRecordComponent")
public record SmallTensor(int[] lengths, double[] values) {
    /** Returns the mode product: position i along {@code mode} becomes Σⱼ matrix[i][j] times position j. */
    public SmallTensor times(int mode, double[][] matrix) {
        int inner = inner(mode);
        int outer = values.length / (inner * lengths[mode]);
        double[] product = new double[outer * matrix.length * inner];
        double[] row = new double[inner];
        for (int o = 0; o < outer; o++) {
            for (int i = 0; i < matrix.length; i++) {
                int from = o * lengths[mode] * inner;
                if (inner == 1) {
                    product[o * matrix.length + i] = Matrices.dot(matrix[i], values, from);
                    continue;
                }
                Arrays.fill(row, 0);
                for (int j = 0; j < lengths[mode]; j++) {
                    Rows.add(row, matrix[i][j], values, from + j * inner);
                }
                System.arraycopy(row, 0, product, (o * matrix.length + i) * inner, inner);
            }
        }
        int[] changed = lengths.clone();
        changed[mode] = matrix.length;
        return new SmallTensor(changed, product);
    }

    /** Returns the fibres along {@code mode}, one a row, in row-major order of the other modes. */
    public double[][] fibres(int mode) {
        int inner = inner(mode);
        double[][] fibres = new double[values.length / lengths[mode]][lengths[mode]];
        for (int f = 0; f < fibres.length; f++) {
            int start = f / inner * lengths[mode] * inner + f % inner;
            for (int i = 0; i < lengths[mode]; i++) {
                fibres[f][i] = values[start + i * inner];
            }
        }
        return fibres;
    }

    /** Returns X Xᵀ for the unfolding X along {@code mode}. */
    public double[][] gram(int mode) {
        return Matrices.gram(fibres(mode));
    }

    private int inner(int mode) {
        int inner = 1;
        for (int later = mode + 1; later < lengths.length; later++) {
            inner *= lengths[later];
        }
        return inner;
    }
}
