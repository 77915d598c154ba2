package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.predict.PredictTuning;
import dev.slabwatch.model.internal.predict.Subspace;
import java.util.Arrays;

/**
 * A solver's fit in the form that {@link Subspace} takes, in which the loadings are uncorrelated and of unit variance.
 *
 * <p>A tensor model's basis vectors are products of one factor for each axis. That needs few slabs to learn, but is
 * never exactly true. So each vector then moves towards the unconstrained regression of the cells on its loadings, by
 * the share of that correction that stands above the noise (James-Stein shrinkage).
 *
 * @param loadings indexed by vector and slab
 */
@SuppressWarnings("ArrayRecordComponent")
record Basis(float[][] vectors, double[][] loadings) {
    /**
     * Returns the basis of a solver's fit.
     *
     * @param loadings the solver's, as [slab][vector]
     * @param fitted the solver's basis
     * @param window the cleaned deviations
     * @param inverseSigma 1/σ for each cell, in the units of the rows; all 0 to keep the solver's basis as it is
     */
    static Basis of(double[][] loadings, float[][] fitted, WindowMatrix window, float[] inverseSigma) {
        double[][] unit = whitened(loadings, window.weights());
        double[][] mixing = Matrices.times(averaging(unit, window.weights()), loadings);
        return corrected(Kernels.BEST.combine(mixing, fitted, inverseSigma.length), unit, window, inverseSigma);
    }

    /** Returns the basis that regressing each cell on these loadings gives, for a fit whose own basis is not used. */
    static Basis regressed(double[][] loadings, WindowMatrix window, float[] inverseSigma) {
        double[][] unit = whitened(loadings, window.weights());
        return corrected(new float[unit.length][inverseSigma.length], unit, window, inverseSigma);
    }

    /**
     * Returns a subspace's basis after some cleaned and centred slabs have taken this share of its window. The older slabs
     * keep their loadings.
     */
    static Basis extended(Subspace old, WindowMatrix fresh, float share) {
        float[][] rows = fresh.rows();
        double[][] loadings = old.loadings(rows);
        double[][] byVector = Matrices.transpose(loadings);
        double[][] averaging = averaging(byVector, fresh.weights());
        double[][] moments = Matrices.times(averaging, loadings);
        float[][] products = Kernels.BEST.combine(averaging, rows, rows[0].length);
        for (int r = 0; r < moments.length; r++) {
            // Loadings are only estimates, and without their own variance a weak vector would fade.

            Rows.add(moments[r], 1, old.loadingsCovariance()[r]);
            Rows.add(moments[r], share - 1, moments[r]);
            moments[r][r] += 1 - share;
            products[r] = Rows.sum(share, products[r], 1 - share, old.basis()[r]);
        }
        double[][] whitening = Matrices.whitening(moments);
        return new Basis(
                Kernels.BEST.combine(whitening, products, rows[0].length), Matrices.times(whitening, byVector));
    }

    private static double[][] whitened(double[][] loadings, double[] weights) {
        double total = Arrays.stream(weights).sum();
        double[][] gram = Matrices.cross(loadings, Matrices.scaleRows(loadings, weights));
        Matrices.Eigen eigen = Matrices.eigen(gram, loadings[0].length, 1e-12);
        double[] scales = Arrays.stream(eigen.values())
                .map(value -> Math.sqrt(total / value))
                .toArray();
        return Matrices.times(Matrices.scaleRows(eigen.vectors(), scales), Matrices.transpose(loadings));
    }

    /** Returns the weights that regress slabs on these unit loadings. */
    private static double[][] averaging(double[][] unit, double[] weights) {
        double total = Arrays.stream(weights).sum();
        double[][] averaging = Matrices.copy(unit);
        for (double[] row : averaging) {
            Arrays.setAll(row, t -> row[t] * weights[t] / total);
        }
        return averaging;
    }

    private static Basis corrected(float[][] basis, double[][] unit, WindowMatrix window, float[] inverseSigma) {
        float[][] rows = window.rows();
        float[][] free = Kernels.BEST.combine(averaging(unit, window.weights()), rows, rows[0].length);
        int judged = 0;
        for (float cell : inverseSigma) {
            judged += cell > 0 ? 1 : 0;
        }
        for (int r = 0; r < basis.length; r++) {
            float[] correction = free[r];
            Rows.add(correction, -1, basis[r]);
            float[] standard = Rows.product(correction, inverseSigma);
            double signalToNoise = Rows.dot(standard, standard) * rows.length / Math.max(1, judged);
            Rows.add(basis[r], signalToNoise > 1 ? (float) (1 - 1 / signalToNoise) : 0, correction);
            if (!Double.isFinite(Rows.dot(basis[r], basis[r]))) {
                throw new ArithmeticException("a fitted basis vector is not finite");
            }
        }
        return new Basis(basis, unit);
    }

    /** Returns the mean loadings of the last few slabs. */
    double[] recent() {
        return Arrays.stream(loadings)
                .mapToDouble(row -> Arrays.stream(row, Math.max(0, row.length - PredictTuning.RECENT_SLABS), row.length)
                        .average()
                        .orElse(0))
                .toArray();
    }
}
