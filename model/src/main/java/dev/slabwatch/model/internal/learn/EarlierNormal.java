package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.Normals;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.memory.MemoryTuning;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.SlabValues;
import dev.slabwatch.model.internal.score.LongMemory;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * What some cells were like before an incident became their new normal. Entry n of each array is for the n-th of them.
 *
 * @param until the seq at which this is forgotten
 * @param spreads how far each cell used to be from its centre, as a deviation
 * @param returns the number of slabs in a row in which each cell has been back
 */
public record EarlierNormal(long until, Normals normals, SavedArray<float[]> spreads, SavedArray<int[]> returns) {
    /** Returns what these cells are like under a model that is about to change after the slab with this seq. */
    static EarlierNormal of(CellModel model, int[] cells, LongMemory memory, long seq) {
        float[] spreads = new CellMapping(cells).over(model.subspace().stdDev());
        memory.cells()
                .ifPresent(own -> Rows.extend(
                        spreads,
                        new CellMapping(cells).over(own.own().forecast().level())));
        // A normal that was known only for a short while is soon forgotten.
        long kept = Math.min(MemoryTuning.LONG_MEMORY_SLABS, LearnTuning.EARLIER_NORMAL_AGES * seq);
        return new EarlierNormal(
                seq + kept,
                model.baseline().normals(cells),
                new SavedArray<>(spreads),
                new SavedArray<>(new int[cells.length]));
    }

    /**
     * Says whether the n-th cell is back. It is if its value would be ordinary under this normal, and is nearer to
     * that than to its present level.
     *
     * @param error the cell's distance from its present level, as a deviation
     */
    boolean isBack(int n, SlabValues values, float error) {
        float distance = Math.abs(deviation(n, values));
        double ratio = normals.factor(n) / values.baseline().factor(normals.cell(n));
        return distance < Sigmas.OUTLIER * spreads.array()[n] && distance * ratio < Math.abs(error);
    }

    /** Returns the deviation that the n-th cell has under this normal. */
    float deviation(int n, SlabValues values) {
        int k = normals.cell(n);
        return values.baseline().deviation(values.modelled().get(k), normals, n)
                - values.usual().at(k);
    }

    /** Returns the entries with these numbers. */
    EarlierNormal only(int[] entries) {
        return new EarlierNormal(
                until,
                normals.only(entries),
                new SavedArray<>(new CellMapping(entries).over(spreads.array())),
                new SavedArray<>(
                        IntStream.of(entries).map(n -> returns.array()[n]).toArray()));
    }

    /** Returns this on a new grid, without the cells that have left. */
    EarlierNormal mapped(IntUnaryOperator destinations) {
        EarlierNormal kept = only(normals.surviving(destinations));
        return new EarlierNormal(until, kept.normals.mapped(destinations), kept.spreads, kept.returns);
    }

    long bytes() {
        return 100 + normals.bytes() + 8L * spreads.array().length;
    }
}
