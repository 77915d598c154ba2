package dev.slabwatch.model.internal.vector;

import static dev.slabwatch.model.internal.vector.Floats.LANES;
import static dev.slabwatch.model.internal.vector.Floats.S;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.B2I;
import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LT;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The twins of the loops in the packages {@code baseline}, {@code predict} and {@code learn}. Each does the whole
 * vectors and returns the first cell left undone; the loop that it is named after is the definition, and finishes the
 * rest.
 */
public final class VectorCells {
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Integer> INTS = S.withLanes(int.class);

    private static final VectorSpecies<Byte> BYTES = LANES >= 16 ? ByteVector.SPECIES_128 : ByteVector.SPECIES_64;

    private VectorCells() {}

    /** {@code Lighting.removeFrom}. It does whole tiles only, and a tile is as long as the slopes. */
    public static int relight(
            float[] deviations,
            float[] usual,
            float[] slopes,
            float[] intercepts,
            float ceiling,
            float saturated,
            float black) {
        int end = deviations.length - deviations.length % slopes.length;
        for (int tile = 0; tile < end; tile += slopes.length) {
            for (int n = 0; n < slopes.length; n += LANES) {
                FloatVector brightness = fromArray(S, usual, tile + n);
                FloatVector line = brightness.mul(fromArray(S, slopes, n)).add(fromArray(S, intercepts, n));
                FloatVector room = brightness.neg().add(ceiling);
                FloatVector left = fromArray(S, deviations, tile + n).sub(line.blend(room, room.lt(line)));
                left.blend(
                                0f,
                                brightness
                                        .compare(VectorOperators.GT, saturated)
                                        .and(left.compare(VectorOperators.GT, 0f))
                                        .or(brightness.lt(black).and(left.lt(0f))))
                        .intoArray(deviations, tile + n);
            }
        }
        return end;
    }

    /**
     * {@code Baseline.deviations}, for bytes. The narrowest byte vector has 64 bits, so it takes float vectors of 256.
     */
    public static int ofBytes(byte[] values, float gain, float[] offsets, float[] out) {
        int end = LANES == BYTES.length() ? out.length & -LANES : 0;
        for (int k = 0; k < end; k += LANES) {
            IntVector whole = (IntVector) ByteVector.fromArray(BYTES, values, k).convertShape(B2I, INTS, 0);
            FloatVector x = (FloatVector) whole.and(0xff).convert(I2F, 0);
            x.mul(gain).sub(fromArray(S, offsets, k)).intoArray(out, k);
        }
        return end;
    }

    /** {@code Baseline.deviations}, with no transform. */
    public static int ofValues(double[] values, double[] centre, double gain, float limit, float[] out) {
        int end = halves(out.length);
        for (int k = 0; k < end; k += DOUBLES.length()) {
            DoubleVector exact =
                    DoubleVector.fromArray(DOUBLES, values, k).sub(DoubleVector.fromArray(DOUBLES, centre, k));
            FloatVector x = (FloatVector) exact.mul(gain).convert(D2F, 0);
            x.blend(limit, x.compare(GT, limit))
                    .blend(-limit, x.compare(LT, -limit))
                    .intoArray(out, k);
        }
        return end;
    }

    /** {@code Baseline.deviations}, with the square root of {@code Scale.apply}. */
    public static int ofRoots(double[] values, double offset, double[] centre, double gain, float limit, float[] out) {
        int end = halves(out.length);
        double rootOffset = Math.sqrt(offset);
        for (int k = 0; k < end; k += DOUBLES.length()) {
            DoubleVector value = DoubleVector.fromArray(DOUBLES, values, k);
            DoubleVector root = value.abs().add(offset).sqrt().sub(rootOffset);
            DoubleVector exact =
                    root.blend(root.neg(), value.compare(LT, 0.0)).sub(DoubleVector.fromArray(DOUBLES, centre, k));
            FloatVector x = (FloatVector) exact.mul(gain).convert(D2F, 0);
            x.blend(limit, x.compare(GT, limit))
                    .blend(-limit, x.compare(LT, -limit))
                    .intoArray(out, k);
        }
        return end;
    }

