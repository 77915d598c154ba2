package dev.slabwatch.model.internal.algebra;

import dev.slabwatch.model.internal.kernels.Rows;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.interfaces.decomposition.QRDecomposition;

/**
 * Small dense algebra on {@code double[row][column]}, with EJML doing the decompositions. Nothing is overwritten. A
 * decomposition that fails throws {@link ArithmeticException}.
 */
public final class Matrices {
    private static final int SPARE = 8;

    private Matrices() {}

    /** Eigenvalues, largest first, and their unit vectors, one a row. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Eigen(double[] values, double[][] vectors) {}

    /** Returns A B. */
    public static double[][] times(double[][] a, double[][] b) {
        double[][] product = new double[a.length][];
        Arrays.setAll(product, i -> times(a[i], b));
        return product;
    }

    /** Returns the row vector x B. */
    public static double[] times(double[] x, double[][] b) {
        double[] product = new double[b.length == 0 ? 0 : b[0].length];
        for (int k = 0; k < b.length; k++) {
            Rows.add(product, x[k], b[k]);
        }
        return product;
    }

    /** Returns Aᵀ B. */
    public static double[][] cross(double[][] a, double[][] b) {
        double[][] product = new double[a[0].length][b[0].length];
        for (int k = 0; k < a.length; k++) {
            for (int i = 0; i < product.length; i++) {
                Rows.add(product[i], a[k][i], b[k]);
            }
        }
        return product;
    }

    /** Returns Aᵀ A. */
    public static double[][] gram(double[][] a) {
        return cross(a, a);
    }

