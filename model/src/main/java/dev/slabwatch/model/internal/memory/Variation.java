package dev.slabwatch.model.internal.memory;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.predict.PredictTuning;
import dev.slabwatch.model.internal.vector.VectorMeans;
import java.util.BitSet;

/**
 * How much each cell changes from one slab to the next, in the long run and of late. It needs no model, so it shows
 * what a model would follow and excuse: a jump that the cycle has learned, or variation that dies away.
 */
public final class Variation {

    /** A change counts as at most this many usual ones, so that peaks hardly raise the figure that they are found by. */
    private static final float MOST_USUALS = 4;

    /** A calm spell is over once the recent change is back at this share of the usual one. */
    private static final float LIVELY_SHARE = 0.7f;

    /** Each cell's last position, or NaN after a gap. It is not known while {@code usual} is 0. */
    private final float[] last;

    private final float[] usual;
    private final float[] recent;

    /** The greatest {@link #calm} of the present spell, and that of the earlier spells, which slowly fades. */
    private final float[] spell;

    private final float[] calmest;

    Variation(Ledger ledger) {
        last = ledger.row("variation.last");
        usual = ledger.row("variation.usual");
        recent = ledger.row("variation.recent");
        spell = ledger.row("variation.spell");
        calmest = ledger.row("variation.calmest");
    }

    /** Returns how many times smaller cell k's recent changes are than its usual ones. Exact repeats do not count. */
    public float calm(int k) {
        return usual[k] / recent[k];
    }

    /** Returns the cells whose {@link #calm} is above this. */
    public int[] calmerThan(float least) {
        return Rows.beyond(usual, recent, least);
    }

    /** Returns the greatest calm that cell k has come back from. */
    public float calmest(int k) {
        return calmest[k];
    }

    float[] usual() {
        return usual;
    }

    /**
     * Returns each cell's change since the last slab, or NaN if either value is missing. That of a cell in a run of
     * repeats is exactly 0, although rounding moves its position when a cycle is taken out and put back.
     */
    float[] changes(float[] positions, float[] runs) {
        float[] changes = new float[last.length];
        for (int k = VECTOR ? VectorMeans.changes(positions, last, runs, changes) : 0; k < changes.length; k++) {
            changes[k] = (positions[k] - last[k]) * (runs[k] > 0 ? 0 : 1);
        }
        return changes;
    }

    /**
     * Takes in a slab.
     *
     * @param changes its {@link #changes}
     * @param learned the same, with NaN for the cells that are held
     * @param sigma each cell's noise, from which a cell that is new starts
     * @param slabs the number of slabs that the stream's memory spans
     */
    void learn(float[] positions, float[] changes, float[] learned, float[] sigma, long slabs) {
        BitSet unknown = new BitSet();
        for (int k = 0; k < usual.length; k++) {
            if (usual[k] == 0) {
                unknown.set(k);
                usual[k] = recent[k] = sigma[k] > 0 && !Float.isNaN(positions[k]) ? sigma[k] : 0;
            }
        }
        float[] counted = Rows.without(learned, unknown);
        followChanges(
                Rows.without(changes, unknown),
                counted,
                sigma,
                1 / Math.min(PredictTuning.ERROR_MEMORY_SLABS, slabs + MemoryTuning.MEAN_SLABS));
        followSpells(counted);
        System.arraycopy(positions, 0, last, 0, last.length);
    }

    private void followChanges(float[] changes, float[] learned, float[] sigma, float rate) {
        int done = VECTOR
                ? VectorMeans.followChanges(
                        changes, learned, sigma, MOST_USUALS, 1 / MemoryTuning.MEAN_SLABS, rate, recent, usual)
                : 0;
        for (int k = done; k < usual.length; k++) {
            float size = Math.min(Math.abs(changes[k]), Math.max(MOST_USUALS * usual[k], sigma[k]));
            recent[k] += size > 0 ? (size - recent[k]) * (1 / MemoryTuning.MEAN_SLABS) : 0;
            usual[k] += Float.isNaN(learned[k]) ? 0 : (size - usual[k]) * rate;
        }
    }

    private void followSpells(float[] learned) {
        float kept = 1 - 1f / MemoryTuning.LONG_MEMORY_SLABS;
        int done = VECTOR ? VectorMeans.followSpells(learned, recent, usual, LIVELY_SHARE, kept, spell, calmest) : 0;
        for (int k = done; k < usual.length; k++) {
            if (!Float.isNaN(learned[k])) {
                boolean over = recent[k] > LIVELY_SHARE * usual[k];
                calmest[k] = Math.max(kept * calmest[k], over ? spell[k] : 0);
                spell[k] = over ? 0 : Math.max(spell[k], calm(k));
            }
        }
    }

    /** Makes it normal for cell k to be as calm as it is. */
    void accept(int k) {
        usual[k] = Math.min(usual[k], recent[k]);
        last[k] = Float.NaN;
    }
}
