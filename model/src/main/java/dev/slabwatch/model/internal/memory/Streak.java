package dev.slabwatch.model.internal.memory;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.vector.VectorEnvelopes;

/** The last two values of one measure in each series, from which follows how much of the measure has lasted. */
final class Streak {
    private final float[] last;
    private final float[] beforeLast;

    Streak(Ledger ledger, String name) {
        last = ledger.row(name + ".last");
        beforeLast = ledger.row(name + ".beforeLast");
    }

    /**
     * Returns what these values and the two before them have in common: the one nearest to 0 if all three have the same
     * sign, and otherwise 0.
     */
    float[] lasting(float[] values) {
        return common(values, last, beforeLast);
    }

    /** Does the same for these values and the one before them. */
    float[] sharedWithLast(float[] values) {
        return common(values, last, last);
    }

    private static float[] common(float[] values, float[] last, float[] beforeLast) {
        float[] lasting = new float[values.length];
        for (int k = VECTOR ? VectorEnvelopes.lasting(values, last, beforeLast, lasting) : 0; k < lasting.length; k++) {
            float lowest = Math.min(values[k], Math.min(last[k], beforeLast[k]));
            float highest = Math.max(values[k], Math.max(last[k], beforeLast[k]));
            lasting[k] = Math.max(lowest, 0) + Math.min(highest, 0);
        }
        return lasting;
    }

    /** Takes in one slab's values. A series that has none repeats its last one, so that a gap does not end a streak. */
    void learn(float[] values) {
        System.arraycopy(last, 0, beforeLast, 0, last.length);
        Rows.keepWithin(values, last, Float.POSITIVE_INFINITY, last);
    }

    float last(int k) {
        return last[k];
    }

    void restart(int k) {
        last[k] = 0;
        beforeLast[k] = 0;
    }
}
