package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.CellTreatment;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.ErrorHistory;
import dev.slabwatch.model.internal.predict.Subspace;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Prepares a window for the solver. The last model predicts each slab, and its predictions fill in missing cells and
 * rein in outlying ones. Each cell's centre and σ are brought up to date on the way. The last model is not changed.
 *
 * @param layout the grid to clean the window on, which may differ from the last model's
 * @param tracked whether the last model has tracked out-of-sample errors. If not, every σ is measured on the window.
 */
record WindowCleaner(CellModel last, GridLayout layout, boolean tracked) {
    CleanWindow clean(List<Observation> window) {
        CellMapping mapping = CellMapping.between(last.layout(), layout);
        ErrorHistory errors = last.errors().mapped(mapping);
        List<Cells> sample =
                CellTreatment.sample(window).stream().map(layout::read).toList();
        Baseline before = withNewCellsCentred(
                last.baseline().mapped(mapping, window.get(0).seq()), errors, sample);
        float[] floors = treatment().floors(before, sample);

        WindowMatrix matrix = WindowMatrix.of(before, window, layout, treatment());
        // A cell that was learned from more values than the window has left of it is held or away, and keeps its
        // pattern.
        IntPredicate away = k -> errors.seen()[k] > matrix.observed()[k] + KindTuning.LEAST_VALUES;
        NewCells newCells = new NewCells(
                matrix,
                mapping.isIdentity()
                        ? last.subspace().basis()
                        : mapping.over(last.subspace().basis()),
                away);
        newCells.keepFloors(errors.floors(), floors);
        float[] robustCentre = treatment().recentre(matrix.rows());
        matrix.subtract(robustCentre);
        Subspace predictor = predictor(mapping, matrix, floors);
        WindowMatrix.Winsorised winsorised = matrix.winsorise(predictor, treatment());
        float[] stdDev = matrix.centreOn(winsorised.mean(), away);

        Baseline after = before.moved(robustCentre).moved(winsorised.mean());
        updateVariances(errors, winsorised.squares(), predictor, matrix);
        float[] lastSigma = tracked ? mapping.over(last.innovationSigma()) : new float[floors.length];
        return assemble(
                matrix,
                newCells,
                errors,
                inflations(errors, winsorised.squares(), matrix),
                new NoiseScale(treatment(), after, layout, floors, stdDev, lastSigma));
    }

    /** Centres each cell that the last model does not know on its median. */
    private Baseline withNewCellsCentred(Baseline baseline, ErrorHistory errors, List<Cells> sample) {
        return baseline.centredOn(sample, k -> tracked ? errors.seen()[k] == 0 : Double.isNaN(baseline.centre(k)));
    }

    /**
     * Returns the last subspace on this grid. A cell that it does not know gets a robust spread, and is predicted by
     * its centre alone.
     */
    private Subspace predictor(CellMapping mapping, WindowMatrix matrix, float[] floors) {
        Subspace old = last.subspace();
        float[] sigma = mapping.over(old.residualSigma());
        float[] stdDev = mapping.over(old.stdDev());
        int leastValues = leastValues(matrix);
        IntPredicate isUnknown = k -> sigma[k] == 0 && matrix.observed()[k] >= leastValues;
        int[] unknown = Sampling.where(sigma.length, isUnknown);
        if (unknown.length == 0 && mapping.isIdentity()) {
            return old;
        }
        float[] spreads = unknown.length == 0 ? stdDev : treatment().spreads(matrix.rows(), isUnknown);
        for (int k : unknown) {
            stdDev[k] = Math.max(spreads[k], floors[k]);
            sigma[k] = LearnTuning.NEW_CELL_SIGMA_FACTOR * stdDev[k];
        }
        return new Subspace(mapping.over(old.basis()), stdDev, sigma);
    }

    /**
     * Starts the variance of each cell that has no tracked errors from its in-sample residuals. These understate the
     * out-of-sample error, so they are inflated by (n + p) / (n − p), for n values and p fitted parameters.
     *
     * <p>A cell that is winsorised most of the time would recover only slowly. It is forgotten, and starts again at the
     * next refit.
     */
    private void updateVariances(ErrorHistory errors, float[] squares, Subspace predictor, WindowMatrix matrix) {
        float parameters = (tracked || !treatment().tracksErrors() ? 0 : predictor.rank()) + Math.max(1, period());
        int leastValues = leastValues(matrix);
        float[] observed = matrix.observed();
        for (int k = 0; k < squares.length; k++) {
            float n = observed[k];
            float clip = Sigmas.CLIP * predictor.residualSigma()[k];
            if ((!tracked || errors.seen()[k] == 0) && n >= leastValues) {
                float p = 2 * parameters < n ? parameters : n / 2;
                errors.residualVariance()[k] = squares[k] * ((n + p) / (n * (n - p)));
                errors.innovationVariance()[k] = errors.residualVariance()[k];
                errors.seen()[k] =
                        n / 2 < LearnTuning.FIRST_VARIANCE_WEIGHT ? n / 2 : LearnTuning.FIRST_VARIANCE_WEIGHT;
            } else if (squares[k] > LearnTuning.MISFITTED_SHARE * n * clip * clip) {
                errors.seen()[k] = 0;
            }
        }
    }

    /**
     * Returns the factor by which each cell's variances are raised until the next refit. It is above 1 where the window
     * fits worse than the tracked errors say, as it does just after a cycle has changed.
     */
    private float[] inflations(ErrorHistory errors, float[] squares, WindowMatrix matrix) {
        float[] factors = new float[squares.length];
        for (int k = 0; k < factors.length; k++) {
            float ratio = squares[k] / (matrix.observed()[k] * errors.residualVariance()[k]);
            factors[k] = ratio > 1 ? Math.min(ratio, LearnTuning.MOST_INFLATION) : 1;
        }
        return factors;
    }

    private CleanWindow assemble(
            WindowMatrix matrix, NewCells newCells, ErrorHistory errors, float[] inflations, NoiseScale scale) {
        float[] residualSigma = scale.of(Rows.product(errors.residualVariance(), inflations), errors.seen());
        float[] innovationSigma = tracked
                ? scale.of(Rows.product(errors.innovationVariance(), inflations), errors.seen())
                : residualSigma.clone();
        float[] stdDev = scale.stdDev();
        for (int k = 0; k < stdDev.length; k++) {
            stdDev[k] = Math.max(stdDev[k], residualSigma[k]);
            innovationSigma[k] = innovationSigma[k] > 0 ? innovationSigma[k] : Float.NaN;
        }

        System.arraycopy(scale.floors(), 0, errors.floors(), 0, stdDev.length);

        return new CleanWindow(matrix, scale.baseline(), newCells, errors, stdDev, residualSigma, innovationSigma);
    }

    /**
     * Returns the number of values that a cell needs before it is judged. A short window asks for only a third of its
     * length.
     */
    private int leastValues(WindowMatrix matrix) {
        return Math.min(KindTuning.LEAST_VALUES + period(), (matrix.rows().length + 2) / 3);
    }

    private int period() {
        return last.baseline().cycle().period();
    }

    private CellTreatment treatment() {
        return last.kind().treatment();
    }
}
