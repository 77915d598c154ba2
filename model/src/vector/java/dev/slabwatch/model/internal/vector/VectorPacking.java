package dev.slabwatch.model.internal.vector;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.GE;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.S2D;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/** The twins of the loops in {@code Quantiser}. Each does the whole vectors, and returns the first cell left undone. */
public final class VectorPacking {
    private static final VectorSpecies<Double> S = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = S.length();
    private static final VectorSpecies<Short> SHORTS = LANES >= 8 ? ShortVector.SPECIES_128 : ShortVector.SPECIES_64;

    private VectorPacking() {}

    public static int count(double[] values, double[] origins, double[] steps, double leastSteps, double[] counts) {
        int end = values.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            DoubleVector value = fromArray(S, values, k);
            DoubleVector origin = fromArray(S, origins, k);
            DoubleVector step = fromArray(S, steps, k);
            DoubleVector count =
                    value.sub(origin).div(step).add(0x1.8p52).sub(0x1.8p52).blend(0.0, value.eq(origin));
            VectorMask<Double> precise =
                    count.mul(step).add(origin).eq(value).or(value.abs().compare(GE, step.mul(leastSteps)));
            DoubleVector.broadcast(S, (double) Short.MIN_VALUE)
                    .blend(count, precise.and(count.abs().compare(LE, (double) Short.MAX_VALUE)))
                    .intoArray(counts, k);
        }
        return end;
    }

    /** Returns where a code next is, from {@code from} on, or else the first place that no whole vector covers. */
    public static int skipTo(short code, short[] codes, int from) {
        int k = from;
        for (;
                k + ShortVector.SPECIES_PREFERRED.length() <= codes.length;
                k += ShortVector.SPECIES_PREFERRED.length()) {
            VectorMask<Short> found = ShortVector.fromArray(ShortVector.SPECIES_PREFERRED, codes, k)
                    .eq(code);
            if (found.anyTrue()) {
                return k + found.firstTrue();
            }
        }
        return k;
    }

    /** The narrowest vector of shorts has four of them. */
    public static int unpack(short[] codes, double[] origins, double[] steps, double[] values) {
        int end = SHORTS.length() == LANES ? values.length & -LANES : 0;
        for (int k = 0; k < end; k += LANES) {
            DoubleVector count =
                    (DoubleVector) ShortVector.fromArray(SHORTS, codes, k).convertShape(S2D, S, 0);
            count.mul(fromArray(S, steps, k)).add(fromArray(S, origins, k)).intoArray(values, k);
        }
        return end;
    }
}
