package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Passes;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * CP by alternating Poisson regression: Algorithm 4 of Chi and Kolda's report, for tensors of any order.
 *
 * <p>It minimises half the Poisson deviance, Σ m − x + x ln(x/m), over non-negative factors, by the multiplicative
 * update aᵢᵣ ← aᵢᵣ (Σⱼ qⱼᵣ xᵢⱼ/mᵢⱼ) / Σⱼ qⱼᵣ. That crawls near the end, so each sweep's step is also tried lengthened,
 * and kept only if it is better. The objective never rises.
 */
public final class Cpapr extends CpSolver {
    /** A multiplicative update cannot leave 0, so a start is at least this share of its column's mean. */
    private static final double LEAST = 1e-3;

    private static final double ROUNDING = 1e-8;
    private static final double VANISHED = 1e-9;

    public Cpapr(long seed) {
        super(seed);
    }

    @Override
    Factors start(Tensor data, int rank, Effort effort, SplittableRandom random) {
        return Factors.random(data, rank, random);
    }

    @Override
    Fit descend(Tensor data, Factors factors, Effort effort) {
        Passes passes = new Passes(effort.parallel());
        Counts counts = new Counts(data, passes);
        boolean warm = factors.lacksLoadings();
        makePositive(factors);
        for (int step = 0; step < (warm ? 10 : 1); step++) {
            update(0, factors, counts);
        }
        Trace trace = new Trace(effort);
        double stretch = 1;
        while (trace.running()) {
            factors.normalise();
            Factors before = factors.copy();
            for (int mode = 0; mode < data.order(); mode++) {
                update((mode + 1) % data.order(), factors, counts);
            }
            double deviance = counts.halfDeviance(factors);
            Factors further = stretched(before, factors, stretch);
            double furtherDeviance = counts.halfDeviance(further);
            stretch = furtherDeviance < deviance ? Math.min(2 * stretch, 64) : Math.max(1, stretch / 4);
            for (int mode = 0; furtherDeviance < deviance && mode < data.order(); mode++) {
                factors.set(mode, further.get(mode));
            }
            trace.record(furtherDeviance < deviance ? furtherDeviance : deviance, ROUNDING * counts.total());
        }
        factors.normalise();
        return trace.finish(factors.model());
    }

    /** Lines 3 to 5, for any mode. */
    private static void update(int mode, Factors factors, Counts counts) {
        factors.normaliseInto(mode);
        double[][] ratios = counts.ratioProduct(mode, factors);
        double[][] exposure = counts.exposure(mode, factors);
        double[][] factor = factors.get(mode);
        for (int i = 0; i < factor.length; i++) {
            for (int r = 0; r < factor[i].length; r++) {
                factor[i][r] *= exposure[i][r] > 0 ? ratios[i][r] / exposure[i][r] : 0;
            }
        }
        // Entries on their way to 0 stop here, where they can still come back and are not yet denormal, which is slow.
        double[] norms = Factors.norms(factor);
        for (double[] row : factor) {
            Arrays.setAll(row, r -> Math.max(row[r], VANISHED * norms[r]));
        }
    }

    /** Returns the factors after each has been multiplied by its last change {@code stretch} times more. */
    private static Factors stretched(Factors before, Factors after, double stretch) {
        after.normalise();
        Factors further = after.copy();
        for (int mode = 0; mode < further.order(); mode++) {
            double[][] factor = further.get(mode);
            for (int i = 0; i < factor.length; i++) {
                for (int r = 0; r < factor[i].length; r++) {
                    double change = before.get(mode)[i][r] > 0 ? factor[i][r] / before.get(mode)[i][r] : 1;
                    factor[i][r] *= Math.max(0.5, Math.min(2, Math.pow(change, stretch)));
                }
            }
        }
        return further;
    }

    private static void makePositive(Factors factors) {
        for (int mode = 0; mode < factors.order(); mode++) {
            double[][] columns = Matrices.transpose(factors.get(mode));
            for (double[] column : columns) {
                double mean = Arrays.stream(column).map(Math::abs).average().orElse(0);
                Arrays.setAll(column, i -> mean > 0 ? Math.max(Math.abs(column[i]), LEAST * mean) : 1);
            }
            factors.set(mode, Matrices.transpose(columns));
        }
    }
}
