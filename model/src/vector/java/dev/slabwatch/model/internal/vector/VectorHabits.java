package dev.slabwatch.model.internal.vector;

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
public final class VectorHabits {
    private static final VectorSpecies<Float> S = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = S.length();

    private static final VectorSpecies<Short> SHORTS =
            VectorSpecies.of(short.class, VectorShape.forBitSize(Math.max(64, Short.SIZE * LANES)));

    private VectorHabits() {}

    /** The constants of {@code Habit.standardise}. */
    public record Tuning(float doubt, float leastShare, float fade, float limit) {}

    /**
     * {@code Habit.standardise}. Sizes order as their bits do, with NaN last, and those are compared in one
     * instruction.
     */
    public static int standardise(
            float[] errors,
            float[] up,
            float[] down,
            float[] sigma,
            float[] seen,
            float[] floors,
            float floorShare,
            Tuning tuning,
            float[] z) {
        int one = Float.floatToRawIntBits(1);
        int leastShare = Float.floatToRawIntBits(tuning.leastShare());
        float firstShare = 1 + tuning.leastShare();
        float fade = tuning.fade();
        float doubt = tuning.doubt();
        float limit = tuning.limit();
        int end = z.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector error = fromArray(S, errors, k);
            FloatVector measured = fromArray(S, sigma, k).abs();
            FloatVector own = fromArray(S, down, k).blend(fromArray(S, up, k), error.compare(GT, 0f));
            FloatVector share = fromArray(S, seen, k)
                    .mul(-fade)
                    .add(firstShare)
                    .reinterpretAsInts()
                    .min(one)
                    .max(leastShare)
                    .reinterpretAsFloats();
            IntVector doubted = own.mul(doubt).reinterpretAsInts().min(measured.reinterpretAsInts());
            IntVector floor = fromArray(S, floors, k)
                    .mul(floorShare)
                    .reinterpretAsInts()
                    .max(share.mul(measured).reinterpretAsInts());
            FloatVector x =
                    error.div(own.reinterpretAsInts().max(doubted).max(floor).reinterpretAsFloats());
            x.blend(limit, x.compare(GT, limit)).blend(-limit, x.lt(-limit)).intoArray(z, k);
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
     * {@code Evidence.sumOfLogs}, in the order of {@link PartialSums} and for their whole groups. Eight factors of up to 10⁴ fit a float, and eight such
     * products a double.
     */
    public static double sumOfLogs(float[] z, float weight, float largest) {
        float[] products = new float[COUNT];
        double sum = 0;
        for (int from = 0, end = PartialSums.whole(z.length); from < end; from += 8 * COUNT) {
            multiplyFactors(z, from, Math.min(end, from + 8 * COUNT), weight, largest, products);
            for (int first = 0; first < COUNT; first += 8) {
                double product = 1;
                for (int n = first; n < first + 8; n++) {
                    product *= products[n];
                }
                sum += Math.log(product);
            }
        }
        return sum;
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

    /** {@code Rows.roots}. */
    public static int roots(float[] squares, float share, float[] floors, float[] out) {
        int end = out.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector root = fromArray(S, squares, k).sqrt();
            FloatVector floor = fromArray(S, floors, k).mul(share);
            floor.blend(root, floor.lt(root)).intoArray(out, k);
        }
        return end;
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

    /** {@code Rows.extendTopTwo}. */
    public static int extendTopTwo(float[] largest, float[] second, float[] row) {
        int end = row.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector value = fromArray(S, row, k);
            FloatVector first = fromArray(S, largest, k);
            FloatVector next = fromArray(S, second, k);
            FloatVector beaten = value.blend(first, first.lt(value));
            next.blend(beaten, next.lt(beaten)).intoArray(second, k);
            first.blend(value, first.lt(value)).intoArray(largest, k);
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
