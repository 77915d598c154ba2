package dev.slabwatch.model.internal.vector;

import static dev.slabwatch.model.internal.vector.Floats.LANES;
import static dev.slabwatch.model.internal.vector.Floats.S;
import static dev.slabwatch.model.internal.vector.PartialSums.COUNT;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/** The twin of the loop in {@code Squares}. */
public final class VectorSquares {

    private VectorSquares() {}

    /** Returns the number of cells that {@link #add} does; none in a row too short to pay for adding up the partial sums. */
    public static int whole(int length) {
        return length < 4 * COUNT ? 0 : length & -COUNT;
    }

    /** Does the whole groups of {@link PartialSums}, and returns their figures in the order of the record's components. */
    public static float[] add(float[] z, int from, float clip, float[] up, float[] down) {
        float[] partial = new float[5 * COUNT];
        for (int part = 0; part < COUNT; part += LANES) {
            addPart(z, from, clip, up, down, part, partial);
        }
        float[] figures = new float[5];
        for (int k = 0; k < COUNT; k++) {
            for (int n = 0; n < figures.length; n++) {
                float value = partial[n * COUNT + k];
                figures[n] = n < 3 ? figures[n] + value : Math.max(figures[n], value);
            }
        }
        return figures;
    }

    /** Squares order as their bits do, and those are compared in one instruction. */
    private static void addPart(float[] z, int from, float clip, float[] up, float[] down, int part, float[] partial) {
        FloatVector zero = FloatVector.zero(S);
        FloatVector rises = zero, drops = zero, clipped = zero;
        IntVector highest = zero.reinterpretAsInts(), lowest = highest;
        int most = Float.floatToRawIntBits(clip);
        for (int k = part, end = up.length & -COUNT; k < end; k += COUNT) {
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
        rises.intoArray(partial, part);
        drops.intoArray(partial, COUNT + part);
        clipped.intoArray(partial, 2 * COUNT + part);
        highest.reinterpretAsFloats().intoArray(partial, 3 * COUNT + part);
        lowest.reinterpretAsFloats().intoArray(partial, 4 * COUNT + part);
    }
}
