package dev.slabwatch.model.internal.vector;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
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

    /** Does the whole vectors, and returns their figures in the order of the record's components. Squares order as their bits do, and those are compared in one instruction. */
    public static float[] add(float[] z, int from, float clip, float[] up, float[] down) {
        FloatVector zero = FloatVector.zero(S);
        FloatVector rises = zero, drops = zero, clipped = zero;
        IntVector highest = zero.reinterpretAsInts(), lowest = highest;
        int most = Float.floatToRawIntBits(clip);
        for (int k = 0, end = up.length & -LANES; k < end; k += LANES) {
            FloatVector x = fromArray(S, z, from + k);
            IntVector square = x.mul(x).reinterpretAsInts();
            IntVector below = square.and(x.reinterpretAsInts().lanewise(ASHR, 31));
            IntVector above = square.sub(below);
            FloatVector rise = above.reinterpretAsFloats();
            FloatVector drop = below.reinterpretAsFloats();
            rise.add(fromArray(S, up, k)).intoArray(up, k);
            drop.add(fromArray(S, down, k)).intoArray(down, k);
            rises = rises.add(rise);
            drops = drops.add(drop);
            clipped = clipped.add(square.min(most).reinterpretAsFloats());
            highest = highest.max(above);
            lowest = lowest.max(below);
        }
        float[] lanes = new float[5 * LANES];
        rises.intoArray(lanes, 0);
        drops.intoArray(lanes, LANES);
        clipped.intoArray(lanes, 2 * LANES);
        highest.reinterpretAsFloats().intoArray(lanes, 3 * LANES);
        lowest.reinterpretAsFloats().intoArray(lanes, 4 * LANES);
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
