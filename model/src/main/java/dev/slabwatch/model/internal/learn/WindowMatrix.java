package dev.slabwatch.model.internal.learn;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.algebra.Mechanism;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.CellTreatment;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.predict.Subspace;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.vector.VectorCells;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;

/**
 * A window's deviations, with one row for each slab. A refit changes them in place, since a window of frames is too
 * large to copy.
 */
final class WindowMatrix {
    private final float[][] rows;
    private final double[] weights;
    private final boolean gaps;
    private final float[] observed;

    /**
     * What winsorising found.
     *
     * @param mean each cell's mean after winsorising
     * @param squares each cell's sum of squared, winsorised residuals
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Winsorised(float[] mean, float[] squares) {}

    private WindowMatrix(float[][] rows, double[] weights, boolean gaps, float[] observed) {
        this.weights = weights;
        this.rows = rows;
        this.gaps = gaps;
        this.observed = observed;
    }

    /**
     * Returns the deviations of a window from its baseline, cycle and lighting.
     */
    static WindowMatrix of(Baseline baseline, List<Observation> window, GridLayout layout, CellTreatment treatment) {
        float[] offsets = baseline.offsets();
        float[][] rows = new float[window.size()][];
        Arrays.setAll(
                rows,
                t -> baseline.deviations(
                        layout.read(window.get(t)), window.get(t).seq(), offsets));
        for (float[] row : rows) {
            treatment.lighting(row, offsets, baseline, layout.grid()).removeFrom(row);
        }
        baseline.cycle().subtractProfiles(rows, window);
        double[] weights = new double[rows.length];
        Arrays.setAll(
                weights,
                t -> Mechanism.SLAB_WEIGHTS.isOn() ? window.get(t).admission().weight() : 1);
        return of(rows, weights);
    }

    /** Takes over these rows, in which NaN marks a missing cell, and the weight of each. */
    static WindowMatrix of(float[][] rows, double[] weights) {
        float[] observed = new float[rows[0].length];
        Arrays.fill(observed, rows.length);
        boolean gaps = false;
        for (float[] row : rows) {
            if (Rows.hasMissing(row)) {
                gaps = true;
                for (int k = 0; k < row.length; k++) {
                    observed[k] -= Float.isNaN(row[k]) ? 1 : 0;
                }
            }
        }
        return new WindowMatrix(rows, weights, gaps, observed);
    }

    /** Returns the weight at which each slab joined the window. */
    double[] weights() {
        return weights;
    }

    boolean hasGaps() {
        return gaps;
    }

    float[][] rows() {
        return rows;
    }

    /** Returns the number of slabs in which each cell had a value. */
    float[] observed() {
        return observed;
    }

    /** Subtracts a centre from every row. An empty centre changes nothing. */
    void subtract(float[] centre) {
        for (int t = 0; centre.length > 0 && t < rows.length; t++) {
            Rows.add(rows[t], -1, centre);
        }
    }

    /**
     * Fills each missing cell with its prediction, and winsorises or replaces each cell that is far from its
     * prediction.
     */
    Winsorised winsorise(Subspace predictor, CellTreatment treatment) {
        float[] mean = new float[observed.length];
        float[] squares = new float[observed.length];
        float[] range = new float[treatment.tracksErrors() ? observed.length : 0];
        for (float[] row : rows) {
            Rows.extend(range, row);
        }
        for (int k = 0; gaps && k < range.length; k++) {
            // The few values that are left of a cell say nothing of its range.
            boolean scarce = observed[k] < KindTuning.CLEAR_MAJORITY * rows.length;
            range[k] = scarce ? Math.max(range[k], Sigmas.CLIP * predictor.stdDev()[k]) : range[k];
        }
        predictor.predictEach(rows, gaps, (row, predicted) -> {
            if (range.length > 0) {
                Rows.clip(predicted, range, LearnTuning.MOST_PREDICTION_OVER_RANGE, predicted);
            }
            winsorise(row, predicted, predictor.residualSigma(), treatment.keepsOutliers() ? 1 : 0, squares);
        });
        double total = DoubleStream.of(weights).sum();
        for (int t = 0; t < rows.length; t++) {
            Rows.add(mean, (float) (weights[t] / total), rows[t]);
        }
        return new Winsorised(mean, squares);
    }

    /**
     * Subtracts the mean from every row, and returns each cell's standard deviation about it. The gaps of a cell that
     * is {@code away} have been filled with good predictions, so they count as values.
     */
    float[] centreOn(float[] mean, IntPredicate away) {
        float[] stdDev = new float[observed.length];
        for (float[] row : rows) {
            Rows.add(row, -1, mean);
            Rows.addProduct(stdDev, row, row);
        }
        for (int k = 0; k < stdDev.length; k++) {
            stdDev[k] = (float) Math.sqrt(stdDev[k] / (gaps && away.test(k) ? rows.length : Math.max(1, observed[k])));
        }
        return stdDev;
    }

    /**
     * Divides each cell by its unit, and returns 1/σ in those units. A cell whose σ is 0 is not judged, and gets 0 in
     * both.
     */
    float[] rescale(float[] units, float[] sigma) {
        float[] perUnit = new float[units.length];
        float[] inverseSigma = new float[units.length];
        boolean changes = false;
        for (int k = 0; k < units.length; k++) {
            if (sigma[k] > 0) {
                perUnit[k] = 1 / units[k];
                inverseSigma[k] = units[k] / sigma[k];
            }
            changes |= perUnit[k] != 1;
        }
        for (int t = 0; changes && t < rows.length; t++) {
            Rows.multiply(rows[t], perUnit);
        }
        return inverseSigma;
    }

    /** Returns a copy of the rows in the user's units, and no lower than 0. */
    float[][] asCounts(Baseline baseline) {
        float[][] counts = new float[rows.length][observed.length];
        for (int t = 0; t < rows.length; t++) {
            for (int k = 0; k < observed.length; k++) {
                double count = baseline.value(k, rows[t][k]);
                counts[t][k] = count > 0 ? (float) Math.min(count, Baseline.LARGEST) : 0;
            }
        }
        return counts;
    }

    /** Cleans one row. An outlier keeps its winsorised residual if {@code kept} is 1, and none if it is 0. */
    private static void winsorise(float[] row, float[] predicted, float[] sigma, float kept, float[] squares) {
        int done = VECTOR ? VectorCells.winsorise(row, predicted, sigma, Sigmas.CLIP, kept, squares) : 0;
        for (int k = done; k < row.length; k++) {
            float residual = Float.isNaN(row[k]) ? 0 : row[k] - predicted[k];
            float clipped = Rows.clip(residual, Sigmas.CLIP * sigma[k]);
            squares[k] += clipped * clipped;
            row[k] = predicted[k] + (clipped == residual ? residual : kept * clipped);
        }
    }
}
