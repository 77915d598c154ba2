package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/** The patterns that slabs are made of, and what they make of a slab. */
final class Subspace {
    private static final int MOST_ROUNDS = 10;

    /** So many cells have said all there is to say of the loadings. */
    private static final int SAMPLED_PER_PATTERN = 1500;

    private final float[][] basis;
    private final float[] swing;
    private final float[] sigma;

    /** The regression reads every {@code step}-th cell. */
    private final int step;

    private final Regression regression;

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
        this.regression = every == 1
                ? new Regression(basis, swing, sigma)
                : new Regression(
                        Arrays.stream(basis).map(row -> Rows.every(row, every)).toArray(float[][]::new),
                        Rows.every(swing, every),
                        Rows.every(sigma, every));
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
     * Hands each row on with its prediction, in an array that is used again. There is one round, which is enough for
     * slabs that are known to be ordinary, and complete rows are projected a block at a time.
     *
     * @param gaps whether any cell is missing
     */
    void predictEach(float[][] rows, boolean gaps, BiConsumer<float[], float[]> receiver) {
        float[] predicted = new float[sigma.length];
        List<float[]> complete = new ArrayList<>();
        for (float[] row : rows) {
            if (isSampled() || (gaps && Rows.hasMissing(row))) {
                project(row, 1, predicted);
                receiver.accept(row, predicted);
            } else {
                complete.add(row);
            }
        }
        if (!complete.isEmpty()) {
            regression.predictInBlocks(complete, receiver);
        }
    }

    /** Projects with outlying cells left out. */
    Projection projectRobustly(float[] deviations) {
        float[] predicted = new float[deviations.length];
        return new Projection(project(deviations, MOST_ROUNDS, predicted), predicted);
    }

    /**
     * Says whether the loadings come from a sample of the cells, in which case no cell has any leverage to speak of.
     */
    boolean isSampled() {
        return step > 1;
    }

    /** For a sampled subspace: takes the robust projection off the deviations, in place, and returns its loadings. */
    double[] takeOff(float[] deviations) {
        double[] loadings = fromSample(deviations, MOST_ROUNDS);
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

    private double[] project(float[] deviations, int rounds, float[] predicted) {
        if (!isSampled()) {
            return regression.project(deviations, rounds, predicted);
        }
        double[] loadings = fromSample(deviations, rounds);
        Kernels.BEST.combine(new double[][] {loadings}, basis, new float[][] {predicted}, 0, predicted.length);
        return loadings;
    }

    private double[] fromSample(float[] deviations, int rounds) {
        float[] sample = Rows.every(deviations, step);
        return regression.project(sample, rounds, new float[sample.length]);
    }

    /** The step is prime, so that it keeps to no column or channel. */
    private static int step(int cells, int rank) {
        int most = cells / (SAMPLED_PER_PATTERN * Math.max(4, rank));
        return most < 7 ? 1 : BigInteger.valueOf(most).nextProbablePrime().intValue();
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
