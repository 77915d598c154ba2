package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.algebra.Mechanism;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.memory.CellMemory;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.memory.Lesson;
import dev.slabwatch.model.internal.memory.Pulse;
import dev.slabwatch.model.internal.memory.RowTotals;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * All that a stream remembers of how it behaves, beside its model. The {@link Scorer} reads it, and the learner writes
 * it.
 */
public final class LongMemory {
    private final Calibration calibration;
    private Threshold threshold;
    private final VolumeHabit volumes;
    private Pulse pulse;

    /** It is null if the cells have no long memory. */
    private @Nullable CellMemory cells;

    /** It is null unless the slabs are tables of events. */
    private @Nullable RowTotals rows;

    /** The number of odd slabs in a row. */
    private long oddRun;

    /** What is saved of the memory. */
    public record State(
            Calibration.State calibration,
            Threshold.State threshold,
            List<VolumeHabit.Axis> volumes,
            Pulse.State pulse,
            Optional<CellMemory.State> cells,
            Optional<RowTotals.State> rows,
            long oddRun) {}

    /** Makes an empty memory. Its cells are laid out by {@link #follow}. */
    public LongMemory(double falseAlarmRate) {
        calibration = new Calibration();
        threshold = new Threshold(falseAlarmRate);
        volumes = new VolumeHabit(List.of());
        pulse = new Pulse();
    }

    public LongMemory(State state, double falseAlarmRate) {
        calibration = Calibration.restore(state.calibration());
        threshold = new Threshold(falseAlarmRate, state.threshold());
        volumes = new VolumeHabit(state.volumes());
        pulse = new Pulse(state.pulse());
        cells = state.cells().map(CellMemory::new).orElse(null);
        rows = state.rows().map(RowTotals::new).orElse(null);
        oddRun = state.oddRun();
    }

    public Optional<CellMemory> cells() {
        return Optional.ofNullable(cells);
    }

    public Optional<RowTotals> rows() {
        return Optional.ofNullable(rows);
    }

    public Pulse pulse() {
        return pulse;
    }

    /**
     * Says whether the last slab that was learned was the first odd one in a row. No running mean follows such a slab.
     */
    public boolean lastWasBlip() {
        return oddRun == 1;
    }

    Threshold threshold() {
        return threshold;
    }

    Calibration calibration() {
        return calibration;
    }

    VolumeHabit volumes() {
        return volumes;
    }

    /**
     * Learns a slab, whether or not it was surprising. A run of odd slabs counts as one event. So a
     * burst that keeps coming becomes a habit, and a fault that just goes on does not.
     */
    public void learn(Prediction prediction, Scores scores) {
        oddRun = scores.isOdd() ? oddRun + 1 : 0;
        learnSeries(prediction, scores, false);
        if (scores.statistics().judged() == 0) {
            return;
        }
        volumes.forget(prediction.renamed());
        if (oddRun <= 1) {
            calibration.add(scores.statistics());
            volumes.learn(prediction.volumes());
        }
        threshold.learn(scores);
    }

    /** Learns a slab that the model was fitted to. Its errors are too small to say anything of the model's. */
    public void prime(Prediction prediction, Scores scores) {
        learnSeries(prediction, scores.asOrdinary(), true);
    }

    /**
     * Accepts a slab of a lasting incident as normal, so that the threshold and a graph's volumes allow for its like.
     * If the incident was only {@code oneCell}'s, its earlier scores do not count, so that the others stay as well
     * watched.
     */
    public void tolerate(Prediction prediction, Scores scores, boolean oneCell) {
        if (!oneCell) {
            threshold.tolerateRecentScores();
        }
        threshold.tolerate(scores.ofStatistics());
        volumes.learn(prediction.volumes());
    }

    /**
     * Follows a fit. It moves the series to the model's grid, and brings the calibration up to date.
     *
     * @param before the grid before the fit
     * @param centreMoves how far the fit has moved the centres
     * @param levelMoves gives how far a running mean over so many slabs must move for its forecast to stay the same
     */
    public void follow(
            GridLayout before,
            CellModel model,
            List<Observation> window,
            float[] centreMoves,
            IntFunction<float[]> levelMoves) {
        GridLayout layout = model.layout();
        if (model.remembersCells()) {
            cells = cells == null
                    ? new CellMemory(layout.grid().size())
                    : cells.mapped(CellMapping.between(before, layout));
            cells.follow(model, window, centreMoves, levelMoves);
        } else {
            cells = null;
        }
        if (RowTotals.suit(model, window) && Mechanism.ROW_TOTALS.isOn()) {
            rows = rows == null
                    ? new RowTotals(layout.grid().shape().length(0))
                    : rows.mapped(CellMapping.betweenRows(before, layout));
            rows.follow(model, levelMoves);
        } else {
            rows = null;
        }
        calibration.summarise();
    }

    /** Takes over the envelopes and the routine of an older memory of the same cells. */
    public void inherit(CellMemory older) {
        cells = cells == null ? null : cells.withHabitsOf(older);
    }

    /**
     * Takes over the pulse and the threshold of an older memory, unless they are empty. The window cannot stand in for
     * them, since it has neither the stream's gaps nor its odd slabs.
     */
    public void inheritStream(LongMemory older) {
        pulse = older.pulse.envelope().slabs() > 0 ? older.pulse : pulse;
        threshold = older.threshold.state().maxima().closed().array().length > 0 ? older.threshold : threshold;
    }

    public long bytes() {
        return calibration.bytes()
                + threshold.bytes()
                + volumes.bytes()
                + pulse.bytes()
                + (cells == null ? 0 : cells.bytes())
                + (rows == null ? 0 : rows.bytes());
    }

    public State state() {
        return new State(
                calibration.state(),
                threshold.state(),
                volumes.state(),
                pulse.state(),
                cells().map(CellMemory::state),
                rows().map(RowTotals::state),
                oddRun);
    }

    private void learnSeries(Prediction prediction, Scores scores, boolean fitted) {
        Scores.Readings readings = scores.readings();
        BitSet unseen = prediction.residuals().unseen();
        BitSet unseenSlab = new BitSet();
        unseenSlab.set(0, unseen.cardinality() == prediction.layout().grid().size());
        pulse.learn(readings.pulse(), new Lesson(within(Fault.Scope.SLAB, scores), 0, unseenSlab));
        if (cells != null && readings.cells() != null) {
            cells.learn(
                    prediction,
                    readings.cells().slab(),
                    readings.cells().means(),
                    new Lesson(within(Fault.Scope.CELL, scores), oddRun, unseen),
                    fitted);
        }
        if (rows != null && readings.rows() != null) {
            rows.learn(
                    readings.rows().errors(),
                    readings.rows().drifts(),
                    new Lesson(within(Fault.Scope.ROW, scores), oddRun));
        }
    }

    private static List<Fault> within(Fault.Scope scope, Scores scores) {
        return scores.faults().isEmpty()
                ? List.of()
                : scores.faults().stream()
                        .filter(fault -> fault.scope() == scope)
                        .toList();
    }
}
