package dev.slabwatch.model.internal.vector;

import static dev.slabwatch.model.internal.vector.Floats.LANES;
import static dev.slabwatch.model.internal.vector.Floats.S;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.GT;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/** The twins of the loops in {@code FrameMask}. Each does the whole vectors, and returns the first cell left undone. */
public final class VectorVotes {

    /** Added to the bits of a size, this keeps their order and turns NaN's negative. */
    private static final int PAST_INFINITY = 0x7fffff;

    private VectorVotes() {}

    /** Takes the larger of two sizes by their bits, which is one instruction. */
    public static int worstChannel(float[] z, int from, int channels, float[] worst) {
        int end = worst.length & -LANES;
        int last = from + channels - 1;
        int second = Math.min(from + 1, last);
        int third = Math.min(from + 2, last);
        for (int k = 0; k < end; k += LANES) {
            IntVector a = fromArray(S, z, from + k).abs().reinterpretAsInts().add(PAST_INFINITY);
            IntVector b = fromArray(S, z, second + k).abs().reinterpretAsInts().add(PAST_INFINITY);
            IntVector c = fromArray(S, z, third + k).abs().reinterpretAsInts().add(PAST_INFINITY);
            IntVector d = fromArray(S, z, last + k).abs().reinterpretAsInts().add(PAST_INFINITY);
            a.max(b)
                    .max(c.max(d))
                    .max(PAST_INFINITY)
                    .sub(PAST_INFINITY)
                    .reinterpretAsFloats()
                    .intoArray(worst, k);
        }
        return end;
    }

    public static int vote(float[] sizes, float least, float slope, float[] votes, float[] columns, int margin) {
        int end = sizes.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector next =
                    fromArray(S, sizes, k).sub(least).mul(slope).min(1f).max(0f);
            next.sub(fromArray(S, votes, k))
                    .add(fromArray(S, columns, margin + k))
                    .intoArray(columns, margin + k);
            next.intoArray(votes, k);
        }
        return end;
    }

    /** Sums seven columns. */
    public static int decide(float[] columns, float[] voters, float needed, float[] sizes, float certain, float[] out) {
        int end = out.length & -LANES;
        FloatVector zero = FloatVector.zero(S);
        for (int k = 0; k < end; k += LANES) {
            FloatVector own = fromArray(S, columns, k + 3);
            FloatVector sum = fromArray(S, columns, k)
                    .add(fromArray(S, columns, k + 1))
                    .add(fromArray(S, columns, k + 2))
                    .add(own);
            sum = sum.add(fromArray(S, columns, k + 4))
                    .add(fromArray(S, columns, k + 5))
                    .add(fromArray(S, columns, k + 6));
            zero.blend(
                            1,
                            sum.compare(GT, fromArray(S, voters, k).mul(needed))
                                    .and(own.compare(GT, needed / 2))
                                    .or(fromArray(S, sizes, k).compare(GT, certain)))
                    .intoArray(out, k);
        }
        return end;
    }
}
