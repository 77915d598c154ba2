package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.score.Scores;
import java.util.BitSet;

/**
 * What the learner is to do with each cell of a slab. A cell that is in none of these sets is learned in full.
 *
 * @param held the cells at fault. Their levels stand still, and the window takes them as missing.
 * @param ignored the cells that nothing is to see
 * @param accepted the held cells whose present state becomes their new normal
 * @param lasted whether a fault or a run of odd slabs has lasted long enough to be accepted
 */
public record Verbs(BitSet held, BitSet ignored, BitSet accepted, boolean lasted) {
    /**
     * Chooses the verbs. Faults that began at about the same time are accepted together, so that they end as one.
     * If the slab has been odd as a whole for that long, all of its faults are taken to be part of that.
     *
     * @param oddRun the length of the run of odd slabs, with this one
     */
    static Verbs choose(Prediction prediction, Scores scores, long oddRun, int adaptAfter) {
        boolean lasted = oddRun >= adaptAfter;
        for (Fault fault : scores.faults()) {
            lasted |= fault.slabs() >= adaptAfter;
        }
        lasted &= adaptAfter < Integer.MAX_VALUE;
        BitSet held = new BitSet();
        BitSet accepted = new BitSet();
        for (Fault fault : scores.faults()) {
            fault.markCells(prediction.layout().grid(), held);
            boolean ripe = fault.slabs() >= (long) (DecideTuning.ACCEPTED_TOGETHER_SHARE * adaptAfter);
            if (lasted && (ripe || oddRun >= adaptAfter)) {
                fault.markCells(prediction.layout().grid(), accepted);
            }
        }
        return new Verbs(held, prediction.residuals().ignored(), accepted, lasted);
    }

    /** Returns the cells that the window takes as missing. */
    public BitSet withheld() {
        BitSet cells = (BitSet) held.clone();
        cells.or(ignored);
        return cells;
    }
}
