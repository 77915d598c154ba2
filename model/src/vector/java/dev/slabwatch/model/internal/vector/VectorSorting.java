package dev.slabwatch.model.internal.vector;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** The twins of the loops in {@code ColumnQuantiles}. Each does the whole vectors, and returns the first cell left undone. */
public final class VectorSorting {
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Integer> S = FLOATS.withLanes(int.class);

    private VectorSorting() {}

    public static int keys(float[] row, int from, int[] keys) {
        int end = S.loopBound(keys.length);
        for (int k = 0; k < end; k += S.length()) {
            IntVector bits = FloatVector.fromArray(FLOATS, row, from + k).reinterpretAsInts();
            bits.lanewise(XOR, bits.lanewise(ASHR, 31).and(Integer.MAX_VALUE)).intoArray(keys, k);
        }
        return end;
    }

    public static int order(int[] low, int[] high) {
        int end = S.loopBound(low.length);
        for (int k = 0; k < end; k += S.length()) {
            IntVector a = IntVector.fromArray(S, low, k);
            IntVector b = IntVector.fromArray(S, high, k);
            a.min(b).intoArray(low, k);
            a.max(b).intoArray(high, k);
        }
        return end;
    }

    /** {@code ColumnQuantiles.at}, for cells that all lie the same share of the way from one sorted row to the next. */
    public static int between(int[] lower, int[] upper, float share, float[] out, int from) {
        int end = S.loopBound(lower.length);
        for (int k = 0; k < end; k += S.length()) {
            IntVector low = IntVector.fromArray(S, lower, k);
            IntVector high = IntVector.fromArray(S, upper, k);
            FloatVector below = low.lanewise(XOR, low.lanewise(ASHR, 31).and(Integer.MAX_VALUE))
                    .reinterpretAsFloats();
            FloatVector above = high.lanewise(XOR, high.lanewise(ASHR, 31).and(Integer.MAX_VALUE))
                    .reinterpretAsFloats();
            below.mul(1 - share)
                    .add(above.mul(share))
                    .blend(below, below.eq(above))
                    .intoArray(out, from + k);
        }
        return end;
    }
}
