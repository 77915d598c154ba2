package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Errors;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.internal.score.Scores.Scored;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The score step. It asks whether the stream has done this before, in three stages:
 *
 * <ol>
 * <li>Each cell's errors become z, by that cell's {@link Habit}.
 * <li>The z are summed into {@link SlabStatistics}, and each of those is scored by its {@link Calibration}.
 * <li>The highest score is set against a {@link Threshold}, which follows from the stream's past scores.
 * </ol>
 */
public final class Scorer {
    private final Calibration calibration;
    private final Threshold threshold;
    private final VolumeHabit volumes;

    /** There is one for each way of predicting the cells, or none if the cells have no long memory. */
    private List<ErrorMemory> cells;

    private Suspicion suspicion = Suspicion.NONE;
    private boolean lastSurprising;

    /** What is saved of a scorer. */
    public record State(
            Calibration.State calibration,
            Threshold.State threshold,
            List<VolumeHabit.Axis> volumes,
            List<ErrorMemory.State> cells,
            Suspicion suspicion,
            boolean lastSurprising) {}

    /**
     * Makes a scorer with no memory. It scores predictions once it has been {@link #adaptTo adapted to} their model.
     */
    public Scorer(double falseAlarmRate) {
        this(new Calibration(), new Threshold(falseAlarmRate), new VolumeHabit(List.of()), List.of());
    }

    private Scorer(Calibration calibration, Threshold threshold, VolumeHabit volumes, List<ErrorMemory> cells) {
        this.calibration = calibration;
        this.threshold = threshold;
        this.volumes = volumes;
        this.cells = cells;
    }

    /** Scores a prediction. Nothing is learned from it. */
    public Scores score(Prediction prediction) {
        return score(prediction, weigh(prediction.residuals().errors()));
    }

    /** Says whether a slab, taken on its own, scores low enough for {@link #accept} to make it ordinary. */
    public boolean canTolerate(Prediction prediction) {
        List<Errors> errors = prediction.residuals().errors();
        Scores scores = score(
                prediction,
                IntStream.range(0, cells.size())
                        .mapToObj(n -> cells.get(n).weigh(errors.get(n), true))
                        .toList());
        return ScoreTuning.TOLERANCE_MARGIN * scores.score() < ScoreTuning.HIGHEST_THRESHOLD;
    }

    private Scores score(Prediction prediction, List<ErrorMemory.Weighed> weighed) {
        Residuals residuals = prediction.residuals();

        Evidence evidence = new Evidence(
                weighed.isEmpty()
                        ? List.of(new Evidence.View(residuals::expected, residuals.z(), new float[0]))
                        : weighed.stream().map(ErrorMemory.Weighed::view).toList());
        List<VolumeHabit.Peak> peaks = volumes.peaks(prediction.volumes());
        SlabStatistics statistics = SlabStatistics.of(prediction, evidence, peaks);

        return new Scores(
                evidence,
                weighed,
                peaks,
                statistics,
                rank(statistics, statistics),
                threshold.of(statistics),
                suspicion.level());
    }

    /**
     * Scores each of some statistics, and returns them with the highest score first. They may be a filtered form of the
     * slab's own.
     */
    public List<Scored> rank(SlabStatistics statistics, SlabStatistics unfiltered) {
        double discount = threshold.discount(unfiltered);
        List<Scored> ranked = new ArrayList<>();
        for (SlabStatistics.Measurement measurement : statistics.measurements()) {
            ranked.add(new Scored(
                    measurement,
                    calibration.score(measurement) / (measurement.statistic().isBroad() ? 1 : discount)));
        }
        ranked.sort(Comparator.comparingDouble(scored -> -scored.score()));
        return ranked;
    }

    /** Returns the slab's IRALS weight for the exponent p, relative to a typical slab's. */
    public double weight(Scores scores, double p) {
        return calibration.weight(scores.statistics(), p);
    }

    /**
     * Remembers a slab, whether or not it was surprising. A run of surprising slabs counts as one event, so that a
     * burst that keeps coming becomes a habit, and a fault that just goes on does not.
     */
    public void remember(Prediction prediction, Scores scores) {
        for (int n = 0; n < cells.size(); n++) {
            cells.get(n).learn(scores.weighed().get(n), !scores.isSurprising());
        }
        volumes.forget(prediction.renamed());
        if (!scores.isSurprising() || !lastSurprising) {
            calibration.add(scores.statistics());
            volumes.learn(prediction.volumes());
        }
        threshold.learn(scores);
        suspicion = suspicion.after(scores.score());
        lastSurprising = scores.isSurprising();
    }

    /**
     * Accepts an incident as normal. The model has been changed to fit these cells, and {@code latest} are its
     * predictions of the incident's last slabs.
     */
    public void accept(BitSet changedCells, List<Prediction> latest) {
        cells.forEach(memory -> memory.restart(changedCells));
        latest.forEach(prediction -> volumes.learn(prediction.volumes()));
        threshold.tolerateRecentScores();
    }

    /** Follows a fit: it moves the cells' memory to the model's grid, and brings the calibration up to date. */
    public void adaptTo(CellModel model, CellMapping mapping) {
        if (!model.remembersCells()) {
            cells = List.of();
        } else if (cells.isEmpty()) {
            int size = model.layout().grid().size();
            cells = List.of(new ErrorMemory(size), new ErrorMemory(size));
        } else if (!mapping.isIdentity()) {
            cells = cells.stream().map(memory -> memory.mapped(mapping)).toList();
        }
        calibration.summarise();
    }

    /** Says whether the slabs since the last fit have fitted the model as well as slabs usually do. */
    public boolean isCalm() {
        return calibration.isCalm();
    }

    public long bytes() {
        return calibration.bytes()
                + threshold.bytes()
                + volumes.bytes()
                + cells.stream().mapToLong(ErrorMemory::bytes).sum();
    }

    public State state() {
        return new State(
                calibration.state(),
                threshold.state(),
                volumes.state(),
                cells.stream().map(ErrorMemory::state).toList(),
                suspicion,
                lastSurprising);
    }

    public static Scorer restore(State state, double falseAlarmRate) {
        Scorer scorer = new Scorer(
                Calibration.restore(state.calibration()),
                new Threshold(falseAlarmRate, state.threshold()),
                new VolumeHabit(state.volumes()),
                state.cells().stream().map(ErrorMemory::new).toList());
        scorer.suspicion = state.suspicion();
        scorer.lastSurprising = state.lastSurprising();
        return scorer;
    }

    /**
     * Weighs each view's errors. If they show that the last slab's fault is over, the running means start again, or
     * they would go on alerting.
     */
    private List<ErrorMemory.Weighed> weigh(List<Errors> errors) {
        List<ErrorMemory.Weighed> weighed = new ArrayList<>();
        double recovery = 0;
        for (int n = 0; n < cells.size(); n++) {
            weighed.add(cells.get(n).weigh(errors.get(n), false));
            recovery += cells.get(n).recovery(weighed.get(n).view().z());
        }
        for (int n = 0; recovery > ScoreTuning.RECOVERY_LOG_RATIO && n < cells.size(); n++) {
            weighed.set(n, cells.get(n).weigh(errors.get(n), true));
        }
        return weighed;
    }
}
