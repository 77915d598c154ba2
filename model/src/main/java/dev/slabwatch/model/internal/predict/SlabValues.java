package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Lighting;
import dev.slabwatch.model.internal.baseline.Profile;

/**
 * One slab's values on the grid, with the way back from a deviation to the user's units.
 *
 * @param modelled the values that the model works on. They differ from those sent where a cell is read as its change.
 * @param usual what the cycle adds at this slab's phase
 */
public record SlabValues(Baseline baseline, Cells sent, Cells modelled, Profile usual, Lighting lighting) {
    /** Returns the value that cell k would have been sent with at this deviation. */
    public double at(int k, double deviation) {
        double value = baseline.value(k, offset(k) + deviation);
        return Double.isFinite(value + earlier(k)) ? value + earlier(k) : value;
    }

    /** Returns the part of cell k's value that the model does not see, since it was there before. It is 0 if that is not known. */
    public double earlier(int k) {
        double earlier = sent.get(k) - modelled.get(k);
        return Double.isFinite(earlier) ? earlier : 0;
    }

    /** Returns the deviation that the cycle and the lighting give cell k. */
    public float offset(int k) {
        return usual.at(k) + lighting.at(k);
    }
}
