package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The patterns that slabs are made of, and the robust regression on them.
 *
 * <p>A slab's deviations are taken as y = Bᵀa + e, with loadings a ~ N(0, I) and independent errors of each cell's own
 * σ. Cells are weighted by 1/σ², so units do not matter. Each cell is predicted from all the <em>others</em>, so no cell
 * can explain itself, however high the rank.
 */
final class Subspace {
    /** A cell this many of its usual swings from its centre cannot pull the first guess further. */
    private static final float MOST_SWINGS = 8;

    private static final float OUTLYING = 3.5f;
    private static final float MOST_LEVERAGE = 0.8f;
    private static final int MOST_ROUNDS = 10;
    private static final int SAMPLED_A_PATTERN = 1500;
    private static final float LITTLE_LEVERAGE = 0.01f;

    private final float[][] basis;
    private final float[] swing;
    private final float[] sigma;
    private final float[] precision;
    private final float[] leaveOut;
    private final double[][] covariance;
    private final float leverage;

    /** The same on every {@code step}-th cell, where so many cells have said all there is to say of the loadings. */
    private final @Nullable Subspace sample;

    private final int step;

    /**
     * What the patterns make of one slab.
     *
     * @param predicted each cell's deviation as the other cells predict it
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Projection(double[] loadings, float[] predicted) {}

    /** Takes each cell's usual distance from its centre, and from its prediction; σ is 0 for a cell to be ignored. */
    Subspace(float[][] basis, float[] swing, float[] sigma) {
        this.basis = basis;
        this.swing = swing;
        this.sigma = sigma;
        int every = step(sigma.length, basis.length);
        this.step = every;
        this.sample = step == 1
                ? null
                : new Subspace(
                        Arrays.stream(basis).map(row -> Rows.every(row, every)).toArray(float[][]::new),
                        Rows.every(swing, step),
                        Rows.every(sigma, step));
        int size = step == 1 ? sigma.length : 0;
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

    int rank() {
        return basis.length;
    }

    float[][] basis() {
        return basis;
    }

    float[] swing() {
        return swing;
    }

    float[] sigma() {
        return sigma;
    }

    /** Projects once, which is enough for a slab that is known to be ordinary. */
    Projection project(float[] deviations) {
        return project(deviations, 1);
    }

    /**
     * Projects with outlying cells replaced by their predictions. Where one cell can drag others along, the worst go
     * first and the limit falls round by round, so that the blame stays where it belongs.
     */
    Projection projectRobustly(float[] deviations) {
        return project(deviations, MOST_ROUNDS);
    }

    private Projection project(float[] deviations, int rounds) {
        if (sample != null) {
            double[] loadings =
                    sample.project(Rows.every(deviations, step), rounds).loadings();
            return new Projection(
                    loadings, Kernels.BEST.combine(new double[][] {loadings}, basis, deviations.length)[0]);
        }
        float[] weights = precision;
        double[][] inverse = covariance;
        float[] kept = new float[deviations.length];
        Rows.clip(deviations, swing, MOST_SWINGS, kept);
        if (Rows.hasMissing(kept)) {
            weights = precision.clone();
            for (int k = 0; k < kept.length; k++) {
                if (Float.isNaN(kept[k])) {
                    kept[k] = 0;
                    weights[k] = 0;
                }
            }
            inverse = covariance(weights);
        }
        float limit = Float.MAX_VALUE;
        float[] predicted = new float[kept.length];
        for (int round = 1, settling = leverage < LITTLE_LEVERAGE ? 1 : 3; ; round++) {
            double[] loadings = regress(kept, weights, inverse, predicted);
            float worst = round == rounds || settling == 0 ? 0 : Rows.largestGap(kept, predicted, weights);
            if (worst == 0 || (round == 1 && worst <= OUTLYING)) {
                return new Projection(loadings, predicted);
            }
            limit = Math.max(OUTLYING, Math.min(0.6f, 4 * leverage) * Math.min(limit, worst));
            limit = leverage < LITTLE_LEVERAGE ? OUTLYING : limit;
            settling -= limit == OUTLYING ? 1 : 0;
            Rows.keepWithin(deviations, predicted, sigma, limit, kept);
        }
    }

    /** The step is prime, so that it keeps to no column or channel. */
    private static int step(int cells, int rank) {
        int most = cells / (SAMPLED_A_PATTERN * Math.max(4, rank));
        return most < 7 ? 1 : BigInteger.valueOf(most).nextProbablePrime().intValue();
    }

    private double[] regress(float[] kept, float[] weights, double[][] inverse, float[] predicted) {
        for (int k = 0; k < kept.length; k++) {
            predicted[k] = kept[k] * weights[k] * weights[k];
        }
        double[][] inner = Kernels.BEST.dots(basis, new float[][] {predicted});
        double[] loadings = new double[basis.length];
        for (int r = 0; r < loadings.length; r++) {
            Matrices.addScaled(loadings, inner[r][0], inverse[r]);
        }
        Kernels.BEST.combine(new double[][] {loadings}, basis, new float[][] {predicted}, 0, kept.length);
        for (int k = 0; k < kept.length; k++) {
            // With leverage h, the fit without cell k is fit − (value − fit) h / (1 − h). An ignored cell is left as it
            // is.
            predicted[k] -= (kept[k] - predicted[k]) * leaveOut[k] * (weights[k] * sigma[k]);
        }
        return loadings;
    }

    /** Returns the loadings' posterior covariance, (B W Bᵀ + I)⁻¹. */
    private double[][] covariance(float[] weights) {
        float[][] whitened = new float[basis.length][weights.length];
        for (int r = 0; r < basis.length; r++) {
            Rows.addProduct(whitened[r], basis[r], weights);
        }
        double[][] gram = Kernels.BEST.dots(whitened, whitened);
        for (int r = 0; r < gram.length; r++) {
            gram[r][r] += 1;
        }
        return Matrices.inverse(gram, 1e-7);
    }

    void save(StateWriter state) {
        state.rows("subspace.basis", basis);
        state.floats("subspace.swing", swing);
        state.floats("subspace.sigma", sigma);
    }

    static Subspace load(StateReader state, int size) {
        return new Subspace(
                state.rows("subspace.basis", size),
                state.floats("subspace.swing", size),
                state.floats("subspace.sigma", size));
    }
}
