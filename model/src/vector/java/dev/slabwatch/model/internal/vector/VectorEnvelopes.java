package dev.slabwatch.model.internal.vector;

import static dev.slabwatch.model.internal.vector.Floats.LANES;
import static dev.slabwatch.model.internal.vector.Floats.S;
import static dev.slabwatch.model.internal.vector.PartialSums.COUNT;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.GT;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The twins of the loops that the long memory runs for every slab. Each does the whole vectors, and returns the first
 * cell left undone.
 */
public final class VectorEnvelopes {

    private static final VectorSpecies<Short> SHORTS =
            VectorSpecies.of(short.class, VectorShape.forBitSize(Math.max(64, Short.SIZE * LANES)));

    private VectorEnvelopes() {}

    /** {@code Envelope.standardise}. */
    public static int standardise(
            float[] errors,
            float[] up,
            float[] down,
            float otherShare,
            float perReach,
            float[] sigma,
            float share,
            float limit,
            float[] z) {
        int end = z.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector error = fromArray(S, errors, k);
            FloatVector rise = fromArray(S, up, k);
            FloatVector drop = fromArray(S, down, k);
            FloatVector same = drop.blend(rise, error.compare(GT, 0f));
            FloatVector other = rise.blend(drop, error.compare(GT, 0f)).mul(otherShare);
            FloatVector own = same.blend(other, same.lt(other)).mul(perReach);
            FloatVector least = fromArray(S, sigma, k).mul(share);
            FloatVector x = error.div(least.blend(own, least.lt(own)));
            x.blend(limit, x.compare(GT, limit)).blend(-limit, x.lt(-limit)).intoArray(z, k);
        }
        return end;
    }

    /** {@code Streak.lasting}. */
    public static int lasting(float[] values, float[] last, float[] beforeLast, float[] out) {
        int end = out.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector value = fromArray(S, values, k);
            FloatVector a = fromArray(S, last, k);
            FloatVector b = fromArray(S, beforeLast, k);
            FloatVector low = a.blend(b, b.lt(a));
            FloatVector high = a.blend(b, a.lt(b));
            FloatVector lowest = value.blend(low, low.lt(value));
            FloatVector highest = value.blend(high, value.lt(high));
            lowest.blend(0, lowest.lt(0f))
                    .add(highest.blend(0, highest.compare(GT, 0f)))
                    .add(0f)
                    .intoArray(out, k);
        }
        return end;
    }

    /** {@code BlockMaxima.pack}. */
    public static int narrow(float[] block, short[] packed, int from) {
        int end = block.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector maxima = fromArray(S, block, k);
            IntVector bits = FloatVector.broadcast(S, Float.NaN)
                    .blend(maxima, maxima.compare(GT, Float.NEGATIVE_INFINITY))
                    .reinterpretAsInts();
            ((ShortVector) bits.add(0x8000)
                            .lanewise(VectorOperators.ASHR, Short.SIZE)
                            .convertShape(VectorOperators.I2S, SHORTS, 0))
                    .intoArray(packed, from + k);
        }
        return end;
    }

    /** {@code BlockMaxima.unpack}. */
    public static int widen(short[] packed, int from, float[] block) {
        int end = block.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            ((IntVector) ShortVector.fromArray(SHORTS, packed, from + k)
                            .convertShape(VectorOperators.S2I, IntVector.SPECIES_PREFERRED, 0))
                    .lanewise(VectorOperators.LSHL, Short.SIZE)
                    .reinterpretAsFloats()
                    .intoArray(block, k);
        }
        return end;
    }

    /**
     * {@code Evidence.sumOfLogs}, in the order of {@link PartialSums} and for their whole groups. Eight factors of up to 10⁴ fit
     * a float, and a logarithm is taken only when the product of those nears the largest double.
     */
    public static double sumOfLogs(float[] z, float weight, float largest) {
        float[] products = new float[COUNT];
        double sum = 0;
        double product = 1;
        for (int from = 0, end = PartialSums.whole(z.length); from < end; from += 8 * COUNT) {
            multiplyFactors(z, from, Math.min(end, from + 8 * COUNT), weight, largest, products);
            for (float factor : products) {
                product *= factor;
                if (product > Double.MAX_VALUE / Float.MAX_VALUE) {
                    sum += Math.log(product);
                    product = 1;
                }
            }
        }
        return sum + Math.log(product);
    }

    private static void multiplyFactors(float[] z, int from, int to, float weight, float largest, float[] products) {
        Arrays.fill(products, 1);
        for (int k = from; k < to; k += LANES) {
            FloatVector value = fromArray(S, z, k);
            FloatVector square = value.mul(value).mul(weight);
            FloatVector term = FloatVector.zero(S)
                    .blend(square.blend(largest, square.compare(GT, largest)), square.compare(GT, 0f));
            int part = k & (COUNT - 1);
            fromArray(S, products, part).mul(term.add(1f)).intoArray(products, part);
        }
    }

    /** {@code Rows.extend}, with a sign. */
    public static int extend(float[] maxima, float sign, float[] row) {
        int end = row.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector value = fromArray(S, row, k).mul(sign);
            FloatVector old = fromArray(S, maxima, k);
            old.blend(value, value.compare(GT, old)).intoArray(maxima, k);
        }
        return end;
    }

    /** {@code Rows.keepFurther}. */
    public static int keepFurther(float[] row, float[] other, float least) {
        int end = row.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector own = fromArray(S, row, k);
            FloatVector rival = fromArray(S, other, k);
            own.blend(rival, rival.abs().compare(GT, own.abs().max(least))).intoArray(row, k);
        }
        return end;
    }
}
