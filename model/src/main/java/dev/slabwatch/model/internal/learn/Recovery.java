package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.baseline.Normals;
import dev.slabwatch.model.internal.memory.CellMemory;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.score.LongMemory;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Gives some cells their earlier normal again, which undoes their {@link Adaptation}. */
final class Recovery {
    private final Normals normals;
    private final float[] deviations;

    /** Takes the normals that the cells have gone back to, and their present deviations under those. */
    Recovery(Normals normals, float[] deviations) {
        this.normals = normals;
        this.deviations = deviations;
    }

    Normals normals() {
        return normals;
    }

    float deviation(int n) {
        return deviations[n];
    }

    BitSet cells() {
        BitSet cells = new BitSet();
        IntStream.of(normals.cells().array()).forEach(cells::set);
        return cells;
    }

    /** Starts the cells' memory again from this slab, and returns the model that has their earlier normals from the next one on. */
    CellModel applyTo(CellModel before, LongMemory memory, Prediction slab) {
        CellModel after =
                before.with(before.baseline().shifted(slab.observation().seq() + 1, normals), before.errors());
        for (int n = 0; n < normals.size(); n++) {
            // A cell that wanders comes back far from its centre, and the drift must start from there.
            int k = normals.cell(n);
            after.errors().drift()[k] = before.remembersCells()
                    ? deviation(n) - (float) slab.residuals().projected(k)
                    : 0;
        }
        memory.cells().ifPresent(own -> restart(own, after.baseline().shiftsFrom(before.baseline())));
        memory.rows().ifPresent(rows -> rows.accept(cells(), before.layout()));
        return after;
    }

    private void restart(CellMemory own, float[] shifts) {
        own.recentre(shifts);
        for (int n = 0; n < normals.size(); n++) {
            int k = normals.cell(n);
            own.noteJump(k, shifts[k] + deviation(n) - own.own().forecast().level()[k]);
            own.accept(k, deviation(n), 0, 0, 1, false);
        }
    }
}
