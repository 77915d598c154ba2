package dev.slabwatch.model.internal.vector;

import static dev.slabwatch.model.internal.vector.Floats.LANES;
import static dev.slabwatch.model.internal.vector.Floats.S;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LT;
import static jdk.incubator.vector.VectorOperators.MAX;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/**
 * The twins of the loops in {@code Rows}. Each does the whole vectors, and unless it says otherwise returns the first
 * cell left undone. They compare and blend, since {@code min} and {@code max} spend most of their time on NaN and −0.
 */
public final class VectorRows {
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;

    private VectorRows() {}

    /** Returns the number of cells that whole vectors cover. */
    public static int whole(int length) {
        return length & -LANES;
    }

    public static int add(float[] sum, float scale, float[] row) {
        int end = whole(sum.length);
        for (int k = 0; k < end; k += LANES) {
            fromArray(S, row, k).mul(scale).add(fromArray(S, sum, k)).intoArray(sum, k);
        }
        return end;
    }

    public static int add(double[] sum, double scale, double[] row, int from) {
        int end = sum.length & -DOUBLES.length();
        for (int k = 0; k < end; k += DOUBLES.length()) {
            DoubleVector.fromArray(DOUBLES, row, from + k)
                    .mul(scale)
                    .add(DoubleVector.fromArray(DOUBLES, sum, k))
                    .intoArray(sum, k);
        }
        return end;
    }

    public static int sum(float weight, float[] row, float otherWeight, float[] other, float[] sum) {
        int end = whole(sum.length);
        for (int k = 0; k < end; k += LANES) {
            fromArray(S, row, k)
                    .mul(weight)
                    .add(fromArray(S, other, k).mul(otherWeight))
                    .intoArray(sum, k);
        }
        return end;
    }

    public static int addProduct(float[] sum, float[] a, float[] b) {
        int end = whole(sum.length);
        for (int k = 0; k < end; k += LANES) {
            fromArray(S, a, k).mul(fromArray(S, b, k)).add(fromArray(S, sum, k)).intoArray(sum, k);
        }
        return end;
    }

    public static int multiply(float[] row, float[] by, float[] out) {
        int end = whole(row.length);
        for (int k = 0; k < end; k += LANES) {
            fromArray(S, row, k).mul(fromArray(S, by, k)).intoArray(out, k);
        }
        return end;
    }

    public static int divide(float[] a, float[] b, float limit, float[] out) {
        int end = whole(a.length);
        for (int k = 0; k < end; k += LANES) {
            FloatVector x = fromArray(S, a, k).div(fromArray(S, b, k));
            x.blend(limit, x.compare(GT, limit))
                    .blend(-limit, x.compare(LT, -limit))
                    .intoArray(out, k);
        }
        return end;
    }

    public static int clip(float[] row, float[] width, float widths, float[] out) {
        int end = whole(row.length);
        for (int k = 0; k < end; k += LANES) {
            FloatVector x = fromArray(S, row, k);
            FloatVector high = fromArray(S, width, k).mul(widths);
            FloatVector low = high.neg();
            x.blend(high, x.compare(GT, high)).blend(low, x.compare(LT, low)).intoArray(out, k);
        }
        return end;
    }

    public static int keepWithin(float[] row, float[] fitted, float limit, float[] out) {
        int end = whole(row.length);
        for (int k = 0; k < end; k += LANES) {
            FloatVector x = fromArray(S, row, k);
            FloatVector fit = fromArray(S, fitted, k);
            fit.blend(x, x.sub(fit).abs().compare(LE, limit)).intoArray(out, k);
        }
        return end;
    }

    public static int keepWithin(float[] row, float[] fitted, float[] width, float widths, float[] out) {
        int end = whole(row.length);
        for (int k = 0; k < end; k += LANES) {
            FloatVector x = fromArray(S, row, k);
            FloatVector fit = fromArray(S, fitted, k);
            fit.blend(x, x.sub(fit).abs().compare(LE, fromArray(S, width, k).mul(widths)))
                    .intoArray(out, k);
        }
        return end;
    }

    public static int extend(float[] reach, float[] row) {
        int end = whole(reach.length);
        for (int k = 0; k < end; k += LANES) {
            FloatVector size = fromArray(S, row, k).abs();
            FloatVector sofar = fromArray(S, reach, k);
            sofar.blend(size, size.compare(GT, sofar)).intoArray(reach, k);
        }
        return end;
    }

    /**
     * Returns the result for the whole vectors. Sizes order as their bits do, and those are compared in one
     * instruction.
     */
    public static float largestGap(float[] a, float[] b, float[] weight) {
        IntVector largest = FloatVector.zero(S).reinterpretAsInts();
        for (int k = 0, end = whole(a.length); k < end; k += LANES) {
            largest = largest.max(fromArray(S, a, k)
                    .sub(fromArray(S, b, k))
                    .mul(fromArray(S, weight, k))
                    .abs()
                    .reinterpretAsInts());
        }
        return Float.intBitsToFloat(largest.reduceLanes(MAX));
    }

    /**
     * Returns the first cell from {@code from} on that is beyond its limit, or else the first that no whole vector
     * covers.
     */
    public static int skipWithin(float[] row, float[] width, float widths, int from) {
        int k = from;
        for (; k + LANES <= row.length; k += LANES) {
            VectorMask<Float> beyond = fromArray(S, row, k)
                    .abs()
                    .compare(GT, fromArray(S, width, k).mul(widths));
            if (beyond.anyTrue()) {
                return k + beyond.firstTrue();
            }
        }
        return k;
    }

    /** Does the same for one limit, and for the cells before {@code to}. */
    public static int skipWithin(float[] row, float limit, int from, int to) {
        int k = from;
        for (; k + LANES <= to; k += LANES) {
            VectorMask<Float> beyond = fromArray(S, row, k).abs().compare(GT, limit);
            if (beyond.anyTrue()) {
                return k + beyond.firstTrue();
            }
        }
        return k;
    }

    /** Returns the result for the whole vectors. NaN alone is unequal to itself. */
    public static boolean hasMissing(float[] row) {
        for (int k = 0, end = whole(row.length); k < end; k += LANES) {
            FloatVector x = fromArray(S, row, k);
            if (!x.compare(EQ, x).allTrue()) {
                return true;
            }
        }
        return false;
    }
}
