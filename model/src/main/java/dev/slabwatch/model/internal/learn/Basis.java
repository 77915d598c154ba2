package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.kernels.Rows;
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
     * @param rows the cleaned deviations
     * @param inverseSigma 1/σ for each cell, in the units of the rows; all 0 to keep the solver's basis as it is
     */
    static Basis of(double[][] loadings, float[][] fitted, float[][] rows, float[] inverseSigma) {
        double[][] unit = whitened(loadings);
        float[][] basis = Kernels.BEST.combine(Matrices.times(averaging(unit), loadings), fitted, rows[0].length);
        return corrected(basis, unit, rows, inverseSigma);
    }

    /** Returns the basis that regressing each cell on these loadings gives, for a fit whose own basis is not used. */
    static Basis regressed(double[][] loadings, float[][] rows, float[] inverseSigma) {
        double[][] unit = whitened(loadings);
        return corrected(new float[unit.length][rows[0].length], unit, rows, inverseSigma);
    }

    private static double[][] whitened(double[][] loadings) {
        Matrices.Eigen eigen = Matrices.eigen(Matrices.gram(loadings), loadings[0].length, 1e-12);
        double[] scales = Arrays.stream(eigen.values())
                .map(value -> Math.sqrt(loadings.length / value))
                .toArray();
        return Matrices.times(Matrices.scaleRows(eigen.vectors(), scales), Matrices.transpose(loadings));
    }

    /** Returns the weights that regress slabs on these unit loadings. */
    private static double[][] averaging(double[][] unit) {
        double[] shares = new double[unit.length];
        Arrays.setAll(shares, r -> 1.0 / unit[r].length);
        return Matrices.scaleRows(unit, shares);
    }

    private static Basis corrected(float[][] basis, double[][] unit, float[][] rows, float[] inverseSigma) {
        float[][] free = Kernels.BEST.combine(averaging(unit), rows, rows[0].length);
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
                .mapToDouble(row -> Arrays.stream(row, Math.max(0, row.length - LearnTuning.RECENT_SLABS), row.length)
                        .average()
                        .orElse(0))
                .toArray();
    }
}
