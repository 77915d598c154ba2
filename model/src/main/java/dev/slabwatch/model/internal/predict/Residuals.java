package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Profile;
import java.util.function.IntToDoubleFunction;

/** One slab's values beside the model's predictions, for each cell k of the grid. */
public final class Residuals {
    private final Baseline baseline;
    private final Cells values;
    private final Profile usual;
    private final IntToDoubleFunction predicted;
    private final float[] z;
    private final Levels levels;
    private final Errors errors;

    /**
     * How far the slab's overall level is from usual. A surge that follows the basis leaves no residual, and shows only
     * here.
     *
     * @param loadings the mean square of the loadings
     * @param jump the median cell's squared distance from its centre or its last value, whichever is nearer, in
     *     standard deviations
     */
    public record Levels(double loadings, double jump) {
        public static final Levels NONE = new Levels(0, 0);
    }

    /** What the model learns from the slab if it turns out ordinary. */
    @SuppressWarnings("ArrayRecordComponent")
    record Errors(float[] residuals, float[] innovations, double[] loadings, float[] probes) {}

    Residuals(
            Baseline baseline,
            Cells values,
            Profile usual,
            IntToDoubleFunction predicted,
            float[] z,
            Levels levels,
            Errors errors) {
        this.baseline = baseline;
        this.values = values;
        this.usual = usual;
        this.predicted = predicted;
        this.z = z;
        this.levels = levels;
        this.errors = errors;
    }

    /**
     * Returns each cell's prediction error in units of its own σ, or NaN where the cell is not judged. The array is
     * shared.
     */
    public float[] z() {
        return z;
    }

    public Levels levels() {
        return levels;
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

    Errors errors() {
        return errors;
    }
}
