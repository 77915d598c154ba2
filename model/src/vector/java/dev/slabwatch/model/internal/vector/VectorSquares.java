package dev.slabwatch.model.internal.vector;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.GT;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The twin of the loop in {@code Squares}. */
public final class VectorSquares {
    private static final VectorSpecies<Float> S = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = S.length();

    private VectorSquares() {}

    /** Returns the number of cells that {@link #add} does; none in a row too short to pay for adding up the lanes. */
    public static int whole(int length) {
        return length < 4 * LANES ? 0 : length & -LANES;
    }

    /** Does the whole vectors, and returns their figures in the order of the record's components. */
    public static float[] add(float[] z, int from, float clip, float[] up, float[] down) {
        FloatVector zero = FloatVector.zero(S);
        FloatVector rises = zero, drops = zero, clipped = zero, highest = zero, lowest = zero;
        for (int k = 0, end = up.length & -LANES; k < end; k += LANES) {
            FloatVector x = fromArray(S, z, from + k);
            FloatVector square = x.mul(x);
            FloatVector rise = zero.blend(square, x.compare(GT, 0));
            FloatVector drop = square.sub(rise);
            rise.add(fromArray(S, up, k)).intoArray(up, k);
            drop.add(fromArray(S, down, k)).intoArray(down, k);
            rises = rises.add(rise);
            drops = drops.add(drop);
            clipped = clipped.add(square.blend(clip, square.compare(GT, clip)));
            highest = highest.blend(rise, rise.compare(GT, highest));
            lowest = lowest.blend(drop, drop.compare(GT, lowest));
        }
        float[] lanes = new float[5 * LANES];
        rises.intoArray(lanes, 0);
        drops.intoArray(lanes, LANES);
        clipped.intoArray(lanes, 2 * LANES);
        highest.intoArray(lanes, 3 * LANES);
        lowest.intoArray(lanes, 4 * LANES);
        float[] figures = new float[5];
        for (int lane = 0; lane < LANES; lane++) {
            for (int n = 0; n < figures.length; n++) {
                float value = lanes[n * LANES + lane];
                figures[n] = n < 3 ? figures[n] + value : Math.max(figures[n], value);
            }
        }
        return figures;
    }
}
