package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.kernels.Rows;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * The low-rank part of the model: a few basis vectors, of which an ordinary slab's deviations are nearly a weighted
 * sum. The weights are the slab's <em>loadings</em>.
 */
public final class Subspace {

    private final float[][] basis;
    private final float[] stdDev;
    private final float[] sigma;

    /** The regression reads every {@code step}-th cell. */
    private final int step;

    private final RobustRegression regression;

    /**
     * A slab's projection on the basis.
     *
     * @param predicted each cell's deviation as the other cells predict it
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Projection(double[] loadings, float[] predicted) {}

    /**
     * Makes the subspace of a basis, which is indexed by vector and cell.
     *
     * @param stdDev each cell's standard deviation about its centre
     * @param sigma the standard deviation of each cell's residual, or 0 for a cell that is to be ignored
     */
    public Subspace(float[][] basis, float[] stdDev, float[] sigma) {
        this.basis = basis;
        this.stdDev = stdDev;
        this.sigma = sigma;
        int every = step(sigma.length, basis.length);
        this.step = every;
        this.regression = every == 1
                ? new RobustRegression(basis, stdDev, sigma)
                : new RobustRegression(
                        Arrays.stream(basis).map(row -> Rows.every(row, every)).toArray(float[][]::new),
                        Rows.every(stdDev, every),
                        Rows.every(sigma, every));
    }

    /** What is saved of a subspace, as the constructor takes it. */
    public record State(SavedArray<float[][]> basis, SavedArray<float[]> stdDev, SavedArray<float[]> sigma) {}

    State state() {
        return new State(new SavedArray<>(basis), new SavedArray<>(stdDev), new SavedArray<>(sigma));
    }

    static Subspace restore(State state) {
        return new Subspace(
                state.basis().array(), state.stdDev().array(), state.sigma().array());
    }

    public int rank() {
        return basis.length;
    }

    public float[][] basis() {
        return basis;
    }

    public float[] stdDev() {
        return stdDev;
    }

    public float[] residualSigma() {
        return sigma;
    }

    /**
     * Passes each row to the receiver with its prediction, whose array is reused. The regression runs one round only,
     * which is enough for slabs that are known to be ordinary.
     *
     * @param gaps whether any cell is missing
     */
    public void predictEach(float[][] rows, boolean gaps, BiConsumer<float[], float[]> receiver) {
        float[] predicted = new float[sigma.length];
        List<float[]> complete = new ArrayList<>();
        for (int from = 0, to = 1; from < rows.length; from = to++) {
            if (!isSampled() && !(gaps && Rows.hasMissing(rows[from]))) {
                complete.add(rows[from]);
                continue;
            }
            // A cell that is held is missing from many rows in a row, which then share one regression.
            while (!isSampled() && to < rows.length && haveSameGaps(rows[from], rows[to])) {
                to++;
            }
            if (to - from > 1) {
                regression.predictInBlocks(Arrays.asList(rows).subList(from, to), receiver);
            } else {
                project(rows[from], 1, predicted);
                receiver.accept(rows[from], predicted);
            }
        }
        if (!complete.isEmpty()) {
            regression.predictInBlocks(complete, receiver);
        }
    }

    /** Returns the loadings of rows that have no gaps and no outliers, as [row][vector]. */
    public double[][] loadings(float[][] rows) {
        return regression.loadings(
                isSampled()
                        ? Arrays.stream(rows).map(row -> Rows.every(row, step)).toArray(float[][]::new)
                        : rows);
    }

    /** Returns the covariance of the error of those loadings. */
    public double[][] loadingsCovariance() {
        return regression.covariance();
    }

    private static boolean haveSameGaps(float[] one, float[] other) {
        int k = 0;
        while (k < one.length && Float.isNaN(one[k]) == Float.isNaN(other[k])) {
            k++;
        }
        return k == one.length;
    }

    /** Projects with outlying cells left out. */
    Projection projectRobustly(float[] deviations) {
        float[] predicted = new float[deviations.length];
        return new Projection(project(deviations, PredictTuning.MOST_ROUNDS, predicted), predicted);
    }

    /**
     * Says whether slabs are so large that their loadings come from a sample of the cells. No cell then has much
     * leverage.
     */
    boolean isSampled() {
        return step > 1;
    }

    /**
     * Subtracts the robust projection of {@code regressed} from the deviations, in place, and returns its loadings. The
     * subspace must be sampled.
     */
    double[] subtractProjection(float[] deviations, float[] regressed) {
        double[] loadings = fromSample(regressed, PredictTuning.MOST_ROUNDS);
        double[] weights = new double[1 + basis.length];
        float[][] rows = new float[weights.length][];
        Arrays.setAll(weights, n -> n == 0 ? 1 : -loadings[n - 1]);
        Arrays.setAll(rows, n -> n == 0 ? deviations : basis[n - 1]);
        Kernels.BEST.combine(new double[][] {weights}, rows, new float[][] {deviations}, 0, deviations.length);
        return loadings;
    }

    /** Returns the deviation that these loadings predict for cell k. */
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

    /**
     * Returns the distance between sampled cells. It is a prime, so that the sample does not keep to one column or
     * channel.
     */
    private static int step(int cells, int rank) {
        int most =
                cells / (PredictTuning.SAMPLED_CELLS_PER_VECTOR * Math.max(PredictTuning.LEAST_SAMPLED_VECTORS, rank));
        return most < PredictTuning.LEAST_SAMPLING_STEP
                ? 1
                : BigInteger.valueOf(most).nextProbablePrime().intValue();
    }
}
