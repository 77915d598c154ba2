package dev.slabwatch.model.internal.memory;

import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The memory of each row's total deviation. A fault that is spread thinly over a row, as when a merchant stops in every
 * country, shows here although no one cell's does.
 */
public final class RowTotals {
    private final Ledger ledger;
    private final SeriesMemory own;
    private final float[] floors;

    /** What is saved of the totals. */
    public record State(Ledger.State ledger, List<Fault> faults) {}

    /** Makes an empty memory for this many rows. */
    public RowTotals(int rows) {
        this(new Ledger(rows), List.of());
    }

    public RowTotals(State state) {
        this(new Ledger(state.ledger()), state.faults());
    }

    private RowTotals(Ledger ledger, List<Fault> faults) {
        this.ledger = ledger;
        this.own = new SeriesMemory(ledger, faults);
        this.floors = ledger.row("floors");
    }

    /** Says whether a stream's rows have totals worth watching, which is so for a table of events. */
    public static boolean suit(CellModel model, List<Observation> window) {
        Grid grid = model.layout().grid();
        return grid.isFull()
                && grid.size() > grid.shape().length(0)
                && model.kind().treatment().tracksErrors()
                && !(model.remembersCells() && window.get(window.size() - 1).hasOwnOrder());
    }

    public SeriesMemory own() {
        return own;
    }

    /** Compares a slab's totals with the memory. A row with no cell that is judged has no total. */
    public SeriesMemory.Errors measure(Residuals residuals) {
        float[] sigma = own.sigma(floors);
        return own.measure(sums(residuals.deviations(), Float.NaN), sigma, sigma, new float[0]);
    }

    public void learn(SeriesMemory.Errors errors, float[] drifts, Lesson lesson) {
        own.learn(errors, drifts, lesson);
        if (!lesson.repeated()) {
            ledger.advance();
        }
    }

    /** Starts the rows of these cells again, since the cells have been given a new normal. */
    public void accept(BitSet cells, GridLayout layout) {
        BitSet rows = new BitSet();
        cells.stream().forEach(k -> rows.set(layout.positions(0)[k]));
        rows.stream().forEach(row -> own.accept(row, 0, 0, 0));
        own.close(rows);
    }

    /** Follows a fit, as {@link CellMemory#follow} does. */
    public void follow(CellModel model, IntFunction<float[]> levelMoves) {
        own.forecast().shift(slabs -> sums(levelMoves.apply(slabs), 0));
        System.arraycopy(sigmaOfSums(model.errors().floors()), 0, floors, 0, floors.length);
        own.forecast().start(sigmaOfSums(model.innovationSigma()));
    }

    /** Returns this memory on new rows. */
    public RowTotals mapped(CellMapping rows) {
        return rows.isIdentity() ? this : new RowTotals(ledger.mapped(rows), Fault.mapped(own.faults(), rows));
    }

    public long bytes() {
        return ledger.bytes();
    }

    public State state() {
        return new State(ledger.state(), own.faults());
    }

    private float[] sigmaOfSums(float[] sigma) {
        float[] sums = sums(Rows.product(sigma, sigma), 0);
        for (int row = 0; row < sums.length; row++) {
            sums[row] = (float) Math.sqrt(sums[row]);
        }
        return sums;
    }

    /** Returns each row's sum without its NaNs, or {@code empty} for a row that has nothing else. */
    private float[] sums(float[] cells, float empty) {
        float[] sums = new float[floors.length];
        int length = cells.length / sums.length;
        for (int row = 0; row < sums.length; row++) {
            float sum = 0;
            boolean any = false;
            for (int k = row * length; k < (row + 1) * length; k++) {
                if (!Float.isNaN(cells[k])) {
                    sum += cells[k];
                    any = true;
                }
            }
            sums[row] = any ? sum : empty;
        }
        return sums;
    }
}
