package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.memory.CellMemory;
import dev.slabwatch.model.internal.predict.Exclusions;
import dev.slabwatch.model.internal.predict.SlabValues;
import dev.slabwatch.model.internal.predict.Unseen;
import dev.slabwatch.model.internal.score.LongMemory;
import dev.slabwatch.model.internal.stream.Values;
import java.util.BitSet;

/** The cells that take no part in the prediction of a slab, going by what the stream remembers. */
record Absences(LongMemory memory, EarlierNormals earlier, Grid grid, Unseen unseen) implements Exclusions {
    /** Returns the cells that were at fault after the last slab. */
    @Override
    public BitSet held() {
        BitSet held = new BitSet();
        memory.cells().ifPresent(cells -> cells.own().faults().forEach(fault -> fault.markCells(grid, held)));
        memory.rows().ifPresent(rows -> rows.own().faults().forEach(fault -> fault.markCells(grid, held)));
        return held;
    }

    /** Returns the cells that have been accepted as still and stay so, and those that are back at an earlier normal. */
    @Override
    public BitSet ignored(SlabValues values, float[] deviations) {
        CellMemory cells = memory.cells().orElse(null);
        BitSet ignored = cells == null ? new BitSet() : cells.resting(Values.listed(values.modelled()));
        earlier.markReturning(
                values, k -> cells == null ? deviations[k] : cells.own().distance(k, deviations[k]), ignored);
        return ignored;
    }
}
