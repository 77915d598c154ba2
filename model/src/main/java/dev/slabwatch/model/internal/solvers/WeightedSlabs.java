package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Makes a solver give each slab a weight that was set in advance. */
public final class WeightedSlabs implements Solver {
    private final Solver solver;
    private final double[] roots;

    private WeightedSlabs(Solver solver, double[] weights) {
        this.solver = solver;
        this.roots = DoubleStream.of(weights).map(Math::sqrt).toArray();
    }

    /**
     * Returns the solver for slabs of these positive weights. IRALS multiplies its own weights by them. Any other
     * method sees each slab times the root of its weight, as in weighted least squares.
     */
    public static Solver of(Solver solver, double[] weights) {
        if (DoubleStream.of(weights).allMatch(weight -> weight == 1)) {
            return solver;
        }
        return solver instanceof Irals irals ? irals.weighing(weights) : new WeightedSlabs(solver, weights);
    }

    @Override
    public Fit fit(Tensor data, int rank, Effort effort) {
        return unscaled(solver.fit(scaled(data), rank, effort));
    }

    @Override
    public Fit refit(Tensor data, int rank, LowRank previous, Effort effort) {
        return unscaled(solver.refit(scaled(data), rank, previous, effort));
    }

    private Tensor scaled(Tensor data) {
        float[][] slabs = new float[roots.length][];
        Arrays.setAll(
                slabs,
                t -> roots[t] == 1 ? data.slabs()[t] : Rows.sum((float) roots[t], data.slabs()[t], 0, data.slabs()[t]));
        return new Tensor(data.grid(), slabs);
    }

    private Fit unscaled(Fit fit) {
        double[][] loadings = fit.model().factors().get(0);
        for (int t = 0; t < roots.length; t++) {
            for (int r = 0; r < loadings[t].length; r++) {
                loadings[t][r] /= roots[t];
            }
        }
        return fit;
    }
}
