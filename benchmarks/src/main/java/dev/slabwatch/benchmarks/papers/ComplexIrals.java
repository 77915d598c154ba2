package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.settings.SolverSettings;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * IRALS for complex slabs. It minimises Σₖ (‖Xₖ − A Dₖ Bᴴ‖² + ε)^(p/2) over A, B and the diagonal Dₖ. As in the paper, B is
 * not held to be A. Weights and ε are those of the real solver at its default settings.
 */
final class ComplexIrals {
    private static final double P = SolverSettings.defaults().get(SolverSettings.IRALS_P);
    private static final int MOST_SWEEPS = 100;
    private static final double TOLERANCE = 1e-4;
    private static final double RIDGE = 1e-12;

    private ComplexIrals() {}

    /** Returns A, from a start that stands for both A and B. */
    static ZMatrixRMaj fit(List<ZMatrixRMaj> slabs, ZMatrixRMaj start) {
        List<ZMatrixRMaj> mirrored = slabs.stream().map(ComplexIrals::adjoint).toList();
        ZMatrixRMaj a = start;
        ZMatrixRMaj b = start;
        double last = Double.POSITIVE_INFINITY;
        for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
            List<ZMatrixRMaj> loadings = loadings(slabs, a, b);
            double[] errors = errors(slabs, a, loadings, b);
            double loss =
                    Arrays.stream(errors).map(error -> Math.pow(error, P / 2)).sum();
            if (Math.abs(last - loss) <= TOLERANCE * loss) {
                break;
            }
            last = loss;
            double[] weights = weights(errors);
            a = leftFactor(slabs, weights, loadings, b);
            b = leftFactor(
                    mirrored,
                    weights,
                    loadings.stream().map(ComplexIrals::adjoint).toList(),
                    a);
        }
        return a;
    }

    /** Returns each slab's weight, given its squared error. */
    static double[] weights(double[] errors) {
        double epsilon = 0.1 * Quantiles.of(errors, 0.25) + 1e-12 * Trials.mean(errors) + 1e-100;
        return Arrays.stream(errors)
                .map(error -> Math.pow(1 + error / epsilon, (P - 2) / 2))
                .toArray();
    }

    /** Returns each slab's least-squares Dₖ. */
    private static List<ZMatrixRMaj> loadings(List<ZMatrixRMaj> slabs, ZMatrixRMaj a, ZMatrixRMaj b) {
        ZMatrixRMaj left = adjoint(a);
        ZMatrixRMaj gram = new ZMatrixRMaj(a.numCols, a.numCols);
        CommonOps_ZDRM.elementMultiply(times(left, a), CommonOps_ZDRM.transpose(times(adjoint(b), b), null), gram);
        ZMatrixRMaj inverse = inverse(gram, RIDGE);
        return slabs.stream()
                .map(slab -> {
                    ZMatrixRMaj inner = new ZMatrixRMaj(a.numCols, 1);
                    CommonOps_ZDRM.extractDiag(times(times(left, slab), b), inner);
                    return CommonOps_ZDRM.diag(times(inverse, inner).data);
                })
                .toList();
    }

    private static double[] errors(List<ZMatrixRMaj> slabs, ZMatrixRMaj a, List<ZMatrixRMaj> loadings, ZMatrixRMaj b) {
        ZMatrixRMaj right = adjoint(b);
        double[] errors = new double[slabs.size()];
        for (int k = 0; k < errors.length; k++) {
            double[] residual = times(times(a, loadings.get(k)), right).data;
            Rows.add(residual, -1, slabs.get(k).data);
            errors[k] = Matrices.dot(residual, residual);
        }
        return errors;
    }

    /** Returns the A that minimises Σₖ wₖ ‖Xₖ − A Dₖ Bᴴ‖². */
    private static ZMatrixRMaj leftFactor(
            List<ZMatrixRMaj> slabs, double[] weights, List<ZMatrixRMaj> loadings, ZMatrixRMaj b) {
        ZMatrixRMaj inner = new ZMatrixRMaj(b.numRows, b.numCols);
        ZMatrixRMaj gram = new ZMatrixRMaj(b.numCols, b.numCols);
        for (int k = 0; k < weights.length; k++) {
            ZMatrixRMaj design = times(b, adjoint(loadings.get(k)));
            Rows.add(inner.data, weights[k], times(slabs.get(k), design).data);
            Rows.add(gram.data, weights[k], times(adjoint(design), design).data);
        }
        return times(inner, inverse(gram, RIDGE));
    }

    /** Returns the inverse of a Gram matrix, whose diagonal first grows by this share, so that there always is one. */
    static ZMatrixRMaj inverse(ZMatrixRMaj gram, double ridge) {
        ZMatrixRMaj inverse = gram.copy();
        for (int n = 0; n < gram.numRows; n++) {
            inverse.setReal(n, n, (1 + ridge) * gram.getReal(n, n) + 1e-100);
        }
        if (!CommonOps_ZDRM.invert(inverse)) {
            throw new ArithmeticException("a Gram matrix has no inverse");
        }
        return inverse;
    }

    static ZMatrixRMaj times(ZMatrixRMaj a, ZMatrixRMaj b) {
        ZMatrixRMaj product = new ZMatrixRMaj(a.numRows, b.numCols);
        CommonOps_ZDRM.mult(a, b, product);
        return product;
    }

    static ZMatrixRMaj adjoint(ZMatrixRMaj a) {
        return CommonOps_ZDRM.transposeConjugate(a, null);
    }
}
