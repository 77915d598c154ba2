package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import java.util.Optional;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * Jennrich's method, which gives both slab factors from just two slabs, with no iteration and so no local minimum.
 *
 * <p>If X₁ = B D₁ Cᵀ and X₂ = B D₂ Cᵀ with diagonal D₁ and D₂, then X₁ X₂⁺ = B (D₁ D₂⁻¹) B⁺, so the columns of B are
 * its eigenvectors. The slabs are first projected to rank × rank. For two clean slabs the result is exact.
 */
final class AlgebraicStart {
    private AlgebraicStart() {}

    /**
     * Says whether the data has two matrices or more, which are whole and have at least {@code rank} rows and columns.
     */
    static boolean suits(Tensor data, int rank) {
        return data.order() == 3
                && data.grid().isFull()
                && data.length(0) >= 2
                && rank <= Math.min(data.length(1), data.length(2));
    }

    /**
     * Returns the factors that two slabs taken at random give, or nothing if those have no real decomposition of this
     * rank.
     */
    static Optional<Factors> fromRandomPair(Tensor data, int rank, SplittableRandom random) {
        int t = random.nextInt(data.length(0));
        double[][] first = matrix(data, t);
        double[][] second = matrix(data, (t + 1 + random.nextInt(data.length(0) - 1)) % data.length(0));
        double[][] rows = Matrices.orthonormal(Matrices.times(second, Matrices.gaussian(data.length(2), rank, random)));
        double[][] columns = Matrices.orthonormal(Matrices.cross(second, rows));
        DMatrixRMaj secondAlongRows = new DMatrixRMaj(Matrices.cross(rows, second));
        DMatrixRMaj firstCore = new DMatrixRMaj(Matrices.times(Matrices.cross(rows, first), columns));
        DMatrixRMaj secondCore = new DMatrixRMaj(Matrices.times(secondAlongRows.get2DData(), columns));
        return inverse(secondCore)
                .flatMap(inverse -> eigenvectors(CommonOps_DDRM.mult(firstCore, inverse, null)))
                .flatMap(vectors -> inverse(vectors).map(unmixing -> {
                    Factors factors = Factors.random(data, rank, random);
                    factors.set(1, Matrices.times(rows, vectors.get2DData()));
                    factors.set(
                            2,
                            Matrices.transpose(CommonOps_DDRM.mult(unmixing, secondAlongRows, null)
                                    .get2DData()));
                    factors.normalise();
                    return factors;
                }));
    }

    /** A missing cell is read as 0, which makes its slab one more outlying one. */
    private static double[][] matrix(Tensor data, int t) {
        float[] slab = data.slabs()[t];
        double[][] matrix = new double[data.length(1)][data.length(2)];
        for (int k = 0; k < slab.length; k++) {
            matrix[k / data.length(2)][k % data.length(2)] = Float.isNaN(slab[k]) ? 0 : slab[k];
        }
        return matrix;
    }

    private static Optional<DMatrixRMaj> inverse(DMatrixRMaj square) {
        DMatrixRMaj inverse = square.copy();
        boolean found = square.numRows == square.numCols
                && CommonOps_DDRM.invert(inverse)
                && !MatrixFeatures_DDRM.hasUncountable(inverse);
        return found ? Optional.of(inverse) : Optional.empty();
    }

    /** Returns the eigenvectors as columns, if all are real. */
    private static Optional<DMatrixRMaj> eigenvectors(DMatrixRMaj square) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(square.numRows, true, false);
        if (MatrixFeatures_DDRM.hasUncountable(square) || !eigen.decompose(square)) {
            return Optional.empty();
        }
        DMatrixRMaj vectors = new DMatrixRMaj(square.numRows, square.numRows);
        for (int r = 0; r < square.numRows; r++) {
            DMatrixRMaj vector = eigen.getEigenVector(r);
            if (vector == null) {
                return Optional.empty();
            }
            CommonOps_DDRM.insert(vector, vectors, 0, r);
        }
        return Optional.of(vectors);
    }
}
