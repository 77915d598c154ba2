package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Errors;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.internal.score.Scores.Scored;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The score step. It asks whether the stream has done this before, in three stages:
 *
 * <ol>
 *   <li>Each cell's errors become z, by that cell's {@link Habit}.
 *   <li>The z are summed into {@link SlabStatistics}, and each of those is scored by its {@link Calibration}.
 *   <li>The highest score is set against a {@link Threshold}, which follows from the stream's past scores.
 * </ol>
 *
 * <p>Beside that, it looks for {@link Symptom}s, which errors do not show.
 *
 * <p>For each slab, {@link #score} comes first and changes nothing. The learn step then calls {@link #observe} and
 * {@link #remember}. It calls {@link #followFit} after each fit, and {@link #accept} and the methods that tolerate
 * scores when an incident becomes normal.
 */
public final class Scorer {
    private final Calibration calibration;
    private final Threshold threshold;
    private final VolumeHabit volumes;

    private final Liveness stream;

    /** It is null if the cells have no long memory. */
    private @Nullable CellMemory cells;

    private Suspicion suspicion = Suspicion.NONE;
    private long surprisingRun;

    /** The number of lasting changes that the stream has had, in which old ones fade. */
    private double changes;

    /** What is saved of a scorer. */
    public record State(
            Calibration.State calibration,
            Threshold.State threshold,
            List<VolumeHabit.Axis> volumes,
            Liveness stream,
            Optional<CellMemory.State> cells,
            Suspicion suspicion,
            long surprisingRun,
            double changes) {}

    /**
     * Makes a scorer with no memory. It scores predictions once it has been given their model by {@link #followFit}.
     */
    public Scorer(double falseAlarmRate) {
        this(new Calibration(), new Threshold(falseAlarmRate), new VolumeHabit(List.of()), Liveness.unknown(1));
    }

    private Scorer(Calibration calibration, Threshold threshold, VolumeHabit volumes, Liveness stream) {
        this.calibration = calibration;
        this.threshold = threshold;
        this.volumes = volumes;
        this.stream = stream;
    }

    /** Scores a prediction. Nothing is learned from it. */
    public Scores score(Prediction prediction) {
        return score(prediction, false);
    }

    /** Says whether a slab, taken on its own, scores low enough for {@link #accept} to make it ordinary. */
    public boolean canTolerate(Prediction prediction) {
        return ScoreTuning.TOLERANCE_MARGIN * score(prediction, true).ofStatistics() < ScoreTuning.HIGHEST_THRESHOLD;
    }

    /** Says whether one prediction makes a slab ordinary, or nearly so where another is far off. */
    public boolean isBetter(Prediction candidate, Prediction present) {
        Scores scores = score(candidate, true);
        double other = score(present, true).ofStatistics();
        return scores.ofStatistics() < Math.min(other, scores.threshold())
                || (ScoreTuning.FAR_BETTER_FACTOR * scores.ofStatistics() < other && canTolerate(candidate));
    }

    /** The cells' running mean errors start again from this slab if {@code afresh} is set. */
    private Scores score(Prediction prediction, boolean afresh) {
        Residuals residuals = prediction.residuals();
        CellMemory.SlabErrors slabErrors =
                cells == null ? new CellMemory.SlabErrors(List.of(), false) : cells.standardise(prediction, afresh);
        List<ErrorMemory.Standardised> standardised = slabErrors.views();
        Evidence evidence = new Evidence(
                standardised.isEmpty()
                        ? List.of(new Evidence.View(residuals::expected, residuals.z(), new float[0]))
                        : List.of(
                                standardised.get(Errors.FULL).view(),
                                standardised.get(Errors.OWN_PAST).view()),
                slabErrors.levelExcused());
        List<VolumeHabit.Peak> peaks = volumes.peaks(prediction.volumes());
        SlabStatistics statistics = SlabStatistics.of(prediction, evidence, peaks);

        return new Scores(
                evidence,
                standardised,
                peaks,
                statistics,
                rank(statistics, statistics, evidence),
                symptoms(prediction, slabErrors),
                threshold.of(statistics),
                suspicion.degree());
    }

    /** If the whole slab is missing or stuck, that is said instead of naming each cell. */
    private List<Symptom> symptoms(Prediction prediction, CellMemory.SlabErrors slabErrors) {
        List<Symptom> found = stream.check(Liveness.fingerprint(prediction.observation()), k -> 0);
        found.replaceAll(symptom -> new Symptom(symptom.how(), Symptom.WHOLE_SLAB, symptom.strength(), 0));
        if (cells != null && (found.isEmpty() || prediction.layout().grid().size() == 1)) {
            found = cells.check(prediction, slabErrors);
        }
        return found.isEmpty()
                ? List.of()
                : found.stream()
                        .map(symptom -> symptom.weakenedBy(threshold.strictness()
                                * (symptom.isSlow()
                                        ? 1 + SymptomTuning.LIMIT_PER_CHANGE * Math.max(0, changes - 1)
                                        : 1)))
                        .filter(symptom -> symptom.strength() > 1)
                        .sorted(Comparator.comparingDouble(symptom -> -symptom.strength()))
                        .toList();
    }

    /**
     * Scores each of some statistics, and returns them with the highest score first. They may be a filtered form of the
     * slab's own.
     */
    public List<Scored> rank(SlabStatistics statistics, SlabStatistics unfiltered, Evidence evidence) {
        double discount = threshold.discount(unfiltered);
        List<Scored> ranked = new ArrayList<>();
        for (SlabStatistics.Measurement measurement : statistics.measurements()) {
            boolean excused = measurement.statistic().kind() == Finding.Kind.LEVEL && evidence.levelExcused();
            double score = excused ? 0 : calibration.score(measurement);
            ranked.add(new Scored(measurement, score / (measurement.statistic().isBroad() ? 1 : discount)));
        }
        ranked.sort(Comparator.comparingDouble(scored -> -scored.score()));
        return ranked;
    }

    /** Returns the rise, or else the drop, that has a z of 1 in cell k of a view. The cells must have a long memory. */
    public double scale(Scores scores, int view, int k, boolean rise) {
        return Objects.requireNonNull(cells)
                .ofView(view)
                .scale(scores.standardised().get(view).errors(), k, rise);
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
        changes -= changes / SymptomTuning.CHANGE_MEMORY_SLABS;
        surprisingRun = scores.isSurprising() ? surprisingRun + 1 : 0;
        if (cells != null) {
            cells.learn(prediction, scores, surprisingRun);
        }
        volumes.forget(prediction.renamed());
        if (surprisingRun <= 1) {
            calibration.add(scores.statistics());
            volumes.learn(prediction.volumes());
        }
        threshold.learn(scores);
        suspicion = suspicion.after(scores.score());
    }

    /** Takes in a slab that the model was fitted to. */
    public void prime(Prediction prediction) {
        observe(prediction);
        if (cells != null) {
            cells.prime(prediction);
        }
    }

    /** Takes note of what has values and what repeats itself. It needs every slab, even one with no cell to judge. */
    public void observe(Prediction prediction) {
        Observation slab = prediction.observation();
        stream.learn(Liveness.fingerprint(slab));
        if (cells != null) {
            cells.observe(prediction.residuals().modelled());
        }
        if (slab.seq() % SymptomTuning.RUN_FADE_SLABS == 0) {
            stream.fade();
            Optional.ofNullable(cells).ifPresent(CellMemory::fade);
        }
    }

    /**
     * Accepts an incident as normal. The model has been changed to fit these cells, and {@code latest} are its
     * predictions of the incident's last slabs.
     */
    public void accept(BitSet changedCells, List<Prediction> latest) {
        stream.accept(0);
        if (cells != null) {
            cells.accept(changedCells);
        }
        latest.forEach(prediction -> volumes.learn(prediction.volumes()));
    }

    /** Tolerates what is left of an accepted incident, which scores at most as high as its last slabs did. */
    public void tolerateRecentScores() {
        changes++;
        threshold.tolerateRecentScores();
    }

    /** Tolerates slabs that score about as high as this one, until the model has caught up. */
    public void tolerate(Prediction prediction) {
        threshold.tolerate(score(prediction, true).ofStatistics());
    }

    /** Follows a fit: it moves the cells' memory to the model's grid, and brings the calibration up to date. */
    public void followFit(CellModel model, CellMapping mapping, List<Observation> window) {
        if (!model.remembersCells()) {
            cells = null;
        } else {
            cells = cells == null
                    ? new CellMemory(model.layout().grid().size())
                    : mapping.isIdentity() ? cells : cells.mapped(mapping);
            cells.follow(model, window);
        }
        calibration.summarise();
    }

    public long bytes() {
        return calibration.bytes()
                + threshold.bytes()
                + volumes.bytes()
                + stream.bytes()
                + (cells == null ? 0 : cells.bytes());
    }

    public State state() {
        return new State(
                calibration.state(),
                threshold.state(),
                volumes.state(),
                stream,
                Optional.ofNullable(cells).map(CellMemory::state),
                suspicion,
                surprisingRun,
                changes);
    }

    public static Scorer restore(State state, double falseAlarmRate) {
        Scorer scorer = new Scorer(
                Calibration.restore(state.calibration()),
                new Threshold(falseAlarmRate, state.threshold()),
                new VolumeHabit(state.volumes()),
                state.stream());
        scorer.cells = state.cells().map(CellMemory::new).orElse(null);
        scorer.suspicion = state.suspicion();
        scorer.changes = state.changes();
        scorer.surprisingRun = state.surprisingRun();
        return scorer;
    }
}
