package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.internal.baseline.Profile;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Values;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/** One slab's values beside the model's predictions, for each cell k of the grid. */
public final class Residuals {
    private final SlabValues values;
    private final IntToDoubleFunction predicted;
    private final float[] z;
    private final double loadingsDistance;
    private final List<Errors> errors;
    private final Learnable learnable;

    /**
     * What the model learns from the slab if it turns out ordinary. An array is empty if the model does not keep such
     * errors.
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Learnable(
            float[] projected,
            float[] residuals,
            float[] innovations,
            float[] levels,
            float[] forecastErrors,
            double[] loadings) {}

    Residuals(
            SlabValues values,
            IntToDoubleFunction predicted,
            float[] z,
            double loadingsDistance,
            List<Errors> errors,
            Learnable learnable) {
        this.values = values;
        this.predicted = predicted;
        this.z = z;
        this.loadingsDistance = loadingsDistance;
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

    /** Returns the errors of the forecast from each cell's own past. The cells must have a long memory. */
    public Errors ownPastErrors() {
        return errors.get(Errors.OWN_PAST);
    }

    /**
     * Returns how unusual the slab's loadings are, on the scale of a z². A surge that follows the basis leaves no
     * residual, but shows here.
     */
    public double loadingsDistance() {
        return loadingsDistance;
    }

    /** Returns the value in the user's units; NaN if it is missing. */
    public double value(int k) {
        return values.sent().get(k);
    }

    /** Says whether every cell was sent as zero. */
    public boolean isAllZero() {
        int k = 0;
        while (k < z.length && value(k) == 0) {
            k++;
        }
        return k == z.length;
    }

    /** Returns the values that the model works on. The array may be shared. */
    public double[] modelled() {
        return Values.listed(values.modelled());
    }

    /** Returns each cell's deviation from its centre, with the cycle left in. The cells must have a long memory. */
    public float[] deviations() {
        float[] deviations = Rows.sum(1, learnable.forecastErrors(), 1, learnable.levels());
        values.usual().addTo(deviations);
        return deviations;
    }

    /** Returns each cell's running level before this slab, as a deviation. The array is shared. */
    public float[] runningLevels() {
        return learnable.levels();
    }

    /** Returns the value, in the user's units, that cell k would have had at this deviation from its cycle. */
    public double at(int k, double deviation) {
        return values.at(k, deviation);
    }

    /** Returns what the rest of the slab and the recent past predict, in the user's units. */
    public double expected(int k) {
        return values.at(k, predicted.applyAsDouble(k));
    }

    /** Returns what is usual at this phase whatever the rest of the slab does, in the user's units. */
    public double usual(int k) {
        return values.at(k, 0);
    }

    /** Returns the values and predictions alone, if the cells have a long memory. */
    public Optional<SlabForecasts> forecasts() {
        return errors.isEmpty()
                ? Optional.empty()
                : Optional.of(new SlabForecasts(values, predicted, learnable.levels()));
    }

    Profile profile() {
        return values.usual();
    }

    Learnable learnable() {
        return learnable;
    }
}
