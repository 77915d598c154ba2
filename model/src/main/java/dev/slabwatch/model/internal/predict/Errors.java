package dev.slabwatch.model.internal.predict;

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
public record Errors(float[] values, float[] sigma, float[] floors, float[] seen, IntToDoubleFunction expected) {}
