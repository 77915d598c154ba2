package dev.slabwatch.model.internal.vector;

import static jdk.incubator.vector.FloatVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The register tiles of {@code VectorKernels}. Each needs a span of at least {@link #lanes()} cells. The largest take 16
 * registers, which is all that AVX2 has.
 */
public final class VectorTiles {
    private static final VectorSpecies<Float> S = FloatVector.SPECIES_PREFERRED;

    private static final int LANES = S.length();

    /** Zeros then ones. Read at n, it keeps the last n lanes of a vector that overlaps the one before. */
    private static final float[] TAIL = new float[2 * LANES];

    /** Long enough for the processor to fetch ahead, and short enough for sums in single precision. */
    public static final int SPAN = 8192;

    /** What the first tile of a sum adds to, which saves clearing it. */
    private static final float[] ZEROS = new float[SPAN];

    static {
        Arrays.fill(TAIL, LANES, 2 * LANES, 1);
    }

    private VectorTiles() {}

    public static int lanes() {
        return LANES;
    }

    /** Leaves the lanes of a[i]·b[first + j] in slot 3i + j of {@code lanes}. */
    public static void dots4x3(float[][] a, float[][] b, int first, int from, int to, float[] lanes) {
        float[] a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3], b0 = b[first], b1 = b[first + 1], b2 = b[first + 2];
        FloatVector zero = FloatVector.zero(S);
        FloatVector s00 = zero, s01 = zero, s02 = zero;
        FloatVector s10 = zero, s11 = zero, s12 = zero;
        FloatVector s20 = zero, s21 = zero, s22 = zero;
        FloatVector s30 = zero, s31 = zero, s32 = zero;
        for (int k = from; k <= to - LANES; k += LANES) {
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
        s00.intoArray(lanes, 0 * LANES);
        s01.intoArray(lanes, 1 * LANES);
        s02.intoArray(lanes, 2 * LANES);
        s10.intoArray(lanes, 3 * LANES);
        s11.intoArray(lanes, 4 * LANES);
        s12.intoArray(lanes, 5 * LANES);
        s20.intoArray(lanes, 6 * LANES);
        s21.intoArray(lanes, 7 * LANES);
        s22.intoArray(lanes, 8 * LANES);
        s30.intoArray(lanes, 9 * LANES);
        s31.intoArray(lanes, 10 * LANES);
        s32.intoArray(lanes, 11 * LANES);
    }

    /** Leaves the lanes of a[i]·b[first + j] in slot 2i + j of {@code lanes}. */
    public static void dots4x2(float[][] a, float[][] b, int first, int from, int to, float[] lanes) {
        float[] a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3], b0 = b[first], b1 = b[first + 1];
        FloatVector zero = FloatVector.zero(S);
        FloatVector s00 = zero, s01 = zero;
        FloatVector s10 = zero, s11 = zero;
        FloatVector s20 = zero, s21 = zero;
        FloatVector s30 = zero, s31 = zero;
        for (int k = from; k <= to - LANES; k += LANES) {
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
        s00.intoArray(lanes, 0 * LANES);
        s01.intoArray(lanes, 1 * LANES);
        s10.intoArray(lanes, 2 * LANES);
        s11.intoArray(lanes, 3 * LANES);
        s20.intoArray(lanes, 4 * LANES);
        s21.intoArray(lanes, 5 * LANES);
        s30.intoArray(lanes, 6 * LANES);
        s31.intoArray(lanes, 7 * LANES);
    }

    /** Leaves the lanes of a[i]·b[first + j] in slot 1i + j of {@code lanes}. */
    public static void dots4x1(float[][] a, float[][] b, int first, int from, int to, float[] lanes) {
        float[] a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3], b0 = b[first];
        FloatVector zero = FloatVector.zero(S);
        FloatVector s00 = zero;
        FloatVector s10 = zero;
        FloatVector s20 = zero;
        FloatVector s30 = zero;
        for (int k = from; k <= to - LANES; k += LANES) {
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
        s00.intoArray(lanes, 0 * LANES);
        s10.intoArray(lanes, 1 * LANES);
        s20.intoArray(lanes, 2 * LANES);
        s30.intoArray(lanes, 3 * LANES);
    }

    /** Leaves the lanes of a·b in the first slot of {@code lanes}. Two sums hide each other's latency. */
    public static void dot(float[] a, float[] b, int from, int to, float[] lanes) {
        FloatVector even = FloatVector.zero(S), odd = even;
        int k = from;
        for (; k <= to - 2 * LANES; k += 2 * LANES) {
            even = fromArray(S, a, k).fma(fromArray(S, b, k), even);
            odd = fromArray(S, a, k + LANES).fma(fromArray(S, b, k + LANES), odd);
        }
        even.add(odd).intoArray(lanes, 0);
        if (k <= to - LANES) {
            fromArray(S, a, k).fma(fromArray(S, b, k), fromArray(S, lanes, 0)).intoArray(lanes, 0);
        }
    }

    /** Returns a·b from the lanes in one slot and the cells that whole vectors did not cover. */
    public static float finishDot(float[] lanes, int slot, float[] a, float[] b, int from, int to) {
        int at = slot * LANES;
        int rest = (to - from) % LANES;
        if (rest > 0) {
            fromArray(S, a, to - LANES)
                    .mul(fromArray(S, TAIL, rest))
                    .fma(fromArray(S, b, to - LANES), fromArray(S, lanes, at))
                    .intoArray(lanes, at);
        }
        float s0 = lanes[at], s1 = lanes[at + 1], s2 = lanes[at + 2], s3 = lanes[at + 3];
        for (int lane = 4; lane < LANES; lane += 4) {
            s0 += lanes[at + lane];
            s1 += lanes[at + lane + 1];
            s2 += lanes[at + lane + 2];
            s3 += lanes[at + lane + 3];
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
