package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.kernels.Passes;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Cold starts that are better than chance. Each improves the random factors that it is given, in place. */
final class Starts {
    private static final int SUBSPACE_ROUNDS = 20;

    private Starts() {}

    /** Returns the effort to spend on a start, in silence. */
    static Effort brief(Effort effort) {
        return Effort.of(Math.min(effort.sweeps(), 100)).withTolerance(1e-4).withParallel(effort.parallel());
    }

    /** Returns the whole effort, in silence. */
    static Effort settled(Effort effort) {
        return Effort.of(effort.sweeps())
                .withTolerance(Math.max(1e-5, effort.tolerance()))
                .withParallel(effort.parallel());
    }

    /** Runs ALS with the largest cells capped, so that no component is spent on a single wild one. */
    static void fromCappedAls(Tensor data, Factors factors, Effort effort) {
        float cap = (float) (2 * Quantiles.ofSizes(data.slabs(), 0.95));
        float[][] capped = new float[data.length(0)][data.grid().size()];
        for (int t = 0; t < capped.length; t++) {
            for (int k = 0; k < capped[t].length; k++) {
                capped[t][k] = Math.max(-cap, Math.min(cap, data.slabs()[t][k]));
            }
        }
        Irals.als().descend(new Tensor(data.grid(), capped), factors, brief(effort));
    }

    /**
     * Finds the span of the slabs by a subspace iteration with IRALS's weights, and decomposes that: a tensor of only
     * rank slabs, with the outlying ones left behind (section 6.2 of the IRALS paper).
     */
    static void fromSubspace(Tensor data, Factors factors, double p, Effort effort, SplittableRandom random) {
        Passes passes = new Passes(effort.parallel());
        Observed observed = new Observed(data, passes);
        double[] energy = observed.energy();
        double[] weights =
                Arrays.stream(energy).map(slab -> slab > 0 ? 1 / slab : 0).toArray();
        double[][] loadings = Matrices.gaussian(energy.length, factors.rank(), random);
        float[][] span = new float[0][];
        for (int round = 0; round < SUBSPACE_ROUNDS; round++) {
            double largest = Arrays.stream(weights).max().orElseThrow() + Double.MIN_NORMAL;
            double[] relative =
                    Arrays.stream(weights).map(weight -> weight / largest).toArray();
            span = orthonormal(
                    passes.combine(Matrices.transpose(Matrices.scaleRows(loadings, relative)), observed.slabs()));
            double[][] found = passes.dots(observed.slabs(), span);
            double[] errors = new double[energy.length];
            Arrays.setAll(errors, t -> Math.max(1e-6 * energy[t], energy[t] - Matrices.dot(found[t], found[t])));
            double epsilon = 0.1 * Quantiles.median(errors) + Double.MIN_NORMAL;
            Arrays.setAll(weights, t -> Math.pow(errors[t] + epsilon, (p - 2) / 2));
            loadings = found;
        }
        Irals.als().descend(new Tensor(data.grid(), span), factors, Effort.of(effort.sweeps()));
        factors.set(0, new double[energy.length][factors.rank()]);
    }

    private static float[][] orthonormal(float[][] rows) {
        int count = Math.min(rows.length, rows[0].length);
        return Matrices.floatColumns(Matrices.orthonormal(Matrices.fromColumns(Arrays.copyOf(rows, count))));
    }
}
