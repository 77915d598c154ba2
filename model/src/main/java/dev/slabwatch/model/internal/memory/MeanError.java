package dev.slabwatch.model.internal.memory;

import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.Arrays;

/** The running mean of one view's errors, with its envelope. It shows a fault that is small but lasts. */
final class MeanError {
    private static final float RATE = 1 / MemoryTuning.MEAN_SLABS;

    private final float[] mean;

    /** The z of each series' last error if that slab was odd, and otherwise 0. */
    private final float[] lastZ;

    private final Envelope envelope;

    MeanError(Ledger ledger, String name) {
        mean = ledger.row(name);

        lastZ = ledger.row(name + ".lastZ");
        envelope = ledger.envelope(name);
    }

    /**
     * Returns the means with one more slab in them, given its errors and their z. An error counts only up to a certain
     * z. A series starts again from 0 if it is in {@code restarted}, or if it has just come back from a gross error in
     * an odd slab, so that an alert does not outlast its cause.
     */
    float[] with(float[] errors, float[] z, int[] restarted) {
        float[] next = Rows.sum(1 - RATE, mean, RATE, errors);
        for (int k : Rows.beyond(z, Sigmas.WILD)) {
            next[k] = (1 - RATE) * mean[k] + RATE * errors[k] * Sigmas.WILD / Math.abs(z[k]);
        }

        for (int k : Rows.beyond(lastZ, Sigmas.GROSS)) {
            float over = MemoryTuning.BAND_SHARE * Math.min(Math.abs(lastZ[k]), 2 * Sigmas.GROSS);
            next[k] *= Math.abs(z[k]) < over ? 0 : 1;
        }
        for (int k : restarted) {
            next[k] *= 0;
        }
        return next;
    }

    Envelope envelope() {
        return envelope;
    }

    /** Takes in a slab's means and the z of its errors. The envelope sees the means that the lesson shows it. */
    void learn(float[] means, float[] z, Lesson lesson) {
        if (lesson.oddRun() > 0) {
            Rows.keepWithin(z, lastZ, Float.POSITIVE_INFINITY, lastZ);
        } else {
            Arrays.fill(lastZ, 0);
        }
        envelope.observe(lesson.shown(means));
        if (!lesson.isBlip()) {
            Rows.keepWithin(means, mean, Float.POSITIVE_INFINITY, mean);
        }
    }

    void restart(int k) {
        mean[k] = 0;
    }
}
