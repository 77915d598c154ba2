package dev.slabwatch.model.internal.cells;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;
import dev.slabwatch.model.internal.vector.VectorCells;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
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
    private static final int BLOCK = 12;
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

    /**
     * Hands each row on with its prediction, in an array that is used again. There is one round, which is enough for slabs
     * that are known to be ordinary, and complete rows are projected a block at a time.
     *
     * @param gaps whether any cell is missing
     */
    void predictEach(float[][] rows, boolean gaps, BiConsumer<float[], float[]> receiver) {
        float[] predicted = new float[sigma.length];
        List<float[]> complete = new ArrayList<>();
        for (float[] row : rows) {
            if (sample != null || (gaps && Rows.hasMissing(row))) {
                project(row, 1, predicted);
                receiver.accept(row, predicted);
            } else {
                complete.add(row);
            }
        }
        if (!complete.isEmpty()) {
            predictInBlocks(complete, receiver);
        }
    }

    /**
     * Projects with outlying cells replaced by their predictions. Where one cell can drag others along, the worst go
     * first and the limit falls round by round, so that the blame stays where it belongs.
     */
    Projection projectRobustly(float[] deviations) {
        float[] predicted = new float[deviations.length];
        return new Projection(project(deviations, MOST_ROUNDS, predicted), predicted);
    }

    /** Says whether the loadings come from a sample of the cells, in which case no cell has any leverage to speak of. */
    boolean isSampled() {
        return sample != null;
    }

    /** For a sampled subspace: takes the robust projection off the deviations, in place, and returns its loadings. */
    double[] takeOff(float[] deviations) {
        double[] loadings = Objects.requireNonNull(sample).loadings(Rows.every(deviations, step), MOST_ROUNDS);
        double[] weights = new double[1 + basis.length];
        float[][] rows = new float[weights.length][];
        Arrays.setAll(weights, n -> n == 0 ? 1 : -loadings[n - 1]);
        Arrays.setAll(rows, n -> n == 0 ? deviations : basis[n - 1]);
        Kernels.BEST.combine(new double[][] {weights}, rows, new float[][] {deviations}, 0, deviations.length);
        return loadings;
    }

    /** Returns what these loadings make of one cell. */
    double predict(double[] loadings, int k) {
        double sum = 0;
        for (int r = 0; r < loadings.length; r++) {
            sum += loadings[r] * basis[r][k];
        }
        return sum;
    }

    private double[] loadings(float[] deviations, int rounds) {
        return project(deviations, rounds, new float[deviations.length]);
    }

    private void predictInBlocks(List<float[]> rows, BiConsumer<float[], float[]> receiver) {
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

    /** Returns the loadings, and overwrites {@code predicted}. */
    private double[] project(float[] deviations, int rounds, float[] predicted) {
        if (sample != null) {
            double[] loadings = sample.loadings(Rows.every(deviations, step), rounds);
            expand(loadings, predicted);
            return loadings;
        }
        float[] weights = precision;
        float[] shares = leaveOut;
        double[][] inverse = covariance;
        float[] kept = new float[deviations.length];
        Rows.clip(deviations, swing, MOST_SWINGS, kept);
        if (Rows.hasMissing(kept)) {
            weights = precision.clone();
            shares = leaveOut.clone();
            for (int k = 0; k < kept.length; k++) {
                if (Float.isNaN(kept[k])) {
                    kept[k] = 0;
                    weights[k] = 0;
                    shares[k] = 0;
                }
            }
            inverse = covariance(weights);
        }
        float limit = Float.MAX_VALUE;

        for (int round = 1, settling = leverage < LITTLE_LEVERAGE ? 1 : 3; ; round++) {
            double[] loadings = regress(kept, weights, inverse);
            expand(loadings, predicted);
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

    /** The step is prime, so that it keeps to no column or channel. */
    private static int step(int cells, int rank) {
        int most = cells / (SAMPLED_A_PATTERN * Math.max(4, rank));
        return most < 7 ? 1 : BigInteger.valueOf(most).nextProbablePrime().intValue();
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

    private void expand(double[] loadings, float[] fitted) {
        Kernels.BEST.combine(new double[][] {loadings}, basis, new float[][] {fitted}, 0, fitted.length);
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
