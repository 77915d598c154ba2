package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.internal.algebra.Matrices;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/**
 * The covariances of some sensors in each of many frames, as Hermitian matrices. If voices are independent, each is a sum of
 * one term for each voice: its power in that frame times a aᴴ, where a is its column of the mixing matrix. All the terms
 * together span the <em>Khatri-Rao subspace</em>.
 */
record Covariances(List<ZMatrixRMaj> frames) {
    private static final int ROBUST_ROUNDS = 20;

    int sensors() {
        return frames.get(0).numRows;
    }

    /** Returns each frame as one row of real and imaginary parts. */
    double[][] rows() {
        return frames.stream().map(frame -> frame.data).toArray(double[][]::new);
    }

    /** Returns the least-squares estimate of the subspace, as orthonormal rows. */
    double[][] subspace(int voices) {
        return Matrices.leading(Matrices.gram(rows()), voices, 0);
    }

    /** Returns the subspace that fits best under the IRALS weights, as section 6.2 of the paper asks. */
    double[][] robustSubspace(int voices) {
        double[][] rows = rows();
        double[] errors =
                Arrays.stream(rows).mapToDouble(row -> Matrices.dot(row, row)).toArray();
        double[][] span = subspace(voices);
        for (int round = 0; round < ROBUST_ROUNDS; round++) {
            double[][] weighted =
                    Matrices.scaleRows(Matrices.times(rows, Matrices.transpose(span)), ComplexIrals.weights(errors));
            double[][] columns = Matrices.orthonormal(Matrices.cross(rows, weighted));
            double[][] loadings = Matrices.times(rows, columns);
            Arrays.setAll(
                    errors, k -> Math.max(0, Matrices.dot(rows[k], rows[k]) - Matrices.dot(loadings[k], loadings[k])));
            span = Matrices.transpose(columns);
        }
        return span;
    }
}