    public static double[][] transpose(double[][] a) {
        double[][] flipped = new double[a.length == 0 ? 0 : a[0].length][a.length];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < flipped.length; j++) {
                flipped[j][i] = a[i][j];
            }
        }
        return flipped;
    }

    /** Returns A with row i multiplied by {@code scales[i]}. */
    public static double[][] scaleRows(double[][] a, double[] scales) {
        double[][] scaled = new double[a.length][a.length == 0 ? 0 : a[0].length];
        for (int i = 0; i < a.length; i++) {
            Rows.add(scaled[i], scales[i], a[i]);
        }
        return scaled;
    }

    /** Returns A less the mean of each column. */
    public static double[][] centred(double[][] a) {
        double[] share = new double[a.length];
        Arrays.fill(share, 1.0 / a.length);
        double[] mean = times(share, a);
        double[][] centred = copy(a);
        Arrays.stream(centred).forEach(row -> Rows.add(row, -1, mean));
        return centred;
    }

    public static double[][] copy(double[][] a) {
        return Arrays.stream(a).map(double[]::clone).toArray(double[][]::new);
    }

    public static double dot(double[] x, double[] y) {
        return dot(x, y, 0);
    }

    /** Returns the dot product of x with the stretch of y that starts at {@code from}. */
    static double dot(double[] x, double[] y, int from) {
        double sum = 0;
        for (int k = 0; k < x.length; k++) {
            sum += x[k] * y[from + k];
        }
        return sum;
    }

    public static double[][] gaussian(int rows, int columns, SplittableRandom random) {
        double[][] matrix = new double[rows][columns];
        for (double[] row : matrix) {
            Arrays.setAll(row, column -> random.nextGaussian());
        }
        return matrix;
    }

    /** Returns the columns of A in single precision, one a row, as the kernels take them. */
    public static float[][] floatColumns(double[][] a) {
        float[][] columns = new float[a[0].length][a.length];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < columns.length; j++) {
                columns[j][i] = (float) a[i][j];
            }
        }
        return columns;
    }

    /** The reverse of {@link #floatColumns}. */
    public static double[][] fromColumns(float[][] columns) {
        double[][] a = new double[columns[0].length][columns.length];
        for (int j = 0; j < columns.length; j++) {
            for (int i = 0; i < a.length; i++) {
                a[i][j] = columns[j][i];
            }
        }
        return a;
    }

    /**
     * Returns the inverse of a positive semi-definite matrix, by Cholesky. The diagonal first grows by the share {@code
     * ridge}, and by more if that is not enough, so a singular matrix has an answer whatever the scales of its rows.
     */
    public static double[][] inverse(double[][] gram, double ridge) {
        int size = gram.length;
        if (size == 0) {
            return gram;
        }
        double[] scale = new double[size];
        Arrays.setAll(scale, i -> gram[i][i] > 0 ? 1 / Math.sqrt(gram[i][i]) : 0);
        DMatrixRMaj unit = new DMatrixRMaj(size, size);
        for (double added = ridge; added < 1; added *= 100) {
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    unit.unsafe_set(i, j, i == j ? 1 + added : gram[i][j] * scale[i] * scale[j]);
                }
            }
            if (CommonOps_DDRM.invertSPD(unit, unit) && !MatrixFeatures_DDRM.hasUncountable(unit)) {
                double[][] inverse = new double[size][size];
                for (int i = 0; i < size; i++) {
                    for (int j = 0; j < size; j++) {
                        inverse[i][j] = unit.unsafe_get(i, j) * scale[i] * scale[j];
                    }
                }
                return inverse;
            }
        }
        throw new ArithmeticException("a Gram matrix is not finite");
    }

    /** Returns the inverse of a covariance's Cholesky factor. It makes variables of that covariance uncorrelated, with unit variance. */
    public static double[][] whitening(double[][] covariance) {
        if (covariance.length == 0) {
            return covariance;
        }
        DMatrixRMaj factor = new DMatrixRMaj(covariance);
        if (MatrixFeatures_DDRM.hasUncountable(factor)
                || !DecompositionFactory_DDRM.chol(covariance.length, true).decompose(factor)) {
            throw new ArithmeticException("a covariance is not positive definite");
        }
        TriangularSolver_DDRM.invertLower(factor.data, covariance.length);
        return factor.get2DData();
    }

    /** Returns the eigenpairs of a symmetric matrix whose value is over {@code cutoff} times the largest. */
    public static Eigen eigen(double[][] symmetric, int most, double cutoff) {
        int size = symmetric.length;
        DMatrixRMaj matrix = new DMatrixRMaj(symmetric);
        double scale = CommonOps_DDRM.elementMaxAbs(matrix);
        if (MatrixFeatures_DDRM.hasUncountable(matrix)) {
            throw new ArithmeticException("a Gram matrix is not finite");
        }
        if (scale == 0) {
            return new Eigen(new double[0], new double[0][]);
        }
        CommonOps_DDRM.divide(matrix, scale);
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
        if (!eigen.decompose(matrix)) {
            throw new ArithmeticException("an eigendecomposition did not converge");
        }
        double[] values = new double[size];
        Arrays.setAll(values, n -> eigen.getEigenvalue(n).real * scale);
        double least = Math.max(0, cutoff * Arrays.stream(values).max().orElse(0));
        int[] order = IntStream.range(0, size)
                .boxed()
                .filter(n -> values[n] > least)
                .sorted(Comparator.comparingDouble(n -> -values[n]))
                .limit(most)
                .mapToInt(n -> n)
                .toArray();
        return new Eigen(
                Arrays.stream(order).mapToDouble(n -> values[n]).toArray(),
                Arrays.stream(order).mapToObj(n -> eigen.getEigenVector(n).data).toArray(double[][]::new));
    }

    /** Returns the {@code count} leading eigenvectors as rows, with rows of zeros for those under the cutoff. */
    public static double[][] leading(double[][] symmetric, int count, double cutoff) {
        double[][] found = symmetric.length > 4 * (count + SPARE)
                ? iterate(symmetric, count, cutoff)
                : eigen(symmetric, count, cutoff).vectors();
        double[][] vectors = new double[count][];
        Arrays.setAll(vectors, n -> n < found.length ? found[n] : new double[symmetric.length]);
        return vectors;
    }

    /** Returns Q of the thin QR decomposition of a matrix that is at least as tall as it is wide. */
    public static double[][] orthonormal(double[][] tall) {
        QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr(tall.length, tall[0].length);
        // False only reports a dependent column; Q is orthonormal all the same.
        qr.decompose(new DMatrixRMaj(tall));
        return qr.getQ(null, true).get2DData();
    }

    /**
     * Subspace iteration with a few spare vectors: far cheaper than all eigenvectors, and exact where the rank is low.
     */
    private static double[][] iterate(double[][] symmetric, int count, double cutoff) {
        double[][] span = gaussian(symmetric.length, count + SPARE, new SplittableRandom(0));
        for (int round = 0; round < 4; round++) {
            span = orthonormal(transpose(times(transpose(span), symmetric)));
        }
        double[][] rows = transpose(span);
        double[][] small = times(times(rows, symmetric), span);
        return times(eigen(small, count, cutoff).vectors(), rows);
    }
}
