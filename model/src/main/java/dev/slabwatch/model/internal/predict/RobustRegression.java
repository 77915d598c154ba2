package dev.slabwatch.model.internal.predict;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Sampling;
import dev.slabwatch.model.internal.vector.VectorCells;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The robust regression of a slab on the basis.
 *
 * <p>A slab's deviations are taken as y = Bᵀa + e, with loadings a ~ N(0, I) and independent errors of each cell's own
 * σ. Cells are weighted by 1/σ², so units do not matter. Each cell is predicted from all the <em>others</em>, so that
 * it cannot explain itself. The exceptions are a cell whose leverage is capped, and a slab so large that it is sampled.
 * A round costs 2 × cells × rank.
 */
final class RobustRegression {

    private final float[][] basis;
    private final float[] stdDev;
    private final float[] sigma;
    private final float[] inverseSigma;
    private final Design complete;
    private final float leverage;

    /** The information matrix B W Bᵀ in double precision. It is computed when a slab first has a gap. */
    private double @Nullable [][] information;

    /**
     * The regression for one pattern of gaps.
     *
     * @param weights each cell's 1 / σ, or 0 if it is missing
     * @param shares what {@link #leaveOut} needs of each cell's leverage
     * @param inverse the loadings' posterior covariance
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Design(float[] weights, float[] shares, double[][] inverse) {}

    RobustRegression(float[][] basis, float[] stdDev, float[] sigma) {
        this.basis = basis;
        this.stdDev = stdDev;
        this.sigma = sigma;
        int size = sigma.length;
        this.inverseSigma = new float[size];
        for (int k = 0; k < size; k++) {
            inverseSigma[k] = sigma[k] > 0 ? 1 / sigma[k] : 0;
        }
        double[][] covariance = covariance(inverseSigma);
        float[] leaveOut = new float[size];
        float[][] solved = Kernels.BEST.combine(covariance, basis, size);
        for (int r = 0; r < basis.length; r++) {
            Rows.addProduct(leaveOut, basis[r], solved[r]);
        }
        float largest = 0;
        for (int k = 0; k < size; k++) {
            float h =
                    Math.max(0, Math.min(PredictTuning.MOST_LEVERAGE, leaveOut[k] * inverseSigma[k] * inverseSigma[k]));
            largest = Math.max(largest, h);
            leaveOut[k] = h / (1 - h);
        }
        this.leverage = largest;
        this.complete = new Design(inverseSigma, leaveOut, covariance);
    }

    /**
     * Returns the slab's loadings, and writes each cell's prediction to {@code predicted}. After the first round,
     * outlying cells are replaced by their predictions. A bad cell of high leverage makes good cells look bad too, so
     * the limit tightens round by round and the worst cells are replaced first.
     */
    double[] project(float[] deviations, int rounds, float[] predicted) {
        float[] kept = new float[deviations.length];
        Rows.clip(deviations, stdDev, Sigmas.WILD, kept);
        Design design = design(kept);
        float[] weights = design.weights();
        float[] shares = design.shares();
        double[][] inverse = design.inverse();
        if (!design.equals(complete)) {
            Rows.zeroMissing(kept);
        }
        float limit = Float.MAX_VALUE;
        float[] squares = Rows.product(weights, weights);

        double[] earlier = new double[0];
        for (int round = 1, settling = leverage < PredictTuning.NEGLIGIBLE_LEVERAGE ? 1 : PredictTuning.SETTLING_ROUNDS;
                ;
                round++) {
            double[] loadings = regress(Rows.product(kept, squares), inverse);
            Kernels.BEST.combine(new double[][] {loadings}, basis, new float[][] {predicted}, 0, kept.length);
            leaveOut(kept, shares, predicted);
            boolean settled = limit == Sigmas.SUSPECT && hasHardlyMoved(earlier, loadings, inverse);
            earlier = loadings;
            float worst = round == rounds || settling == 0 || settled ? 0 : Rows.largestGap(kept, predicted, weights);
            if (worst == 0 || (round == 1 && worst <= Sigmas.SUSPECT)) {
                return loadings;
            }
            limit = Math.max(
                    Sigmas.SUSPECT,
                    Math.min(PredictTuning.SLOWEST_TIGHTENING, PredictTuning.TIGHTENING_PER_LEVERAGE * leverage)
                            * Math.min(limit, worst));
            limit = leverage < PredictTuning.NEGLIGIBLE_LEVERAGE ? Sigmas.SUSPECT : limit;
            settling -= limit == Sigmas.SUSPECT ? 1 : 0;
            Rows.keepWithin(deviations, predicted, sigma, limit, kept);
        }
    }

    /** Returns the regression without the cells that are missing in this slab. */
    private Design design(float[] slab) {
        if (!Rows.hasMissing(slab)) {
            return complete;
        }
        int[] missing = Sampling.where(slab.length, k -> Float.isNaN(slab[k]) && inverseSigma[k] > 0);
        float[] weights = inverseSigma.clone();
        float[] shares = complete.shares().clone();
        for (int k : missing) {
            weights[k] = 0;
            shares[k] = 0;
        }
        if (missing.length == 0) {
            return new Design(weights, shares, complete.inverse());
        }
        boolean few = missing.length < PredictTuning.FEW_MISSING_SHARE * slab.length;
        return new Design(weights, shares, few ? covarianceWithout(missing) : covariance(weights));
    }

