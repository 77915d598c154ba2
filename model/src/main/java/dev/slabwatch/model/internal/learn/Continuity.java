package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.List;

/**
 * Keeps predictions continuous across a refit. Each cell's running means and its drift are relative to the baseline and
 * the subspace, which a refit changes. They are moved so that the old and the new model make the same prediction at the
 * end of the window.
 */
record Continuity(CellModel before, CellModel after, CellMapping mapping, List<Observation> window) {
    /** Returns how far the new centres are from the old ones, as deviations. A frame has no need of that. */
    float[] centreMoves() {
        return after.kind().treatment().tracksErrors()
                ? after.baseline()
                        .centresAbove(mapping.over(before.baseline().centres().array()))
                : new float[0];
    }

    /** Returns how far a running mean over this many slabs must move. */
    float[] levelMoves(int slabs, float[] centreMoves) {
        float[] moves = new float[before.layout().grid().size()];
        Cycle cycle = before.baseline().cycle();
        // A cycle that the user has set is measured from the centres, and any other moves nothing while it stays the
        // same.
        if (!mapping.isIdentity()
                || cycle.period() > 0
                || !cycle.equals(after.baseline().cycle())) {
            before.recentProfile(window, slabs).addTo(moves);
            moves = mapping.over(moves);
            after.recentProfile(window, slabs).subtractFrom(moves);
        }
        Rows.add(moves, -1, centreMoves);
        Rows.zeroMissing(moves);
        return moves;
    }

    /** Corrects the new model's drift, in place. */
    void carryDrift() {
        if (!before.remembersCells() || !after.remembersCells()) {
            return;
        }
        Observation last = window.get(window.size() - 1);
        float[] change = after.residuals(last, window);
        Rows.add(change, -1, mapping.over(before.residuals(last, window), Float.NaN));
        Rows.clip(change, after.subspace().residualSigma(), Sigmas.CLIP, change);
        change = Rows.masked(
                Rows.masked(change, after.innovationSigma()), mapping.over(before.innovationSigma(), Float.NaN));
        Rows.zeroMissing(change);
        Rows.add(after.errors().drift(), 1, change);
    }
}
