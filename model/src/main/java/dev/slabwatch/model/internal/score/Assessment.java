package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Unseen;
import java.util.BitSet;
import java.util.List;

/** A slab's prediction and its scores, as they are without the {@code unseen} cells. */
public record Assessment(Prediction prediction, Scores scores, Unseen unseen) {
    /** Scores a prediction. A cell or row with an unseen value has no fault, and a slab with nothing else is ordinary. */
    public static Assessment of(Prediction prediction, Scorer scorer, Unseen unseen) {
        Scores scores = scorer.score(prediction);
        BitSet cells = prediction.residuals().unseen();
        Grid grid = prediction.layout().grid();
        if (unseen.isAll()
                || (cells.cardinality() == grid.size() && prediction.offGrid().count() == 0)) {
            return unseen.isNone()
                    ? new Assessment(prediction, scores, unseen)
                    : new Assessment(prediction, scores.asOrdinary(), Unseen.ALL);
        }
        if (cells.isEmpty()) {
            return new Assessment(prediction, scores, unseen);
        }
        List<Fault> faults = scores.faults().stream()
                .filter(fault -> {
                    BitSet place = new BitSet();
                    fault.markCells(grid, place);
                    return fault.scope() == Fault.Scope.SLAB || !place.intersects(cells);
                })
                .toList();
        return new Assessment(prediction, scores.with(faults), unseen);
    }
}