    /** Says whether each loading has moved by far less than its standard error. */
    private static boolean hasHardlyMoved(double[] earlier, double[] loadings, double[][] covariance) {
        for (int r = 0; r < loadings.length; r++) {
            double move = (loadings[r] - earlier[r]) / PredictTuning.SETTLED_STANDARD_ERRORS;
            if (move * move > covariance[r][r]) {
                return false;
            }
        }
        return true;
    }

    /**
     * Runs one round on each of these rows, which must all have the same gaps. They are taken in blocks, which the
     * kernels handle much faster.
     */
    void predictInBlocks(List<float[]> rows, BiConsumer<float[], float[]> receiver) {
        Design design = design(rows.get(0));
        float[][] weighted = weightedBasis(design);
        float[][] kept = new float[Math.min(PredictTuning.ROWS_PER_BLOCK, rows.size())][sigma.length];
        float[][] predicted = new float[kept.length][sigma.length];
        for (int from = 0; from < rows.size(); from += PredictTuning.ROWS_PER_BLOCK) {
            int count = Math.min(PredictTuning.ROWS_PER_BLOCK, rows.size() - from);
            for (int n = 0; n < count; n++) {
                Rows.clip(rows.get(from + n), stdDev, Sigmas.WILD, kept[n]);
                if (!design.equals(complete)) {
                    Rows.zeroMissing(kept[n]);
                }
            }
            double[][] loadings = Matrices.times(Kernels.BEST.dots(kept, weighted), design.inverse());
            Kernels.BEST.combine(loadings, basis, predicted, 0, sigma.length);
            for (int n = 0; n < count; n++) {
                leaveOut(kept[n], design.shares(), predicted[n]);
                receiver.accept(rows.get(from + n), predicted[n]);
            }
        }
    }

    /** Returns the loadings of rows that have no gaps and no outliers. */
    double[][] loadings(float[][] rows) {
        return Matrices.times(Kernels.BEST.dots(rows, weightedBasis(complete)), complete.inverse());
    }

    /** Returns the posterior covariance of a complete slab's loadings. */
    double[][] covariance() {
        return complete.inverse();
    }

    private float[][] weightedBasis(Design design) {
        float[] squares = Rows.product(design.weights(), design.weights());
        float[][] weighted = new float[basis.length][];
        Arrays.setAll(weighted, r -> Rows.product(basis[r], squares));
        return weighted;
    }

    private double[] regress(float[] weighted, double[][] inverse) {
        double[][] inner = Kernels.BEST.dots(basis, new float[][] {weighted});
        double[] loadings = new double[basis.length];
        for (int r = 0; r < loadings.length; r++) {
            Rows.add(loadings, inner[r][0], inverse[r]);
        }
        return loadings;
    }

    /**
     * Turns fitted values into leave-one-out predictions. For a cell of leverage h, that is fit − (value − fit) ×
     * share, where the share is h / (1 − h).
     */
    private static void leaveOut(float[] kept, float[] shares, float[] fitted) {
        for (int k = VECTOR ? VectorCells.leaveOut(kept, shares, fitted) : 0; k < kept.length; k++) {
            fitted[k] -= (kept[k] - fitted[k]) * shares[k];
        }
    }

    /** Returns the loadings' posterior covariance, (B W Bᵀ + I)⁻¹. */
    private double[][] covariance(float[] weights) {
        float[][] whitened = new float[basis.length][weights.length];
        for (int r = 0; r < basis.length; r++) {
            Rows.addProduct(whitened[r], basis[r], weights);
        }
        return posterior(Kernels.BEST.dots(whitened, whitened));
    }

    /**
     * Returns the covariance without a few cells, by subtracting their terms. That needs double precision, but no pass
     * over the other cells.
     */
    private double[][] covarianceWithout(int[] missing) {
        if (information == null) {
            information = new double[basis.length][basis.length];
            addTerms(information, IntStream.range(0, sigma.length).toArray(), 1);
        }
        double[][] gram = Matrices.copy(information);
        addTerms(gram, missing, -1);
        return posterior(gram);
    }

    private void addTerms(double[][] gram, int[] cells, double sign) {
        double[] whitened = new double[basis.length];
        for (int k : cells) {
            for (int r = 0; r < basis.length; r++) {
                whitened[r] = (double) basis[r][k] * inverseSigma[k];
            }
            for (int r = 0; r < basis.length; r++) {
                Rows.add(gram[r], sign * whitened[r], whitened);
            }
        }
    }

    private static double[][] posterior(double[][] gram) {
        for (int r = 0; r < gram.length; r++) {
            gram[r][r] += 1;
        }
        return Matrices.inverse(gram, 1e-7);
    }
}
