package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.SlabValues;
import dev.slabwatch.model.internal.score.Evidence;
import dev.slabwatch.model.internal.stream.GridLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * Keeps a slab's predictions, and nothing else of its scoring, for the history of a cell.
 *
 * @param exact the bands of the suspected cells as they were judged, by their numbers on the grid
 */
record SlabExpectations(
        SlabValues values,
        List<IntToDoubleFunction> views,
        Grid grid,
        List<Expectations.Cell> suspected,
        Map<Integer, Expectations.Reading> exact,
        List<Expectations.Watched> watched)
        implements Expectations {
    /** A cell has its value twice, and its cycle and two predictions in single precision. */
    private static final int BYTES_PER_CELL = 28;

    private static final int BYTES_PER_LISTED_CELL = 200;
    private static final int FIXED_BYTES = 400;

    /**
     * A suspected cell.
     *
     * @param slots its position on each of the stream's axes
     * @param view which of the predictions it was furthest from
     * @param below with {@code above}, the errors beyond which it is an outlier
     * @param counter whether it is shown by its growth
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record SuspectedCell(String name, int[] slots, int view, double below, double above, boolean counter)
            implements Expectations.Cell {
        @Override
        public Reading in(Expectations slab) {
            if (!(slab instanceof SlabExpectations known) || known.find(slots) < 0) {
                return new Reading(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
            }
            int k = known.find(slots);
            double predicted = known.views.get(view).applyAsDouble(k);
            Reading read = known.exact.getOrDefault(
                    k,
                    new Reading(
                            known.values.sent().get(k),
                            known.values.at(k, predicted),
                            known.values.at(k, predicted - below),
                            known.values.at(k, predicted + above)));
            double base = counter ? known.values.earlier(k) : 0;
            return new Reading(
                    counter ? known.values.modelled().get(k) : read.actual(),
                    read.expected() - base,
                    read.low() - base,
                    read.high() - base);
        }
    }

    /** Returns the expectations of a slab whose cells have a long memory, which must not have learned it yet. */
    static SlabExpectations of(
            Prediction prediction,
            Evidence evidence,
            Bands bands,
            VerdictIndex index,
            int[] suspected,
            List<Expectations.Watched> watched) {
        GridLayout layout = prediction.layout();
        List<Expectations.Cell> cells = new ArrayList<>();
        Map<Integer, Reading> exact = new HashMap<>();
        for (int k : suspected) {
            int[] slots = layout.index(k);
            cells.add(new SuspectedCell(
                    index.cellName(slots),
                    slots,
                    evidence.worstView(k),
                    bands.usualReach(k, false),
                    bands.usualReach(k, true),
                    layout.differencing().isCounter(k)));
            exact.put(k, bands.reading(k));
        }
        return new SlabExpectations(
                evidence.values(),
                List.of(
                        evidence.views().get(0).predicted(),
                        evidence.views().get(1).predicted()),
                layout.grid(),
                List.copyOf(cells),
                Map.copyOf(exact),
                watched);
    }

    @Override
    public Optional<Cell> blamed() {
        return suspected.stream().findFirst();
    }

    @Override
    public long bytes() {
        return FIXED_BYTES
                + (long) BYTES_PER_CELL * grid.size()
                + (long) BYTES_PER_LISTED_CELL * (watched.size() + suspected.size());
    }

    /** Returns where the cell with these positions is in the grid, or a negative number. */
    private int find(int[] slots) {
        Shape shape = grid.shape();
        boolean inside = slots.length == shape.axes();
        for (int axis = 0; inside && axis < slots.length; axis++) {
            inside = slots[axis] < shape.length(axis);
        }
        return inside ? grid.find(shape.cell(slots)) : -1;
    }
}
