package dev.slabwatch.model.internal.vector;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.GT;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The twins of the loops that the long memory runs for every slab. Each does the whole vectors, and returns the first
 * cell left undone.
 */
public final class VectorHabits {
    private static final VectorSpecies<Float> S = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = S.length();

    private VectorHabits() {}

    /** The constants of {@code Habit.standardise}. */
    public record Tuning(float doubt, float leastShare, float fade, float limit) {}

    /** {@code Habit.standardise}. */
    public static int standardise(
            float[] errors,
            float[] up,
            float[] down,
            float[] sigma,
            float[] seen,
            float[] floors,
            Tuning tuning,
            float[] z) {
        int end = z.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            FloatVector error = fromArray(S, errors, k);
            FloatVector own = fromArray(S, down, k).blend(fromArray(S, up, k), error.compare(GT, 0f));
            FloatVector measured = fromArray(S, sigma, k);
            FloatVector share = fromArray(S, seen, k)
                    .mul(-tuning.fade())
                    .add(1 + tuning.leastShare())
                    .min(1f)
                    .max(tuning.leastShare());
            FloatVector scale = own.max(measured.min(own.mul(tuning.doubt())))
                    .max(fromArray(S, floors, k).max(share.mul(measured)));
            error.div(scale).min(tuning.limit()).max(-tuning.limit()).intoArray(z, k);
        }
        return end;
    }

    /** {@code Rows.roots}. */
    public static int roots(float[] squares, float share, float[] floors, float[] out) {
        int end = out.length & -LANES;
        for (int k = 0; k < end; k += LANES) {
            fromArray(S, squares, k)
                    .sqrt()
                    .max(fromArray(S, floors, k).mul(share))
                    .intoArray(out, k);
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
