package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.kernels.Passes;
import dev.slabwatch.model.internal.kernels.Rows;

/**
 * A tensor as the least-squares methods see it. A missing cell holds the model's own value, so it pulls the fit nowhere
 * (expectation-maximisation), and it never counts as error.
 */
final class Observed {
    /** Below this share of a slab's energy, single precision leaves too few digits in the Gram identity. */
    private static final double CANCELLATION = 0.01;

    private final Tensor data;
    private final Passes passes;
    private final float[][] filled;
    private final double[] energy;

    Observed(Tensor data, Passes passes) {
        this.data = data;
        this.passes = passes;
        this.filled = data.slabs().clone();
        this.energy = new double[filled.length];
        passes.each(filled.length, t -> {
            energy[t] = energy(filled[t]);
            if (Double.isNaN(energy[t])) {
                filled[t] = new float[filled[t].length];
                Rows.keepWithin(data.slabs()[t], filled[t], Float.MAX_VALUE, filled[t]);
                energy[t] = energy(filled[t]);
            }
        });
    }

    float[][] slabs() {
        return filled;
    }

    double[] energy() {
        return energy;
    }

    /**
     * Returns each slab's squared error over its observed cells, and fills its missing cells anew. Where it is exact
     * enough, the error is ‖x‖² − 2 a·inner + a G aᵀ, which needs no pass over the data.
     */
    double[] errors(double[][] loadings, float[][] basis, double[][] inner, double[][] gram) {
        double[] errors = new double[filled.length];
        passes.each(filled.length, t -> {
            double[] a = loadings[t];
            double fittedEnergy = Matrices.dot(Matrices.times(a, gram), a);
            errors[t] = energy[t] - 2 * Matrices.dot(a, inner[t]) + fittedEnergy;
            if (filled[t] != data.slabs()[t] || errors[t] < CANCELLATION * energy[t]) {
                float[] fitted = Kernels.BEST.combine(new double[][] {a}, basis, filled[t].length)[0];
                double offGrid = data.grid().isFull() ? 0 : Math.max(0, fittedEnergy - energy(fitted));
                errors[t] = offGrid + compareAndFill(t, fitted);
            }
        });
        return errors;
    }

    /** Overwrites {@code fitted}. */
    private double compareAndFill(int t, float[] fitted) {
        float[] slab = filled[t];
        if (slab != data.slabs()[t]) {
            Rows.keepWithin(data.slabs()[t], fitted, Float.MAX_VALUE, slab);
        }
        for (int k = 0; k < slab.length; k++) {
            fitted[k] -= slab[k];
        }
        return energy(fitted);
    }

    private static double energy(float[] values) {
        return Rows.dot(values, values);
    }
}
