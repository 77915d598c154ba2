package dev.slabwatch.model.internal.stream;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.kernels.ColumnQuantiles;
import dev.slabwatch.model.internal.vector.VectorPacking;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Codes each cell's value in 16 bits, as a number of steps from an origin. A step is at most a sixty-fourth of the
 * cell's noise, so the model cannot tell the rounded value from the true one.
 *
 * <p>A value is kept exactly instead if it is too far from the origin, as a counter's soon is, or if it is so small
 * that a step would be over a sixty-fourth of it. Steps are powers of two, and origins are multiples of them. So zero
 * stays zero, equal values stay equal, and whole numbers are not changed by a step of up to 1.
 *
 * @param since the seq of the slab after which it was made, which identifies it
 * @param slots the {@link KeptSlab#slots} of every slab that it packs
 * @param steps 0 for a cell that shows no noise, whose only coded value is its origin
 */
public record Quantiser(
        long since, Shape shape, SavedArray<int[][]> slots, SavedArray<double[]> origins, SavedArray<double[]> steps) {
    /**
     * The number of latest slabs that a cell's noise is measured on, which needs to be right only to a factor of two.
     */
    static final int NOISE_SLABS = 18;

    /** The fewest steps in a cell's noise, and in any value that is rounded. */
    private static final double LEAST_STEPS = 64;

    /** The most steps in a cell's noise. The codes then reach at least 16 times as far as the noise. */
    private static final double MOST_STEPS = 1024;

    /** Between those limits, a cell's range has this many steps, so that the codes reach at least twice as far. */
    private static final double STEPS_IN_RANGE = 8192;

    /** Adding this to a double rounds it to a whole number, which the low bits of the sum then hold. */
    private static final double ROUNDER = 0x1.8p52;

    private static final short NO_CODE = Short.MIN_VALUE;
    private static final int SHORTS_PER_DOUBLE = Double.SIZE / Short.SIZE;

    /** Returns a quantiser with these origins and steps, for a stream that has names or not. */
    public static Quantiser of(long since, Shape shape, boolean named, double[] origins, double[] steps) {
        int[][] slots = new int[named ? shape.axes() : 0][];
        Arrays.setAll(slots, axis -> IntStream.range(0, shape.length(axis)).toArray());
        return new Quantiser(since, shape, new SavedArray<>(slots), new SavedArray<>(origins), new SavedArray<>(steps));
    }

    /**
     * Returns a quantiser for values like those of these slabs, of which the last {@link #NOISE_SLABS} must be
     * consecutive. A cell keeps its earlier step if that is still nearly right, so that its repeated values go on being
     * rounded alike.
     */
    static Quantiser fitted(long since, Axes axes, List<double[]> slabs, double[] earlierSteps) {
        double[] latest = slabs.get(slabs.size() - 1);
        float[] noise = noise(Sampling.latest(NOISE_SLABS, slabs));
        double[] lowest = latest.clone();
        double[] highest = latest.clone();
        for (double[] slab : slabs) {
            for (int k = 0; k < slab.length; k++) {
                lowest[k] = slab[k] < lowest[k] || Double.isNaN(lowest[k]) ? slab[k] : lowest[k];
                highest[k] = slab[k] > highest[k] || Double.isNaN(highest[k]) ? slab[k] : highest[k];
            }
        }
        double[] origins = new double[latest.length];
        double[] steps = new double[latest.length];
        for (int k = 0; k < steps.length; k++) {
            double coarsest = noise[k] / LEAST_STEPS;
            double wanted =
                    Math.min(coarsest, Math.max(noise[k] / MOST_STEPS, (highest[k] - lowest[k]) / STEPS_IN_RANGE));
            double earlier = k < earlierSteps.length ? earlierSteps[k] : 0;
            if (wanted > 0 && Double.isFinite(wanted)) {
                steps[k] = earlier >= wanted / 4 && earlier <= coarsest
                        ? earlier
                        : Math.scalb(1.0, Math.getExponent(wanted));
                origins[k] = steps[k] * Math.rint((lowest[k] / 2 + highest[k] / 2) / steps[k]);
            } else {
                origins[k] = Double.isNaN(latest[k]) ? 0 : latest[k];
            }
        }
        return of(since, axes.shape(), axes.isNamed(), origins, steps);
    }

    /** Returns each value's code, followed by the bits of the values that have none. */
    short[] pack(double[] values) {
        double[] counts = new double[values.length];
        for (int k = VECTOR ? VectorPacking.count(values, origins.array(), steps.array(), LEAST_STEPS, counts) : 0;
                k < values.length;
                k++) {
            counts[k] = count(values[k], origins.array()[k], steps.array()[k]);
        }
        short[] codes = new short[values.length];
        int uncoded = 0;
        for (int k = 0; k < values.length; k++) {
            codes[k] = (short) Double.doubleToRawLongBits(counts[k] + ROUNDER);
            uncoded += codes[k] == NO_CODE ? 1 : 0;
        }
        return uncoded == 0 ? codes : withExactValues(codes, values, uncoded);
    }

    private static short[] withExactValues(short[] codes, double[] values, int uncoded) {
        short[] longer = Arrays.copyOf(codes, codes.length + SHORTS_PER_DOUBLE * uncoded);
        for (int k = 0, at = codes.length; at < longer.length; k++) {
            for (int part = 0; codes[k] == NO_CODE && part < SHORTS_PER_DOUBLE; part++) {
                longer[at++] = (short) (Double.doubleToRawLongBits(values[k]) >>> (part * Short.SIZE));
            }
        }
        return longer;
    }

    double[] unpack(short[] codes) {
        double[] values = new double[steps.array().length];
        for (int k = VECTOR ? VectorPacking.unpack(codes, origins.array(), steps.array(), values) : 0;
                k < values.length;
                k++) {
            values[k] = codes[k] * steps.array()[k] + origins.array()[k];
        }
        for (int k = 0, at = values.length; at < codes.length; k++) {
            k = VECTOR && codes[k] != NO_CODE ? VectorPacking.skipTo(NO_CODE, codes, k) : k;
            if (codes[k] == NO_CODE) {
                long bits = 0;
                for (int part = 0; part < SHORTS_PER_DOUBLE; part++) {
                    bits |= Short.toUnsignedLong(codes[at++]) << (part * Short.SIZE);
                }
                values[k] = Double.longBitsToDouble(bits);
            }
        }
        return values;
    }

    long bytes() {
        return 100 + 2L * Double.BYTES * steps.array().length;
    }

    /** Returns the number of steps from the origin to the value, or {@link #NO_CODE}. */
    private static double count(double value, double origin, double step) {
        double count = value == origin ? 0 : (value - origin) / step + ROUNDER - ROUNDER;
        boolean precise = count * step + origin == value || Math.abs(value) >= LEAST_STEPS * step;
        return precise && Math.abs(count) <= Short.MAX_VALUE ? count : NO_CODE;
    }

    /**
     * Returns the median size of each cell's second differences, which leave out both a level and a steady rise. Those
     * of 0 are skipped, and a cell with no others gets NaN.
     */
    private static float[] noise(List<double[]> slabs) {
        float[][] bends = new float[slabs.size() - 2][slabs.get(0).length];
        for (int t = 0; t < bends.length; t++) {
            double[] before = slabs.get(t);
            double[] now = slabs.get(t + 1);
            double[] after = slabs.get(t + 2);
            for (int k = 0; k < now.length; k++) {
                float bend = (float) Math.abs((after[k] - now[k]) - (now[k] - before[k]));
                bends[t][k] = bend == 0 ? Float.NaN : bend;
            }
        }
        return ColumnQuantiles.medians(bends);
    }
}
