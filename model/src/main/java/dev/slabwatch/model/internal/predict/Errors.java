package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.function.IntToDoubleFunction;

/**
 * How far each cell is from one way of predicting it.
 *
 * @param values each cell's error, as a deviation, or NaN where the cell is missing
 * @param sigma the standard deviation of each cell's errors, or NaN for a cell that is not judged
 * @param floors the least noise that each cell is credited with
 * @param seen the number of values that each σ rests on
 * @param expected gives the prediction for cell k, in the user's units
 */
@SuppressWarnings("ArrayRecordComponent")
public record Errors(float[] values, float[] sigma, float[] floors, float[] seen, IntToDoubleFunction expected) {
    /** The place of the full prediction in every list that has one entry for each way of predicting the cells. */
    public static final int FULL = 0;

    /** The place of the forecast from each cell's own past in those lists. */
    public static final int OWN_PAST = 1;

    /** Returns these errors with each multiplied by a factor. */
    public Errors times(float[] factors) {
        return new Errors(Rows.product(values, factors), sigma, floors, seen, expected);
    }

    public Errors withFloors(float[] other) {
        return new Errors(values, sigma, other, seen, expected);
    }

    /** Returns the errors with NaN for each cell that is not judged. The array may be shared. */
    public float[] judged() {
        return Rows.masked(values, sigma);
    }

    /** Returns the sum of the squared errors, in units of σ. */
    public double squares() {
        float[] z = new float[values.length];
        Rows.divide(values, sigma, Baseline.LARGEST, z);
        Rows.zeroMissing(z);
        return Rows.dot(z, z);
    }
}
