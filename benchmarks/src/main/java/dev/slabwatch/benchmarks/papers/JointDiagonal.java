package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds the W for which some symmetric matrices are all near to W Λ Wᵀ with a diagonal Λ, by the extended QZ iteration of van
 * der Veen and Paulraj. It rotates the rows and the columns in turn, until all the matrices are nearly upper triangular. Their diagonals then give each Λ.
 */
final class JointDiagonal {
    private static final int SWEEPS = 30;

    private JointDiagonal() {}

    /** Returns the columns of W as unit rows, given as many matrices as each has rows. */
    static double[][] columns(double[][][] matrices) {
        int size = matrices.length;
        double[][][] triangular = Arrays.stream(matrices).map(Matrices::copy).toArray(double[][][]::new);
        for (int half = 0; half < 2 * SWEEPS; half++) {
            for (int column = 0; column < size - 1; column++) {
                reflectRows(triangular, column);
            }
            Arrays.setAll(triangular, n -> flipped(triangular[n]));
        }
        double[][] diagonals = new double[size][size];
        for (int n = 0; n < size; n++) {
            int matrix = n;
            Arrays.setAll(diagonals[n], r -> triangular[matrix][r][r]);
        }
        double[][] unmixing =
                Matrices.times(Matrices.inverse(Matrices.gram(diagonals), 1e-14), Matrices.transpose(diagonals));
        return Arrays.stream(unmixing)
                .map(weights -> strongestVector(matrices, weights))
                .toArray(double[][]::new);
    }

    /** Reflects the rows from this one on, so that as little as can be is left of this column below the diagonal. */
    private static void reflectRows(double[][][] matrices, int column) {
        int size = matrices.length;
        double[][] stacked = Arrays.stream(matrices)
                .map(matrix -> IntStream.range(column, size)
                        .mapToDouble(row -> matrix[row][column])
                        .toArray())
                .toArray(double[][]::new);
        double[] mirror = new double[size];
        System.arraycopy(Matrices.leading(Matrices.gram(stacked), 1, 0)[0], 0, mirror, column, size - column);
        mirror[column] += Math.copySign(1, mirror[column]);
        double scale = -2 / Matrices.dot(mirror, mirror);
        for (double[][] matrix : matrices) {
            double[] along = Matrices.times(mirror, matrix);
            for (int row = column; row < size; row++) {
                Rows.add(matrix[row], scale * mirror[row], along);
            }
        }
    }

    /** Mirrors a matrix in its other diagonal. That keeps it upper triangular, and turns its columns into rows. */
    private static double[][] flipped(double[][] matrix) {
        int last = matrix.length - 1;
        double[][] flipped = new double[matrix.length][matrix.length];
        for (int row = 0; row <= last; row++) {
            for (int column = 0; column <= last; column++) {
                flipped[row][column] = matrix[last - column][last - row];
            }
        }
        return flipped;
    }

    /** Returns the w of a combination of the matrices that is near to ±w wᵀ. */
    private static double[] strongestVector(double[][][] matrices, double[] weights) {
        double[][] sum = new double[weights.length][weights.length];
        for (int n = 0; n < weights.length; n++) {
            for (int row = 0; row < sum.length; row++) {
                Rows.add(sum[row], weights[n], matrices[n][row]);
            }
        }
        return Matrices.leading(Matrices.gram(sum), 1, 0)[0];
    }
}
