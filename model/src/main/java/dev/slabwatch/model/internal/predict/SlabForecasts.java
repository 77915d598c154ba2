package dev.slabwatch.model.internal.predict;

import java.util.function.IntToDoubleFunction;

/** A slab's values, and the two predictions of each cell: the full one, and the forecast from the cell's own past. */
public final class SlabForecasts {
    private final SlabValues values;
    private final IntToDoubleFunction full;
    private final float[] ownPast;

    SlabForecasts(SlabValues values, IntToDoubleFunction full, float[] ownPast) {
        this.values = values;
        this.full = full;
        this.ownPast = ownPast;
    }

    public double value(int k) {
        return values.sent().get(k);
    }

    /**
     * Returns the value that cell k would have if it were this far from a prediction, which is {@link Errors#FULL} or
     * {@link Errors#OWN_PAST}.
     */
    public double at(int k, int prediction, double error) {
        return values.at(k, (prediction == Errors.FULL ? full.applyAsDouble(k) : ownPast[k]) + error);
    }
}
