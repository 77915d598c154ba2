package dev.slabwatch.model.internal.kernels;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The register tiles of {@link Kernels} in the Vector API. Each needs a span of at least {@link #lanes()} cells.
 *
 * <p>Lanes are added in a fixed order and never by {@code reduceLanes}, whose order changes when the JIT compiles it: a
 * restored detector must repeat an unbroken one bit for bit. Tiles are written out in full because vectors stay in
 * registers only while they are local variables.
 */
final class VectorTiles {
    private static final VectorSpecies<Float> S = FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Float> QUAD = FloatVector.SPECIES_128;
    private static final int LANES = S.length();
    private static final VectorSpecies<Integer> INTS = S.withLanes(int.class);
    private static final VectorSpecies<Byte> BYTES = LANES >= 16 ? ByteVector.SPECIES_128 : ByteVector.SPECIES_64;

    /** Zeros then ones. Read at n, it keeps the last n lanes of a vector that overlaps the one before. */
    private static final float[] TAIL = new float[2 * LANES];

    static {
        Arrays.fill(TAIL, LANES, 2 * LANES, 1);
    }

    private VectorTiles() {}

    static int lanes() {
        return LANES;
    }

    /** Leaves the lanes of a[i]·b[j] in slot 4i + j of {@code lanes}. */
    static void dots4x4(float[][] a, float[][] b, int from, int to, float[] lanes) {
        float[] a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3], b0 = b[0], b1 = b[1], b2 = b[2], b3 = b[3];
        FloatVector zero = FloatVector.zero(S);
        FloatVector s00 = zero, s01 = zero, s02 = zero, s03 = zero;
        FloatVector s10 = zero, s11 = zero, s12 = zero, s13 = zero;
        FloatVector s20 = zero, s21 = zero, s22 = zero, s23 = zero;
        FloatVector s30 = zero, s31 = zero, s32 = zero, s33 = zero;
        for (int k = from; k <= to - LANES; k += LANES) {
            FloatVector y0 = FloatVector.fromArray(S, b0, k);
            FloatVector y1 = FloatVector.fromArray(S, b1, k);
            FloatVector y2 = FloatVector.fromArray(S, b2, k);
            FloatVector y3 = FloatVector.fromArray(S, b3, k);
            FloatVector x = FloatVector.fromArray(S, a0, k);
            s00 = x.fma(y0, s00);
            s01 = x.fma(y1, s01);
            s02 = x.fma(y2, s02);
            s03 = x.fma(y3, s03);
            x = FloatVector.fromArray(S, a1, k);
            s10 = x.fma(y0, s10);
            s11 = x.fma(y1, s11);
            s12 = x.fma(y2, s12);
            s13 = x.fma(y3, s13);
            x = FloatVector.fromArray(S, a2, k);
            s20 = x.fma(y0, s20);
            s21 = x.fma(y1, s21);
            s22 = x.fma(y2, s22);
            s23 = x.fma(y3, s23);
            x = FloatVector.fromArray(S, a3, k);
            s30 = x.fma(y0, s30);
            s31 = x.fma(y1, s31);
            s32 = x.fma(y2, s32);
            s33 = x.fma(y3, s33);
        }
        s00.intoArray(lanes, 0 * LANES);
        s01.intoArray(lanes, 1 * LANES);
        s02.intoArray(lanes, 2 * LANES);
        s03.intoArray(lanes, 3 * LANES);
        s10.intoArray(lanes, 4 * LANES);
        s11.intoArray(lanes, 5 * LANES);
        s12.intoArray(lanes, 6 * LANES);
        s13.intoArray(lanes, 7 * LANES);
        s20.intoArray(lanes, 8 * LANES);
        s21.intoArray(lanes, 9 * LANES);
        s22.intoArray(lanes, 10 * LANES);
        s23.intoArray(lanes, 11 * LANES);
        s30.intoArray(lanes, 12 * LANES);
        s31.intoArray(lanes, 13 * LANES);
        s32.intoArray(lanes, 14 * LANES);
        s33.intoArray(lanes, 15 * LANES);
    }

    /** Leaves the lanes of a[i]·b in slot i of {@code lanes}. */
    static void dots4x1(float[][] a, float[] b, int from, int to, float[] lanes) {
        float[] a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3];
        FloatVector s0 = FloatVector.zero(S), s1 = s0, s2 = s0, s3 = s0;
        for (int k = from; k <= to - LANES; k += LANES) {
            FloatVector y = FloatVector.fromArray(S, b, k);
            s0 = FloatVector.fromArray(S, a0, k).fma(y, s0);
            s1 = FloatVector.fromArray(S, a1, k).fma(y, s1);
            s2 = FloatVector.fromArray(S, a2, k).fma(y, s2);
            s3 = FloatVector.fromArray(S, a3, k).fma(y, s3);
        }
        s0.intoArray(lanes, 0 * LANES);
        s1.intoArray(lanes, 1 * LANES);
        s2.intoArray(lanes, 2 * LANES);
        s3.intoArray(lanes, 3 * LANES);
    }

    /** Returns a·b from the lanes in one slot and the cells that whole vectors did not cover. */
    static float finishDot(float[] lanes, int slot, float[] a, float[] b, int from, int to) {
        int at = slot * LANES;
        int rest = (to - from) % LANES;
        if (rest > 0) {
            FloatVector.fromArray(S, a, to - LANES)
                    .mul(FloatVector.fromArray(S, TAIL, rest))
                    .fma(FloatVector.fromArray(S, b, to - LANES), FloatVector.fromArray(S, lanes, at))
                    .intoArray(lanes, at);
        }
        FloatVector quad = FloatVector.fromArray(QUAD, lanes, at);
        for (int lane = 4; lane < LANES; lane += 4) {
            quad = quad.add(FloatVector.fromArray(QUAD, lanes, at + lane));
        }
        quad.intoArray(lanes, at);
        return (lanes[at] + lanes[at + 1]) + (lanes[at + 2] + lanes[at + 3]);
    }

    /** Adds Σⱼ c[4i + j] rows[j] to out[i] over whole vectors, and returns the first cell left undone. */
    static int add4x4(float[] c, float[][] rows, float[][] out, int from, int to) {
        float[] r0 = rows[0], r1 = rows[1], r2 = rows[2], r3 = rows[3];
        float[] o0 = out[0], o1 = out[1], o2 = out[2], o3 = out[3];
        FloatVector c00 = FloatVector.broadcast(S, c[0]);
        FloatVector c01 = FloatVector.broadcast(S, c[1]);
        FloatVector c02 = FloatVector.broadcast(S, c[2]);
        FloatVector c03 = FloatVector.broadcast(S, c[3]);
        FloatVector c10 = FloatVector.broadcast(S, c[4]);
        FloatVector c11 = FloatVector.broadcast(S, c[5]);
        FloatVector c12 = FloatVector.broadcast(S, c[6]);
        FloatVector c13 = FloatVector.broadcast(S, c[7]);
        FloatVector c20 = FloatVector.broadcast(S, c[8]);
        FloatVector c21 = FloatVector.broadcast(S, c[9]);
        FloatVector c22 = FloatVector.broadcast(S, c[10]);
        FloatVector c23 = FloatVector.broadcast(S, c[11]);
        FloatVector c30 = FloatVector.broadcast(S, c[12]);
        FloatVector c31 = FloatVector.broadcast(S, c[13]);
        FloatVector c32 = FloatVector.broadcast(S, c[14]);
        FloatVector c33 = FloatVector.broadcast(S, c[15]);
        int k = from;
        for (; k <= to - LANES; k += LANES) {
            FloatVector x0 = FloatVector.fromArray(S, r0, k);
            FloatVector x1 = FloatVector.fromArray(S, r1, k);
            FloatVector x2 = FloatVector.fromArray(S, r2, k);
            FloatVector x3 = FloatVector.fromArray(S, r3, k);
            x3.fma(c03, x2.fma(c02, x1.fma(c01, x0.fma(c00, FloatVector.fromArray(S, o0, k)))))
                    .intoArray(o0, k);
            x3.fma(c13, x2.fma(c12, x1.fma(c11, x0.fma(c10, FloatVector.fromArray(S, o1, k)))))
                    .intoArray(o1, k);
            x3.fma(c23, x2.fma(c22, x1.fma(c21, x0.fma(c20, FloatVector.fromArray(S, o2, k)))))
                    .intoArray(o2, k);
            x3.fma(c33, x2.fma(c32, x1.fma(c31, x0.fma(c30, FloatVector.fromArray(S, o3, k)))))
                    .intoArray(o3, k);
        }
        return k;
    }

    /** Adds Σⱼ c[at + j] rows[j] to out over whole vectors, and returns the first cell left undone. */
    static int add1x4(float[] c, int at, float[][] rows, float[] out, int from, int to) {
        float[] r0 = rows[0], r1 = rows[1], r2 = rows[2], r3 = rows[3];
        FloatVector c0 = FloatVector.broadcast(S, c[at]);
        FloatVector c1 = FloatVector.broadcast(S, c[at + 1]);
        FloatVector c2 = FloatVector.broadcast(S, c[at + 2]);
        FloatVector c3 = FloatVector.broadcast(S, c[at + 3]);
        int k = from;
        for (; k <= to - LANES; k += LANES) {
            FloatVector sum = FloatVector.fromArray(S, out, k);
            sum = FloatVector.fromArray(S, r0, k).fma(c0, sum);
            sum = FloatVector.fromArray(S, r1, k).fma(c1, sum);
            sum = FloatVector.fromArray(S, r2, k).fma(c2, sum);
            sum = FloatVector.fromArray(S, r3, k).fma(c3, sum);
            sum.intoArray(out, k);
        }
        return k;
    }

    /** Does {@link Kernels#keepWithin} over whole vectors, and returns the first cell left undone. */
    static int keepWithin(float[] data, float[] fitted, float limit, float[] kept) {
        int k = 0;
        for (; k <= data.length - LANES; k += LANES) {
            FloatVector x = FloatVector.fromArray(S, data, k);
            FloatVector low = FloatVector.fromArray(S, fitted, k);
            low.blend(x, x.sub(low).abs().compare(VectorOperators.LE, limit)).intoArray(kept, k);
        }
        return k;
    }

    /** Does {@link Kernels#unpack} over whole vectors, and returns the first cell left undone. */
    static int unpack(byte[] values, float gain, float[] offsets, float[] out) {
        int k = 0;
        // The narrowest byte vector is 64 bits, which fills a float vector of 256.
        for (; LANES == BYTES.length() && k <= values.length - LANES; k += LANES) {
            IntVector whole =
                    (IntVector) ByteVector.fromArray(BYTES, values, k).convertShape(VectorOperators.B2I, INTS, 0);
            FloatVector x = (FloatVector) whole.and(0xff).convert(VectorOperators.I2F, 0);
            x.mul(gain).sub(FloatVector.fromArray(S, offsets, k)).intoArray(out, k);
        }
        return k;
    }

    /**
     * Does {@link Kernels#squares} over whole vectors, with the lanes of its sums left in the first three slots of
     * {@code lanes} and of its extremes in the next two. Returns the first cell left undone.
     */
    static int squares(float[] z, int from, float clip, float[] up, float[] down, float[] lanes) {
        FloatVector zero = FloatVector.zero(S);
        FloatVector rises = zero, drops = zero, clipped = zero, highest = zero, lowest = zero;
        int k = 0;
        for (; k <= up.length - LANES; k += LANES) {
            FloatVector x = FloatVector.fromArray(S, z, from + k);
            FloatVector square = x.mul(x);
            FloatVector rise = zero.blend(square, x.compare(VectorOperators.GT, 0));
            FloatVector drop = square.sub(rise);
            rise.add(FloatVector.fromArray(S, up, k)).intoArray(up, k);
            drop.add(FloatVector.fromArray(S, down, k)).intoArray(down, k);
            rises = rises.add(rise);
            drops = drops.add(drop);
            clipped = clipped.add(square.blend(clip, square.compare(VectorOperators.GT, clip)));
            highest = highest.blend(rise, rise.compare(VectorOperators.GT, highest));
            lowest = lowest.blend(drop, drop.compare(VectorOperators.GT, lowest));
        }
        rises.intoArray(lanes, 0);
        drops.intoArray(lanes, LANES);
        clipped.intoArray(lanes, 2 * LANES);
        highest.intoArray(lanes, 3 * LANES);
        lowest.intoArray(lanes, 4 * LANES);
        return k;
    }

    /** Leaves in {@code lanes} the sum of the row's whole vectors times 0, which is NaN if a cell is. Returns the first cell left. */
    static int zeroSum(float[] row, float[] lanes) {
        FloatVector zero = FloatVector.zero(S);
        FloatVector even = zero, odd = zero;
        int k = 0;
        for (; k <= row.length - 2 * LANES; k += 2 * LANES) {
            even = even.add(FloatVector.fromArray(S, row, k).mul(zero));
            odd = odd.add(FloatVector.fromArray(S, row, k + LANES).mul(zero));
        }
        even.add(odd).intoArray(lanes, 0);
        return k;
    }
}