    /** {@code WindowMatrix.winsorise}. */
    public static int winsorise(
            float[] row, float[] predicted, float[] sigma, float clip, float kept, float[] squares) {
        int end = row.length & -LANES;
        FloatVector zero = FloatVector.zero(S);
        for (int k = 0; k < end; k += LANES) {
            FloatVector fit = fromArray(S, predicted, k);
            FloatVector limit = fromArray(S, sigma, k).mul(clip);
            FloatVector residual = fromArray(S, row, k).sub(fit);
            FloatVector size = residual.abs();
            FloatVector edge = limit.mul(kept);
            FloatVector outside =
                    zero.blend(edge, residual.compare(GT, 0f)).blend(edge.neg(), residual.compare(LT, 0f));
            VectorMask<Float> within = size.compare(LE, limit);
            outside.blend(residual, within).add(fit).intoArray(row, k);
            FloatVector clipped = zero.blend(limit, size.compare(GT, limit)).blend(size, within);
            clipped.mul(clipped).add(fromArray(S, squares, k)).intoArray(squares, k);
        }
        return end;
    }

    /** {@code ErrorHistory.follow}. */
    public static int follow(float[] variance, float[] errors, float[] sigma, float clip, float[] z, float[] seen) {
        int end = variance.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector size = fromArray(S, errors, k).abs();
            FloatVector limit = fromArray(S, sigma, k).mul(clip);
            FloatVector judged = fromArray(S, z, k);
            size = size.blend(limit, limit.lt(size));
            FloatVector old = fromArray(S, variance, k);
            FloatVector next =
                    size.mul(size).sub(old).div(fromArray(S, seen, k)).add(old);
            old.blend(next, size.compare(EQ, size).and(judged.compare(EQ, judged)))
                    .intoArray(variance, k);
        }
        return end;
    }

    /** {@code ErrorHistory.followDrift}. */
    public static int followDrift(
            float[] errors, float[] sigma, float rate, float[] drift, float[] scaledErrors, float[] scaledDrift) {
        int end = drift.length & -LANES;
        FloatVector zero = FloatVector.zero(S);
        for (int k = 0; k < end; k += LANES) {
            FloatVector error = fromArray(S, errors, k);
            FloatVector old = fromArray(S, drift, k);
            VectorMask<Float> judged = error.compare(EQ, error);
            zero.blend(error.div(fromArray(S, sigma, k)), judged).intoArray(scaledErrors, k);
            zero.blend(old.div(fromArray(S, sigma, k)), judged).intoArray(scaledDrift, k);
            old.blend(error.sub(old).mul(rate).add(old), judged).intoArray(drift, k);
        }
        return end;
    }

    /** {@code CellPredictor.toDeviance}. */
    public static int toDeviance(float[] innovations, float[] roots, float offset) {
        int end = roots.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector root = fromArray(S, roots, k);
            FloatVector above = root.blend(0f, root.lt(0f));
            FloatVector error = fromArray(S, innovations, k).add(root.sub(above));
            FloatVector q = error.div(above.add(offset).mul(2f).add(error.blend(root.neg(), error.lt(root.neg()))));
            q = q.blend(1f, q.compare(GT, 1f)).blend(-1f, q.lt(-1f));
            q.mul(0.08f).add(0.12f).mul(q).add(0.333f).mul(q).add(1f).mul(error).intoArray(innovations, k);
        }
        return end;
    }

    /** {@code RobustRegression.leaveOut}. */
    public static int leaveOut(float[] kept, float[] shares, float[] fitted) {
        int end = kept.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector fit = fromArray(S, fitted, k);
            fit.sub(fromArray(S, kept, k).sub(fit).mul(fromArray(S, shares, k))).intoArray(fitted, k);
        }
        return end;
    }

    /** A vector of doubles fills half a vector of floats. The other half is stored too, and overwritten by the next. */
    private static int halves(int length) {
        return Math.max(0, (length & -DOUBLES.length()) - DOUBLES.length());
    }
}
