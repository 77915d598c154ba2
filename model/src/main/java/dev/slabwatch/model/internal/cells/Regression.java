package dev.slabwatch.model.internal.cells;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.vector.VectorCells;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The robust regression of a slab on the patterns.
 *
 * <p>A slab's deviations are taken as y = Bᵀa + e, with loadings a ~ N(0, I) and independent errors of each cell's own
 * σ. Cells are weighted by 1/σ², so units do not matter. Each cell is predicted from all the <em>others</em>, so no cell
 * can explain itself, however high the rank. A round costs 2 × cells × rank.
 */
final class Regression {
    /** A cell this many of its usual swings from its centre cannot pull the first guess further. */
    private static final float MOST_SWINGS = 8;

    private static final float OUTLYING = 3.5f;
    private static final float MOST_LEVERAGE = 0.8f;
    private static final float LITTLE_LEVERAGE = 0.01f;
    private static final double FEW_MISSING = 0.1;
    private static final int BLOCK = 12;

    private final float[][] basis;
    private final float[] swing;
    private final float[] sigma;
    private final float[] precision;
    private final float[] leaveOut;
    private final double[][] covariance;
    private final float leverage;

    /** B W Bᵀ in double precision, once a slab has had a gap. */
    private double @Nullable [][] information;

    Regression(float[][] basis, float[] swing, float[] sigma) {
        this.basis = basis;
        this.swing = swing;
        this.sigma = sigma;
        int size = sigma.length;
        this.precision = new float[size];
        for (int k = 0; k < size; k++) {
            precision[k] = sigma[k] > 0 ? 1 / sigma[k] : 0;
        }
        this.covariance = covariance(precision);
        this.leaveOut = new float[size];
        float[][] solved = Kernels.BEST.combine(covariance, basis, size);
        for (int r = 0; r < basis.length; r++) {
            Rows.addProduct(leaveOut, basis[r], solved[r]);
        }
        float largest = 0;
        for (int k = 0; k < size; k++) {
            float h = Math.max(0, Math.min(MOST_LEVERAGE, leaveOut[k] * precision[k] * precision[k]));
            largest = Math.max(largest, h);
            leaveOut[k] = h / (1 - h);
        }
        this.leverage = largest;
    }

    /**
     * Returns the loadings, and overwrites {@code predicted}. In later rounds, outlying cells are replaced by their
     * predictions. Where one cell can drag others along, the worst go first and the limit falls round by round, so that
     * the blame stays where it belongs.
     */
    double[] project(float[] deviations, int rounds, float[] predicted) {
        float[] weights = precision;
        float[] shares = leaveOut;
        double[][] inverse = covariance;
        float[] kept = new float[deviations.length];
        Rows.clip(deviations, swing, MOST_SWINGS, kept);
        if (Rows.hasMissing(kept)) {
            int[] missing = Sample.where(kept.length, k -> Float.isNaN(kept[k]) && precision[k] > 0);
            Rows.zeroMissing(kept);
            weights = precision.clone();
            shares = leaveOut.clone();
            for (int k : missing) {
                weights[k] = 0;
                shares[k] = 0;
            }
            inverse = missing.length == 0
                    ? covariance
                    : missing.length < FEW_MISSING * kept.length ? covarianceWithout(missing) : covariance(weights);
        }
        float limit = Float.MAX_VALUE;

        for (int round = 1, settling = leverage < LITTLE_LEVERAGE ? 1 : 3; ; round++) {
            double[] loadings = regress(kept, weights, inverse);
            Kernels.BEST.combine(new double[][] {loadings}, basis, new float[][] {predicted}, 0, kept.length);
            leaveOut(kept, shares, predicted);
            float worst = round == rounds || settling == 0 ? 0 : Rows.largestGap(kept, predicted, weights);
            if (worst == 0 || (round == 1 && worst <= OUTLYING)) {
                return loadings;
            }
            limit = Math.max(OUTLYING, Math.min(0.6f, 4 * leverage) * Math.min(limit, worst));
            limit = leverage < LITTLE_LEVERAGE ? OUTLYING : limit;
            settling -= limit == OUTLYING ? 1 : 0;
            Rows.keepWithin(deviations, predicted, sigma, limit, kept);
        }
    }

    /** One round on each of these rows, which have no gaps. A block of them at a time suits the kernels far better. */
    void predictInBlocks(List<float[]> rows, BiConsumer<float[], float[]> receiver) {
        float[][] weighted = Arrays.stream(basis)
                .map(pattern -> weighted(pattern, precision))
                .toArray(float[][]::new);
        float[][] kept = new float[Math.min(BLOCK, rows.size())][sigma.length];
        float[][] predicted = new float[kept.length][sigma.length];
        for (int from = 0; from < rows.size(); from += BLOCK) {
            int count = Math.min(BLOCK, rows.size() - from);
            for (int n = 0; n < count; n++) {
                Rows.clip(rows.get(from + n), swing, MOST_SWINGS, kept[n]);
            }
            double[][] loadings = Matrices.times(Kernels.BEST.dots(kept, weighted), covariance);
            Kernels.BEST.combine(loadings, basis, predicted, 0, sigma.length);
            for (int n = 0; n < count; n++) {
                leaveOut(kept[n], leaveOut, predicted[n]);
                receiver.accept(rows.get(from + n), predicted[n]);
            }
        }
    }

    private double[] regress(float[] kept, float[] weights, double[][] inverse) {
        double[][] inner = Kernels.BEST.dots(basis, new float[][] {weighted(kept, weights)});
        double[] loadings = new double[basis.length];
        for (int r = 0; r < loadings.length; r++) {
            Rows.add(loadings, inner[r][0], inverse[r]);
        }
        return loadings;
    }

    private static float[] weighted(float[] row, float[] weights) {
        float[] weighted = row.clone();
        Rows.multiply(weighted, weights);
        Rows.multiply(weighted, weights);
        return weighted;
    }

    /** With leverage h, the fit without a cell is fit − (value − fit) × share, where the share is h / (1 − h). */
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

    /** The same without a few cells, by taking their terms off. That needs double precision, but no pass over the others. */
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
                whitened[r] = (double) basis[r][k] * precision[k];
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
