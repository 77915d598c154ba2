package dev.slabwatch.model.internal.memory;

import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.kernels.Rows;

/**
 * The extra room of cells that have been accepted as noisier than their envelopes say. Such a cell's errors are divided
 * by a factor, which shrinks again as soon as they do.
 */
final class Slack {
    /** Each cell's factor, less 1. */
    private final float[] extra;

    Slack(Ledger ledger) {
        extra = ledger.row("slack");
    }

    /** Returns the cells that have slack. */
    int[] cells() {
        return Rows.beyond(extra, 0);
    }

    float factor(int k) {
        return 1 + extra[k];
    }

    void set(int k, float factor) {
        extra[k] = factor - 1;
    }

    /** Multiplies each cell of the row by its factor. */
    void widen(float[] row) {
        Rows.addProduct(row, row, extra);
    }

    /**
     * Moves cell k's factor towards the one under which its errors are of their usual size.
     *
     * @param size the size of its latest error under the present factor, in standard deviations, or NaN for none
     */
    void tighten(int k, float size) {
        if (!Float.isNaN(size)) {
            float change = (Math.min(size, Sigmas.CLIP) - MemoryTuning.SLACK_SIZE) / MemoryTuning.SLACK_SLABS;
            float next = factor(k) * (1 + change) - 1;
            extra[k] = next < MemoryTuning.LEAST_SLACK ? 0 : next;
        }
    }
}
