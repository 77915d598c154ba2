package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.internal.algebra.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A CP model of three modes whose first two factors start with a row of ones, which leaves no scale free. */
record AnchoredModel(CpModel model) {
    /** Returns the same tensor, with the scale of the first two factors moved to the third. */
    static AnchoredModel of(LowRank free) {
        List<double[][]> factors = free.factors().stream().map(Matrices::copy).toList();
        for (int mode = 0; mode < 2; mode++) {
            double[] first = factors.get(mode)[0].clone();
            for (double[] row : factors.get(mode)) {
                Arrays.setAll(row, r -> row[r] / first[r]);
            }
            for (double[] row : factors.get(2)) {
                Arrays.setAll(row, r -> row[r] * first[r]);
            }
        }
        return new AnchoredModel(new CpModel(factors));
    }

    /** Returns the sum of the squared errors of an estimate's entries, once it is anchored and in this order. */
    double squaredError(LowRank estimate) {
        int[] order = Matching.components(model, estimate);
        List<double[][]> found = of(estimate).model.factors();
        double sum = 0;
        for (int mode = 0; mode < found.size(); mode++) {
            double[][] truth = model.factors().get(mode);
            for (int i = 0; i < truth.length; i++) {
                for (int r = 0; r < order.length; r++) {
                    sum += Math.pow(found.get(mode)[i][order[r]] - truth[i][r], 2);
                }
            }
        }
        return sum;
    }

    /**
     * Returns the Cramér-Rao bound on {@link #squaredError} under noise of unit Fisher information: tr (JᵀJ)⁻¹, where J
     * holds each cell's derivatives by the entries that are not anchored (appendix A of the ARE paper).
     */
    double bound() {
        double[][] a = model.factors().get(0);
        double[][] b = model.factors().get(1);
        double[][] c = model.factors().get(2);
        int rank = model.rank();
        double[][] jacobian = new double[a.length * b.length * c.length][(a.length + b.length + c.length - 2) * rank];
        for (int cell = 0; cell < jacobian.length; cell++) {
            int i = cell / c.length / b.length;
            int j = cell / c.length % b.length;
            int k = cell % c.length;
            for (int r = 0; r < rank; r++) {
                if (i > 0) {
                    jacobian[cell][(i - 1) * rank + r] = b[j][r] * c[k][r];
                }
                if (j > 0) {
                    jacobian[cell][(a.length + j - 2) * rank + r] = a[i][r] * c[k][r];
                }
                jacobian[cell][(a.length + b.length + k - 2) * rank + r] = a[i][r] * b[j][r];
            }
        }
        double[][] covariance = Matrices.inverse(Matrices.gram(jacobian), 1e-14);
        return IntStream.range(0, covariance.length)
                .mapToDouble(n -> covariance[n][n])
                .sum();
    }
}
