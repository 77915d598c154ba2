package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Kernels;
import java.util.Arrays;

/**
 * A solver's fit in the form that {@link Subspace} takes: uncorrelated loadings of unit variance.
 *
 * <p>A tensor model's patterns are products of one factor an axis, which needs few slabs to learn but is never exactly
 * true. So each pattern then moves towards the free, cell-by-cell regression on its loadings, by the share of that
 * correction that stands above the noise (James-Stein).
 *
 * @param loadings as [pattern][slab]
 */
@SuppressWarnings("ArrayRecordComponent")
record Patterns(float[][] basis, double[][] loadings) {
    /**
     * @param loadings the solver's, as [slab][pattern]
     * @param fitted the solver's patterns
     * @param rows the cleaned deviations
     * @param precision 1/σ for each cell, in the units of the rows; all 0 to keep the solver's patterns as they are
     */
    static Patterns of(double[][] loadings, float[][] fitted, float[][] rows, float[] precision) {
        int size = rows[0].length;
        Matrices.Eigen eigen = Matrices.eigen(Matrices.gram(loadings), loadings[0].length, 1e-12);
        double[] whiten = Arrays.stream(eigen.values())
                .map(value -> Math.sqrt(rows.length / value))
                .toArray();
        double[][] unit = Matrices.times(Matrices.scaleRows(eigen.vectors(), whiten), Matrices.transpose(loadings));
        double[] mean = new double[unit.length];
        Arrays.fill(mean, 1.0 / rows.length);
        double[][] averaging = Matrices.scaleRows(unit, mean);
        float[][] basis = Kernels.BEST.combine(Matrices.times(averaging, loadings), fitted, size);
        float[][] free = Kernels.BEST.combine(averaging, rows, size);
        int judged = 0;
        for (float cell : precision) {
            judged += cell > 0 ? 1 : 0;
        }
        for (int r = 0; r < basis.length; r++) {
            float[] correction = Rows.difference(free[r], basis[r]);
            float[] standard = correction.clone();
            Rows.multiply(standard, precision);
            double signalToNoise = Rows.dot(standard, standard) * rows.length / Math.max(1, judged);
            Rows.add(basis[r], signalToNoise > 1 ? (float) (1 - 1 / signalToNoise) : 0, correction);
            if (!Double.isFinite(Rows.dot(basis[r], basis[r]))) {
                throw new ArithmeticException("a fitted pattern is not finite");
            }
        }
        return new Patterns(basis, unit);
    }

    /** Returns the mean loadings of the last few slabs. */
    double[] recent() {
        return Arrays.stream(loadings)
                .mapToDouble(row -> Arrays.stream(row, Math.max(0, row.length - 4), row.length)
                        .average()
                        .orElse(0))
                .toArray();
    }
}
