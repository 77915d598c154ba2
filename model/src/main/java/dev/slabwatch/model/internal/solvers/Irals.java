package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.kernels.Passes;
import java.util.Arrays;

/**
 * Iteratively reweighted alternating least squares: Algorithm 1 of Fu, Huang, Ma, Sidiropoulos and Bro, "Joint Tensor
 * Factorization and Outlying Slab Suppression with Applications", for tensors of any order.
 *
 * <p>It minimises Σₜ (‖Xₜ − Σᵣ A[t][r] Bᵣ∘Cᵣ∘…‖² + ε)^(p/2), so a slab that fits badly counts for little. With p = 2
 * every weight is 1 and this is plain ALS. A sweep makes two passes over the data, each of slabs × cells × rank.
 */
public final class Irals extends CpSolver {
    private static final double RIDGE = 1e-9;

    /** The share of a slab's energy that single-precision rounding leaves as error. */
    private static final double ROUNDING = 1e-13;

    private final double p;

    public Irals(double p, long seed) {
        super(seed);
        this.p = p;
    }

    @Override
    Fit descend(Tensor data, Factors factors, Effort effort) {
        Passes passes = new Passes(effort.parallel());
        Observed observed = new Observed(data, passes);
        double rounding = ROUNDING * Quantiles.median(observed.energy()) + Double.MIN_NORMAL;
        double epsilon = p == 2 ? 0 : Double.POSITIVE_INFINITY;
        Trace trace = new Trace(effort);
        while (trace.running()) {
            double[] errors = updateLoadings(factors, observed, passes);
            // ε follows a good slab's error, and only downwards, so that the objective cannot rise with it.
            epsilon = Math.min(epsilon, 0.1 * Quantiles.of(errors, 0.25) + rounding);
            trace.record(objective(errors, epsilon), errors.length * Math.pow(4 * rounding, p / 2));
            if (!trace.converged()) {
                updatePatterns(factors, observed, weights(errors, epsilon), passes);
            }
            factors.normalise();
        }
        return trace.finish(factors.model());
    }

    /** Line 5. Returns each slab's squared error. */
    private static double[] updateLoadings(Factors factors, Observed observed, Passes passes) {
        float[][] basis = factors.basis();
        double[][] gram = factors.basisGram();
        double[][] inner = passes.dots(observed.slabs(), basis);
        factors.set(0, Matrices.times(inner, Matrices.inverse(gram, RIDGE)));
        return observed.errors(factors.get(0), basis, inner, gram);
    }

    /** Lines 6 and 7. One pass serves every slab mode, since they share W²A. */
    private static void updatePatterns(Factors factors, Observed observed, double[] weights, Passes passes) {
        double[][] weighted = Matrices.scaleRows(factors.get(0), weights);
        double[][] timeGram = Matrices.cross(factors.get(0), weighted);
        float[][] pooled = passes.combine(Matrices.transpose(weighted), observed.slabs());
        for (int mode = 1; mode < factors.order(); mode++) {
            double[][] inverse = Matrices.inverse(factors.gramWithout(mode, timeGram), RIDGE);
            factors.set(mode, Matrices.times(factors.contract(mode, pooled), inverse));
        }
    }

    /** Line 8, divided by the largest weight. */
    private double[] weights(double[] errors, double epsilon) {
        double least = Arrays.stream(errors).min().orElseThrow() + epsilon;
        return Arrays.stream(errors)
                .map(error -> p == 2 ? 1 : Math.pow((error + epsilon) / least, (p - 2) / 2))
                .toArray();
    }

    private double objective(double[] errors, double epsilon) {
        return Arrays.stream(errors)
                .map(error -> Math.pow(error + epsilon, p / 2))
                .sum();
    }
}
