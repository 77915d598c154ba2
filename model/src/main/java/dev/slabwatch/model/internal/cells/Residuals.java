package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.data.Cells;
import java.util.function.IntToDoubleFunction;

/** One slab set against the model, cell by cell in the order of the grid. */
public final class Residuals {
    private final Baseline baseline;
    private final Cells values;
    private final float[] usual;
    private final IntToDoubleFunction predicted;
    private final float[] z;
    private final Levels levels;
    private final Lesson lesson;

    /**
     * How unusual the slab is in ways that leave no residual.
     *
     * @param loadings the mean square of the loadings
     * @param jump the median cell's squared distance from its centre or its last value, whichever is nearer, in swings
     */
    public record Levels(double loadings, double jump) {
        public static final Levels NONE = new Levels(0, 0);
    }

    /** What the model learns from the slab if it turns out ordinary. */
    @SuppressWarnings("ArrayRecordComponent")
    record Lesson(float[] misfits, float[] surprises, double[] loadings, float[] probes) {}

    Residuals(
            Baseline baseline,
            Cells values,
            float[] usual,
            IntToDoubleFunction predicted,
            float[] z,
            Levels levels,
            Lesson lesson) {
        this.baseline = baseline;
        this.values = values;
        this.usual = usual;
        this.predicted = predicted;
        this.z = z;
        this.levels = levels;
        this.lesson = lesson;
    }

    /** Returns each cell's surprise in units of its own σ; NaN where it is not judged. The array is shared. */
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
        return baseline.value(k, (usual.length == 0 ? 0 : usual[k]) + predicted.applyAsDouble(k));
    }

    /** Returns what is usual at this phase whatever the rest of the slab does, in the user's units. */
    public double usual(int k) {
        return baseline.value(k, usual.length == 0 ? 0 : usual[k]);
    }

    Lesson lesson() {
        return lesson;
    }
}
