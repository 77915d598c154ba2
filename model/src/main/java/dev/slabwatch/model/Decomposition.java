package dev.slabwatch.model;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.algebra.Tails;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One batch fit, and what it says of each slab and cell. Every method gives both weights and outliers. */
public final class Decomposition {
    /** The chance that pure noise has any cell flagged. */
    private static final double FALSE_FLAGS = 0.05;

    private final Tensor data;
    private final Fit fit;
    private final float[][] basis;
    private final boolean poisson;
    private final double[] weights;
    private final double sigma;
    private final double threshold;

    private Decomposition(Tensor data, Fit fit, Settings settings) {
        this.data = data;
        this.fit = fit;
        this.basis = fit.model().basis(data.grid());
        this.poisson = settings.get(SolverSettings.METHOD) == SolverSettings.Method.CPAPR;
        double[] errors = new double[data.length(0)];
        double[] noises = new double[errors.length];
        for (int t = 0; t < errors.length; t++) {
            float[] residuals = residuals(t);
            errors[t] = meanSquare(residuals);
            noises[t] = noise(data.slabs()[t], residuals);
        }
        this.weights = weights(errors, settings.get(SolverSettings.IRALS_P));
        double least = poisson ? 1 : 1e-3 * Quantiles.ofSizes(data.slabs(), 0.9) + Float.MIN_NORMAL;
        this.sigma = Quantiles.median(noises) > least ? Quantiles.median(noises) : least;
        this.threshold = Math.max(
                4,
                Tails.normalQuantile(
                        FALSE_FLAGS / 2 / errors.length / data.grid().size()));
    }

    /** Fits the data with the solver that the {@link SolverSettings} describe, at the given rank. */
    public static Decomposition of(Tensor data, Settings settings, int rank, Effort effort) {
        return new Decomposition(data, Solvers.of(settings).fit(data, rank, effort), settings);
    }

    public Fit fit() {
        return fit;
    }

    /** Returns each slab's IRALS weight relative to the median slab's, in (0, 1]. A wholly missing slab has 1. */
    public double[] weights() {
        return weights.clone();
    }

    /** Returns one slab of the low-rank part, over the cells of the data's grid. */
    public float[] lowRank(int slab) {
        double[][] loadings = {fit.model().loadings()[slab]};
        return Kernels.BEST.combine(loadings, basis, data.grid().size())[0];
    }

    /** Returns one slab's residuals over the noise; for {@code cpapr}, its Poisson deviance residuals. NaN is missing. */
    public float[] z(int slab) {
        float[] z = residuals(slab);
        for (int k = 0; k < z.length; k++) {
            z[k] = (float) Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, z[k] / sigma));
        }
        return z;
    }

    /** Returns the |z| beyond which a cell is an outlier: pure noise passes it anywhere in one tensor of twenty. */
    public double threshold() {
        return threshold;
    }

    private float[] residuals(int slab) {
        float[] values = data.slabs()[slab];
        float[] residuals = lowRank(slab);
        for (int k = 0; k < values.length; k++) {
            residuals[k] =
                    poisson ? (float) Tails.deviance(values[k], Math.max(residuals[k], 0.1)) : values[k] - residuals[k];
        }
        return residuals;
    }

    /** Where most cells are zero they say nothing of the noise, and the others are measured alone. */
    private static double noise(float[] values, float[] residuals) {
        long zeros =
                IntStream.range(0, values.length).filter(k -> values[k] == 0).count();
        boolean sparse = 2 * zeros > values.length;
        int step = values.length / 8192 | 1;
        return 1.4826
                * Quantiles.median(IntStream.range(0, values.length)
                        .filter(k -> sparse ? values[k] != 0 : k % step == 0)
                        .mapToDouble(k -> Math.abs(residuals[k]))
                        .toArray());
    }

    private static double meanSquare(float[] residuals) {
        double sum = 0;
        int count = 0;
        for (double residual : residuals) {
            sum += Double.isNaN(residual) ? 0 : residual * residual;
            count += Double.isNaN(residual) ? 0 : 1;
        }
        return sum / count;
    }

    private double[] weights(double[] errors, double p) {
        double rounding = Math.pow(1e-5 * Quantiles.ofSizes(data.slabs(), 0.9), 2) + 1e-100;
        double typical = Math.max(Quantiles.median(errors), poisson ? 1e-6 : rounding);
        return Arrays.stream(errors)
                .map(error -> error > typical ? Math.pow((error + 0.1 * typical) / (1.1 * typical), (p - 2) / 2) : 1)
                .toArray();
    }
}
