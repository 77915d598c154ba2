package dev.slabwatch.model.internal.judging;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Placement;
import dev.slabwatch.model.internal.stream.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Chooses the cells that the model holds: all of them, or for a large sparse stream only the regular ones, so that cost
 * follows the number of edges. The other cells of such a stream are strays.
 */
final class Layouts {
    private static final int LATEST = 24;

    /** A cell is regular if it is in this share of the latest slabs. */
    private static final double REGULAR = 0.3;

    private Layouts() {}

    static Placement lay(Learner.Context context, List<Entry> window, long seq) {
        Shape shape = context.axes().shape();
        List<Entry> latest = window.subList(Math.max(0, window.size() - LATEST), window.size());
        boolean sparse = latest.stream().allMatch(entry -> entry.slab().cells() instanceof Cells.Sparse);
        Grid grid = sparse && shape.cells() > Plan.MOST_SMALL_CELLS ? regular(context, latest, seq) : Grid.full(shape);
        return new Placement(context.axes(), context.plan(), grid, seq);
    }

    private static Grid regular(Learner.Context context, List<Entry> latest, long seq) {
        Shape shape = context.axes().shape();
        Placement nothing = new Placement(context.axes(), context.plan(), Grid.listed(shape, new long[0]), seq);
        LongStream.Builder listed = LongStream.builder();
        latest.forEach(entry -> nothing.read(entry, (index, value) -> listed.add(shape.cell(index))));
        long[] cells = listed.build().toArray();
        Arrays.sort(cells);
        int least = Math.max(3, (int) Math.ceil(REGULAR * latest.size()));
        int count = 0;
        for (int from = 0, to = 0; from < cells.length; from = to) {
            while (to < cells.length && cells[to] == cells[from]) {
                to++;
            }
            if (to - from >= least) {
                cells[count++] = cells[from];
            }
        }
        // A model needs a cell, so with no regular one it gets the first.
        return Grid.listed(shape, count == 0 ? new long[1] : Arrays.copyOf(cells, count));
    }
}
