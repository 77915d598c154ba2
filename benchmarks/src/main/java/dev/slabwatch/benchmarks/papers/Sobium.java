package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.ejml.dense.row.NormOps_ZDRM;
import org.ejml.dense.row.RandomMatrices_ZDRM;

/**
 * SOBIUM, from De Lathauwer and Castaing, "Blind Identification of Underdetermined Mixtures by Simultaneous Matrix
 * Diagonalization". It finds the mixing matrix from the Khatri-Rao subspace of some {@link Covariances}, as those
 * combinations of the subspace's basis that have rank one. That works with more voices than sensors.
 */
final class Sobium {
    private static final int POWER_ROUNDS = 50;

    private Sobium() {}

    /** Returns the mixing matrix, with unit columns, given the subspace as one row for each voice. */
    static ZMatrixRMaj mixing(double[][] subspace, int sensors) {
        int voices = subspace.length;
        double[][] combinations = JointDiagonal.columns(rankOneConditions(subspace, sensors));
        ZMatrixRMaj mixing = new ZMatrixRMaj(sensors, voices);
        for (int r = 0; r < voices; r++) {
            ZMatrixRMaj column =
                    leadingVector(new ZMatrixRMaj(sensors, sensors, true, Matrices.times(combinations[r], subspace)));
            CommonOps_ZDRM.extract(column, 0, sensors, 0, 1, mixing, 0, r);
        }
        return mixing;
    }

    /**
     * A matrix has rank one if all its 2×2 minors vanish. For Σ wₛ Eₛ, those are linear in B = w wᵀ. This returns a basis of
     * the symmetric B for which they come nearest to vanishing. Each is a sum of the wanted w wᵀ.
     */
    private static double[][][] rankOneConditions(double[][] basis, int sensors) {
        int voices = basis.length;
        List<int[]> pairs = pairs(voices, 0);
        double[][] minors = pairs.stream()
                .map(pair -> minors(basis[pair[0]], basis[pair[1]], sensors, pair[0] == pair[1] ? 1 : Math.sqrt(2)))
                .toArray(double[][]::new);
        double[][] gram = Matrices.gram(Matrices.transpose(minors));
        // The smallest eigenvalues of the Gram matrix are the largest of this.
        double trace =
                IntStream.range(0, gram.length).mapToDouble(n -> gram[n][n]).sum() + Double.MIN_NORMAL;
        for (int n = 0; n < gram.length; n++) {
            Rows.add(gram[n], -2, gram[n]);
            gram[n][n] += 2 * trace;
        }
        double[][] kernel = Matrices.eigen(gram, voices, 0).vectors();
        double[][][] symmetric = new double[voices][voices][voices];
        for (int r = 0; r < voices; r++) {
            for (int n = 0; n < pairs.size(); n++) {
                int s = pairs.get(n)[0];
                int t = pairs.get(n)[1];
                symmetric[r][s][t] = symmetric[r][t][s] = kernel[r][n] / (s == t ? 1 : Math.sqrt(2));
            }
        }
        return symmetric;
    }

    /** Returns the paper's Φ(X, Y), whose entries are xᵢₖ yⱼₗ + yᵢₖ xⱼₗ − xᵢₗ yⱼₖ − yᵢₗ xⱼₖ, times a scale. */
    private static double[] minors(double[] x, double[] y, int sensors, double scale) {
        List<int[]> pairs = pairs(sensors, 1);
        double[] minors = new double[2 * pairs.size() * pairs.size()];
        int at = 0;
        for (int[] rows : pairs) {
            for (int[] columns : pairs) {
                for (int swap = 0; swap < 4; swap++) {
                    int a = 2 * (rows[swap / 2] * sensors + columns[swap % 2]);
                    int b = 2 * (rows[1 - swap / 2] * sensors + columns[1 - swap % 2]);
                    double sign = swap / 2 == swap % 2 ? scale : -scale;
                    minors[at] += sign * (x[a] * y[b] - x[a + 1] * y[b + 1]);
                    minors[at + 1] += sign * (x[a] * y[b + 1] + x[a + 1] * y[b]);
                }
                at += 2;
            }
        }
        return minors;
    }

    /** Returns the pairs of numbers below a count whose second is at least this much above the first. */
    private static List<int[]> pairs(int count, int apart) {
        return IntStream.range(0, count)
                .boxed()
                .flatMap(first -> IntStream.range(first + apart, count).mapToObj(second -> new int[] {first, second}))
                .toList();
    }

    /** Returns a Hermitian matrix's strongest eigenvector by power iteration, since EJML has no complex eigenvalues. */
    private static ZMatrixRMaj leadingVector(ZMatrixRMaj matrix) {
        ZMatrixRMaj vector = RandomMatrices_ZDRM.rectangle(matrix.numRows, 1, new Random(1));
        for (int round = 0; round < POWER_ROUNDS; round++) {
            vector = ComplexIrals.times(matrix, vector);
            CommonOps_ZDRM.scale(1 / (NormOps_ZDRM.normF(vector) + Double.MIN_NORMAL), 0, vector);
        }
        return vector;
    }
}
