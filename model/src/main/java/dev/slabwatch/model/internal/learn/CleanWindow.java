package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.predict.ErrorHistory;

/**
 * A window that is ready for the solver, with all that cleaning it has shown about the cells.
 *
 * @param matrix the centred deviations, with no gaps and no outliers
 * @param baseline the baseline that the matrix is now centred on
 * @param residualSigma the standard deviation of each cell's residual, or 0 for a cell that is not judged yet
 * @param innovationSigma the same for its innovation, or NaN for a cell that is not judged yet
 */
@SuppressWarnings("ArrayRecordComponent")
record CleanWindow(
        WindowMatrix matrix,
        Baseline baseline,
        NewCells newCells,
        ErrorHistory errors,
        float[] stdDev,
        float[] residualSigma,
        float[] innovationSigma) {}
