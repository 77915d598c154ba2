package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.stream.Values;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;

/** One slab's values beside the tensor model's predictions, for each cell k of the grid. */
public final class Residuals {
    private final SlabValues values;
    private final IntToDoubleFunction predicted;
    private final float[] z;
    private final double loadingsDistance;
    private final BitSet ignored;
    private final Whole whole;
    private final Parts parts;

    /** The values that the model works on, with those of the unseen cells left in. */
    record Whole(Cells modelled, BitSet unseen) {}

    /** The stages of the prediction. For a large frame, only {@code sigma} and the loadings are kept. */
    @SuppressWarnings("ArrayRecordComponent")
    record Parts(
            float[] deviations,
            float[] projected,
            float[] residuals,
            float[] innovations,
            float[] sigma,
            float[] floors,
            double[] loadings) {}

    Residuals(
            SlabValues values,
            IntToDoubleFunction predicted,
            float[] z,
            double loadingsDistance,
            BitSet ignored,
            Whole whole,
            Parts parts) {
        this.values = values;
        this.predicted = predicted;
        this.z = z;
        this.loadingsDistance = loadingsDistance;
        this.ignored = ignored;
        this.whole = whole;
        this.parts = parts;
    }

    /** Returns each cell's error in units of its own σ, or NaN where it is not judged. All arrays here are shared. */
    public float[] z() {
        return z;
    }

    /** Returns each cell's error, as a deviation. */
    public float[] errors() {
        return parts.innovations();
    }

    /** Returns the standard deviation of each cell's errors. */
    public float[] sigma() {
        return parts.sigma();
    }

    /** Returns the least noise that each cell is credited with. */
    public float[] floors() {
        return parts.floors();
    }

    /** Returns each judged cell's deviation from its centre and its cycle. */
    public float[] deviations() {
        return parts.deviations();
    }

    /** Returns each judged cell's deviation from its centre, with the cycle left in. */
    public float[] withCycle() {
        float[] deviations = parts.deviations().clone();
        values.usual().addTo(deviations);
        return deviations;
    }

    /** Returns the cells that were left unjudged on purpose. */
    public BitSet ignored() {
        return ignored;
    }

    /**
     * Returns how unusual the slab's loadings are, on the scale of a z². A surge that follows the basis leaves no
     * residual, but shows here.
     */
    public double loadingsDistance() {
        return loadingsDistance;
    }

    public SlabValues values() {
        return values;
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

    /** Returns the cells that are {@link Unseen}. */
    public BitSet unseen() {
        return whole.unseen();
    }

    /** Returns the values that the model works on. Those of unseen cells are left in, so that their runs go on being counted. */
    public double[] modelled() {
        return Values.listed(whole.modelled());
    }

    /**
     * Returns the function that gives the deviation which the rest of the slab and the recent past predict for a cell.
     */
    public IntToDoubleFunction predicted() {
        return predicted;
    }

    /** Returns {@link #projected(int)} for every cell, where cells have a long memory. */
    public float[] projected() {
        return parts.projected();
    }

    /** Returns the deviation that the rest of the slab alone predicts for cell k. */
    public double projected(int k) {
        return parts.projected().length == 0 ? predicted.applyAsDouble(k) : parts.projected()[k];
    }

    /** Returns what is usual at this phase whatever the rest of the slab does, in the user's units. */
    public double usual(int k) {
        return values.at(k, 0);
    }

    Parts parts() {
        return parts;
    }
}
