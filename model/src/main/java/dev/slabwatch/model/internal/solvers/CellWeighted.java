package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.kernels.Passes;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.SplittableRandom;

/**
 * The loop that CPAL1 and ARE share. For each mode in turn, weigh every cell by its residual, and then solve each row's
 * weighted least squares, aᵢ = (QᵀWᵢQ + μI)⁻¹ QᵀWᵢzᵢ, where Q is the Khatri-Rao product of the other factors. A missing
 * cell has weight 0. A sweep costs about order × slabs × cells × rank²/2.
 */
abstract class CellWeighted extends CpSolver {
    /** μ, as a share of the Gram matrix's diagonal. */
    private static final double MU = 1e-8;

    /** Reweighting takes timid steps. Any multiple under 2 still lowers the quadratic bound, and so the loss. */
    private static final double STEP = 1.6;

    /** Residuals under this share of a large cell are single-precision rounding. */
    private static final double ROUNDING = 1e-5;

    /** A method's loss, for the length of one fit. */
    interface Loss {
        /** Fills in each cell's weight, 0 where its residual is NaN, and returns the loss. */
        double weigh(float[][] residuals, float[][] weights);

        /** Says whether the fit is finished although the loss has not settled. */
        boolean hasStalled(double loss);
    }

    CellWeighted(long seed) {
        super(seed);
    }

    /** Returns the loss for one fit. No residual is to be taken for smaller than {@code least}. */
    abstract Loss loss(double least);

    @Override
    final Factors start(Tensor data, int rank, Effort effort, SplittableRandom random) {
        Factors factors = Factors.random(data, rank, random);
        Starts.fromCappedAls(data, factors, effort);
        return factors;
    }

    @Override
    Fit descend(Tensor data, Factors factors, Effort effort) {
        if (!data.grid().isFull()) {
            throw new IllegalArgumentException(
                    "this method weighs every cell, so it cannot take a large sparse tensor; use irals, als or cpapr");
        }
        Passes passes = new Passes(effort.parallel());
        double least = Math.max(ROUNDING * Quantiles.ofSizes(data.slabs(), 0.9), 1e-30);
        Loss loss = loss(least);
        float[][] weights = new float[data.length(0)][data.grid().size()];
        if (factors.lacksLoadings()) {
            // A warm start has basis vectors only, and gets its first loadings by least squares.
            float[][] residuals = factors.residuals(data, passes);
            for (int t = 0; t < weights.length; t++) {
                for (int k = 0; k < weights[t].length; k++) {
                    weights[t][k] = Float.isNaN(residuals[t][k]) ? 0 : 1;
                }
            }
            updateRows(0, factors, residuals, weights, 1, passes);
        }
        Trace trace = new Trace(effort);
        while (trace.running()) {
            double value = 0;
            for (int mode = 0; mode < data.order(); mode++) {
                float[][] residuals = factors.residuals(data, passes);
                value = loss.weigh(residuals, weights);
                updateRows(mode, factors, residuals, weights, STEP, passes);
            }
            factors.normalise();
            if (loss.hasStalled(value)) {
                trace.record(value, true);
            } else {
                trace.record(value, 2 * least * data.length(0) * data.grid().size());
            }
        }
        return trace.finish(factors.model());
    }

    /** Solves for each row's change, which keeps single precision's error to second order. Overwrites the residuals. */
    private static void updateRows(
            int mode, Factors factors, float[][] residuals, float[][] weights, double step, Passes passes) {
        for (int t = 0; t < residuals.length; t++) {
            for (int k = 0; k < residuals[t].length; k++) {
                residuals[t][k] = weights[t][k] > 0 ? weights[t][k] * residuals[t][k] : 0;
            }
        }
        // Unit columns keep the products of pairs within single precision's range, whatever the data's scale.
        factors.normaliseInto(mode);
        double[][] gradients = factors.unfoldedProduct(mode, residuals, passes);
        double[][] grams = factors.pairs().unfoldedProduct(mode, weights, passes);
        double[][] factor = factors.get(mode);
        int rank = factors.rank();
        passes.each(factor.length, i -> {
            double[][] gram = new double[rank][rank];
            for (int r = 0, pair = 0; r < rank; r++) {
                for (int s = 0; s <= r; s++, pair++) {
                    gram[r][s] = grams[i][pair];
                    gram[s][r] = grams[i][pair];
                }
                gradients[i][r] -= MU * gram[r][r] * factor[i][r];
            }
            Rows.add(factor[i], step, Matrices.times(gradients[i], Matrices.inverse(gram, 100 * MU)));
        });
    }
}
