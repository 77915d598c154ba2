package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.score.Scores;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * What the learner is to do with each cell of a slab. A cell that is in none of these sets is learned in full.
 *
 * @param held the cells at fault. Their levels stand still, and the window takes them as missing.
 * @param ignored the cells that nothing is to see
 * @param accepted the held cells whose present state becomes their new normal
 * @param lasted whether a fault or a run of odd slabs has lasted long enough to be accepted
 * @param relearned the cells that the user wants accepted if they have moved, whether or not they are at fault
 */
public record Verbs(BitSet held, BitSet ignored, BitSet accepted, boolean lasted, BitSet relearned) {
    Verbs(BitSet held, BitSet ignored, BitSet accepted, boolean lasted) {
        this(held, ignored, accepted, lasted, new BitSet());
    }

    /**
     * Chooses the verbs. Faults that began at about the same time are accepted together, so that they end as one.
     * If the slab has been odd as a whole for that long, all of its faults are taken to be part of that.
     *
     * @param oddRun the length of the run of odd slabs, with this one
     * @param adaptAfter the stream's, which is {@link Integer#MAX_VALUE} for never
     * @param ownAdaptAfter gives that of a fault's place
     */
    static Verbs choose(
            Prediction prediction, Scores scores, long oddRun, int adaptAfter, ToIntFunction<Fault> ownAdaptAfter) {
        boolean runLasted = oddRun >= adaptAfter && adaptAfter < Integer.MAX_VALUE;
        boolean lasted = runLasted;
        BitSet held = new BitSet();
        BitSet ripe = new BitSet();
        for (Fault fault : scores.faults()) {
            fault.markCells(prediction.layout().grid(), held);
            int own = ownAdaptAfter.applyAsInt(fault);
            if (own < Integer.MAX_VALUE) {
                lasted |= fault.slabs() >= own;
                if (fault.slabs() >= (long) (DecideTuning.ACCEPTED_TOGETHER_SHARE * own)
                        || (runLasted && oddRun >= own)) {
                    fault.markCells(prediction.layout().grid(), ripe);
                }
            }
        }
        BitSet ignored = (BitSet) prediction.residuals().ignored().clone();
        ignored.or(prediction.residuals().unseen());
        return new Verbs(held, ignored, lasted ? ripe : new BitSet(), lasted);
    }

    /** Returns the verbs that end the relearning of these cells, given the faults that they have when they are seen. */
    public Verbs relearning(BitSet cells, List<Fault> faults, Grid grid) {
        BitSet atFault = new BitSet();
        faults.forEach(fault -> fault.markCells(grid, atFault));
        atFault.and(cells);
        atFault.or(accepted);
        BitSet others = (BitSet) ignored.clone();
        others.andNot(cells);
        return new Verbs(held, others, atFault, true, cells);
    }

    /** Returns the cells that the window takes as missing. */
    public BitSet withheld() {
        BitSet cells = (BitSet) held.clone();
        cells.or(ignored);
        return cells;
    }
}
