package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Profile;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** One slab's values beside the model's predictions, for each cell k of the grid. */
public final class Residuals {
    private final Baseline baseline;
    private final Cells values;
    private final Profile usual;
    private final IntToDoubleFunction predicted;
    private final float[] z;
    private final double level;
    private final List<Errors> errors;
    private final Learnable learnable;

    /**
     * What the model learns from the slab if it turns out ordinary. An array is empty if the model does not keep such
     * errors.
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Learnable(
            float[] projected, float[] residuals, float[] innovations, float[] forecastErrors, double[] loadings) {}

    Residuals(
            Baseline baseline,
            Cells values,
            Profile usual,
            IntToDoubleFunction predicted,
            float[] z,
            double level,
            List<Errors> errors,
            Learnable learnable) {
        this.baseline = baseline;
        this.values = values;
        this.usual = usual;
        this.predicted = predicted;
        this.z = z;
        this.level = level;
        this.errors = errors;
        this.learnable = learnable;
    }

    /**
     * Returns each cell's prediction error in units of its own σ, or NaN where the cell is not judged. The array is
     * shared.
     */
    public float[] z() {
        return z;
    }

    /**
     * Returns the errors of the full prediction and of the forecast from each cell's own past, or none if the cells
     * have no long memory.
     */
    public List<Errors> errors() {
        return errors;
    }

    /**
     * Returns how unusual the slab's loadings are, on the scale of a z². A surge that follows the basis leaves no
     * residual, but shows here.
     */
    public double level() {
        return level;
    }

    /** Returns the value in the user's units; NaN if it is missing. */
    public double value(int k) {
        return values.get(k);
    }

    /** Returns what the rest of the slab and the recent past predict, in the user's units. */
    public double expected(int k) {
        return baseline.value(k, usual.at(k) + predicted.applyAsDouble(k));
    }

    /** Returns what is usual at this phase whatever the rest of the slab does, in the user's units. */
    public double usual(int k) {
        return baseline.value(k, usual.at(k));
    }

    Profile profile() {
        return usual;
    }

    Learnable learnable() {
        return learnable;
    }
}
