package dev.slabwatch.model.internal.vector;

import static dev.slabwatch.model.internal.vector.Floats.LANES;
import static dev.slabwatch.model.internal.vector.Floats.S;
import static dev.slabwatch.model.internal.vector.PartialSums.COUNT;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;

/**
 * The register tiles of {@code VectorKernels}. The largest take 16 registers, which is all that AVX2 has.
 *
 * <p>A tile of dot products needs a span of at least {@link PartialSums#COUNT} cells. One call computes as many of the
 * {@link PartialSums} as a vector has lanes, from number {@code part} on.
 */
public final class VectorTiles {

    /** Zeros then ones. Read at n, it keeps the last n cells of a group that overlaps the one before. */
    private static final float[] TAIL = new float[2 * COUNT];

    /** Long enough for the processor to fetch ahead, and short enough for sums in single precision. */
    public static final int SPAN = 8192;

    /** What the first tile of a sum adds to, which saves clearing it. */
    private static final float[] ZEROS = new float[SPAN];

    static {
        Arrays.fill(TAIL, COUNT, 2 * COUNT, 1);
    }

    private VectorTiles() {}

    /** Leaves partial sums of a[i]·b[first + j] in slot 3i + j of {@code sums}. */
    public static void dots4x3(float[][] a, float[][] b, int first, int from, int to, int part, float[] sums) {
        float[] a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3], b0 = b[first], b1 = b[first + 1], b2 = b[first + 2];
        FloatVector zero = FloatVector.zero(S);
        FloatVector s00 = zero, s01 = zero, s02 = zero;
        FloatVector s10 = zero, s11 = zero, s12 = zero;
        FloatVector s20 = zero, s21 = zero, s22 = zero;
        FloatVector s30 = zero, s31 = zero, s32 = zero;
        for (int k = from + part; k <= to - COUNT + part; k += COUNT) {
            FloatVector y0 = fromArray(S, b0, k);
            FloatVector y1 = fromArray(S, b1, k);
            FloatVector y2 = fromArray(S, b2, k);
            FloatVector x = fromArray(S, a0, k);
            s00 = x.fma(y0, s00);
            s01 = x.fma(y1, s01);
            s02 = x.fma(y2, s02);
            x = fromArray(S, a1, k);
            s10 = x.fma(y0, s10);
            s11 = x.fma(y1, s11);
            s12 = x.fma(y2, s12);
            x = fromArray(S, a2, k);
            s20 = x.fma(y0, s20);
            s21 = x.fma(y1, s21);
            s22 = x.fma(y2, s22);
            x = fromArray(S, a3, k);
            s30 = x.fma(y0, s30);
            s31 = x.fma(y1, s31);
            s32 = x.fma(y2, s32);
        }
        s00.intoArray(sums, 0 * COUNT + part);
        s01.intoArray(sums, 1 * COUNT + part);
        s02.intoArray(sums, 2 * COUNT + part);
        s10.intoArray(sums, 3 * COUNT + part);
        s11.intoArray(sums, 4 * COUNT + part);
        s12.intoArray(sums, 5 * COUNT + part);
        s20.intoArray(sums, 6 * COUNT + part);
        s21.intoArray(sums, 7 * COUNT + part);
        s22.intoArray(sums, 8 * COUNT + part);
        s30.intoArray(sums, 9 * COUNT + part);
        s31.intoArray(sums, 10 * COUNT + part);
        s32.intoArray(sums, 11 * COUNT + part);
    }

    /** Leaves partial sums of a[i]·b[first + j] in slot 2i + j of {@code sums}. */
    public static void dots4x2(float[][] a, float[][] b, int first, int from, int to, int part, float[] sums) {
        float[] a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3], b0 = b[first], b1 = b[first + 1];
        FloatVector zero = FloatVector.zero(S);
        FloatVector s00 = zero, s01 = zero;
        FloatVector s10 = zero, s11 = zero;
        FloatVector s20 = zero, s21 = zero;
        FloatVector s30 = zero, s31 = zero;
        for (int k = from + part; k <= to - COUNT + part; k += COUNT) {
            FloatVector y0 = fromArray(S, b0, k);
            FloatVector y1 = fromArray(S, b1, k);
            FloatVector x = fromArray(S, a0, k);
            s00 = x.fma(y0, s00);
            s01 = x.fma(y1, s01);
            x = fromArray(S, a1, k);
            s10 = x.fma(y0, s10);
            s11 = x.fma(y1, s11);
            x = fromArray(S, a2, k);
            s20 = x.fma(y0, s20);
            s21 = x.fma(y1, s21);
            x = fromArray(S, a3, k);
            s30 = x.fma(y0, s30);
            s31 = x.fma(y1, s31);
        }
        s00.intoArray(sums, 0 * COUNT + part);
        s01.intoArray(sums, 1 * COUNT + part);
        s10.intoArray(sums, 2 * COUNT + part);
        s11.intoArray(sums, 3 * COUNT + part);
        s20.intoArray(sums, 4 * COUNT + part);
        s21.intoArray(sums, 5 * COUNT + part);
        s30.intoArray(sums, 6 * COUNT + part);
        s31.intoArray(sums, 7 * COUNT + part);
    }

    /** Leaves partial sums of a[i]·b[first + j] in slot 1i + j of {@code sums}. */
    public static void dots4x1(float[][] a, float[][] b, int first, int from, int to, int part, float[] sums) {
        float[] a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3], b0 = b[first];
        FloatVector zero = FloatVector.zero(S);
        FloatVector s00 = zero;
        FloatVector s10 = zero;
        FloatVector s20 = zero;
        FloatVector s30 = zero;
        for (int k = from + part; k <= to - COUNT + part; k += COUNT) {
            FloatVector y0 = fromArray(S, b0, k);
            FloatVector x = fromArray(S, a0, k);
            s00 = x.fma(y0, s00);
            x = fromArray(S, a1, k);
            s10 = x.fma(y0, s10);
            x = fromArray(S, a2, k);
            s20 = x.fma(y0, s20);
            x = fromArray(S, a3, k);
            s30 = x.fma(y0, s30);
        }
        s00.intoArray(sums, 0 * COUNT + part);
        s10.intoArray(sums, 1 * COUNT + part);
        s20.intoArray(sums, 2 * COUNT + part);
        s30.intoArray(sums, 3 * COUNT + part);
    }

    /** Leaves partial sums of a·b in the first slot of {@code sums}. Two sums hide each other's latency. */
    public static void dot(float[] a, float[] b, int from, int to, int part, float[] sums) {
        FloatVector even = FloatVector.zero(S), odd = even;
        int k = from + part;
        for (; k <= to - 2 * COUNT + part; k += 2 * COUNT) {
            even = fromArray(S, a, k).fma(fromArray(S, b, k), even);
            odd = fromArray(S, a, k + COUNT).fma(fromArray(S, b, k + COUNT), odd);
        }
        even.add(odd).intoArray(sums, part);
        if (k <= to - COUNT + part) {
            fromArray(S, a, k).fma(fromArray(S, b, k), fromArray(S, sums, part)).intoArray(sums, part);
        }
    }

    /** Returns a·b from the partial sums in one slot and the cells that whole groups did not cover. */
    public static float finishDot(float[] sums, int slot, float[] a, float[] b, int from, int to) {
        int at = slot * COUNT;
        int rest = (to - from) % COUNT;
        if (rest > 0) {
            for (int part = 0; part < COUNT; part += LANES) {
                fromArray(S, a, to - COUNT + part)
                        .mul(fromArray(S, TAIL, rest + part))
                        .fma(fromArray(S, b, to - COUNT + part), fromArray(S, sums, at + part))
                        .intoArray(sums, at + part);
            }
        }
        float s0 = sums[at], s1 = sums[at + 1], s2 = sums[at + 2], s3 = sums[at + 3];
        for (int n = 4; n < COUNT; n += 4) {
            s0 += sums[at + n];
            s1 += sums[at + n + 1];
            s2 += sums[at + n + 2];
            s3 += sums[at + n + 3];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** Adds Σⱼ weights[i + n][j] rows[j] to out[i + n] for three n, over whole vectors. If j is 0, it overwrites. */
    public static void add3x4(float[][] weights, int i, int j, float[][] rows, float[][] out, int from, int to) {
        float[] r0 = rows[0], r1 = rows[1], r2 = rows[2], r3 = rows[3];
        float[] o0 = out[i], o1 = out[i + 1], o2 = out[i + 2];
        float[] p0 = j == 0 ? ZEROS : o0, p1 = j == 0 ? ZEROS : o1, p2 = j == 0 ? ZEROS : o2;
        int shift = j == 0 ? from : 0;
        FloatVector c00 = FloatVector.broadcast(S, weights[i][j]);
        FloatVector c01 = FloatVector.broadcast(S, weights[i][j + 1]);
        FloatVector c02 = FloatVector.broadcast(S, weights[i][j + 2]);
        FloatVector c03 = FloatVector.broadcast(S, weights[i][j + 3]);
        FloatVector c10 = FloatVector.broadcast(S, weights[i + 1][j]);
        FloatVector c11 = FloatVector.broadcast(S, weights[i + 1][j + 1]);
        FloatVector c12 = FloatVector.broadcast(S, weights[i + 1][j + 2]);
        FloatVector c13 = FloatVector.broadcast(S, weights[i + 1][j + 3]);
        FloatVector c20 = FloatVector.broadcast(S, weights[i + 2][j]);
        FloatVector c21 = FloatVector.broadcast(S, weights[i + 2][j + 1]);
        FloatVector c22 = FloatVector.broadcast(S, weights[i + 2][j + 2]);
        FloatVector c23 = FloatVector.broadcast(S, weights[i + 2][j + 3]);
        for (int k = from; k <= to - LANES; k += LANES) {
            FloatVector x0 = fromArray(S, r0, k);
            FloatVector x1 = fromArray(S, r1, k);
            FloatVector x2 = fromArray(S, r2, k);
            FloatVector x3 = fromArray(S, r3, k);
            x3.fma(c03, x2.fma(c02, x1.fma(c01, x0.fma(c00, fromArray(S, p0, k - shift)))))
                    .intoArray(o0, k);
            x3.fma(c13, x2.fma(c12, x1.fma(c11, x0.fma(c10, fromArray(S, p1, k - shift)))))
                    .intoArray(o1, k);
            x3.fma(c23, x2.fma(c22, x1.fma(c21, x0.fma(c20, fromArray(S, p2, k - shift)))))
                    .intoArray(o2, k);
        }
    }

    /** Adds Σⱼ weights[i + n][j] rows[j] to out[i + n] for two n, over whole vectors. If j is 0, it overwrites. */
    public static void add2x4(float[][] weights, int i, int j, float[][] rows, float[][] out, int from, int to) {
        float[] r0 = rows[0], r1 = rows[1], r2 = rows[2], r3 = rows[3];
        float[] o0 = out[i], o1 = out[i + 1];
        float[] p0 = j == 0 ? ZEROS : o0, p1 = j == 0 ? ZEROS : o1;
        int shift = j == 0 ? from : 0;
        FloatVector c00 = FloatVector.broadcast(S, weights[i][j]);
        FloatVector c01 = FloatVector.broadcast(S, weights[i][j + 1]);
        FloatVector c02 = FloatVector.broadcast(S, weights[i][j + 2]);
        FloatVector c03 = FloatVector.broadcast(S, weights[i][j + 3]);
        FloatVector c10 = FloatVector.broadcast(S, weights[i + 1][j]);
        FloatVector c11 = FloatVector.broadcast(S, weights[i + 1][j + 1]);
        FloatVector c12 = FloatVector.broadcast(S, weights[i + 1][j + 2]);
        FloatVector c13 = FloatVector.broadcast(S, weights[i + 1][j + 3]);
        for (int k = from; k <= to - LANES; k += LANES) {
            FloatVector x0 = fromArray(S, r0, k);
            FloatVector x1 = fromArray(S, r1, k);
            FloatVector x2 = fromArray(S, r2, k);
            FloatVector x3 = fromArray(S, r3, k);
            x3.fma(c03, x2.fma(c02, x1.fma(c01, x0.fma(c00, fromArray(S, p0, k - shift)))))
                    .intoArray(o0, k);
            x3.fma(c13, x2.fma(c12, x1.fma(c11, x0.fma(c10, fromArray(S, p1, k - shift)))))
                    .intoArray(o1, k);
        }
    }

    /** Adds Σⱼ weights[i][j] rows[j] to out[i], over whole vectors. If j is 0, it overwrites. */
    public static void add1x4(float[][] weights, int i, int j, float[][] rows, float[][] out, int from, int to) {
        float[] r0 = rows[0], r1 = rows[1], r2 = rows[2], r3 = rows[3];
        float[] o0 = out[i];
        float[] p0 = j == 0 ? ZEROS : o0;
        int shift = j == 0 ? from : 0;
        FloatVector c00 = FloatVector.broadcast(S, weights[i][j]);
        FloatVector c01 = FloatVector.broadcast(S, weights[i][j + 1]);
        FloatVector c02 = FloatVector.broadcast(S, weights[i][j + 2]);
        FloatVector c03 = FloatVector.broadcast(S, weights[i][j + 3]);
        for (int k = from; k <= to - LANES; k += LANES) {
            FloatVector x0 = fromArray(S, r0, k);
            FloatVector x1 = fromArray(S, r1, k);
            FloatVector x2 = fromArray(S, r2, k);
            FloatVector x3 = fromArray(S, r3, k);
            x3.fma(c03, x2.fma(c02, x1.fma(c01, x0.fma(c00, fromArray(S, p0, k - shift)))))
                    .intoArray(o0, k);
        }
    }
}
