package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.CycleBins;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Errors;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.internal.stream.Observation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Everything that each cell remembers of its own past, in a stream whose cells have a long memory. */
public final class CellMemory {
    /** There is one for each way of predicting the cells. */
    private final List<ErrorMemory> errors;

    private final Liveness liveness;
    private final Switches switches;

    private Drift drift;

    /** It is null unless the stream looks for cycles, and its slabs' times suit that. */
    private @Nullable Routine routine;

    /** What is saved of the memory. */
    public record State(
            List<ErrorMemory.State> errors,
            Liveness liveness,
            Switches switches,
            Drift.State drift,
            Optional<Routine.State> routine) {}

    /**
     * A slab's errors, as z.
     *
     * @param levelExcused whether the slab's level is explained by routines, or by cells that switch
     */
    record SlabErrors(List<ErrorMemory.Standardised> views, boolean levelExcused) {}

    CellMemory(int cells) {
        this(
                List.of(new ErrorMemory(cells), new ErrorMemory(cells)),
                Liveness.unknown(cells),
                Switches.none(cells),
                Drift.empty(cells),
                null);
    }

    CellMemory(State state) {
        this(
                state.errors().stream().map(ErrorMemory::new).toList(),
                state.liveness(),
                state.switches(),
                new Drift(state.drift()),
                state.routine().map(Routine::new).orElse(null));
    }

    private CellMemory(
            List<ErrorMemory> errors, Liveness liveness, Switches switches, Drift drift, @Nullable Routine routine) {
        this.errors = errors;
        this.liveness = liveness;
        this.switches = switches;

        this.drift = drift;
        this.routine = routine;
    }

    /**
     * Standardises each view's errors. Their running means start again if {@code afresh} is set, or if the errors show
     * that the last slab's fault is over, since they would otherwise go on alerting.
     */
    SlabErrors standardise(Prediction prediction, boolean afresh) {
        List<Errors> raw = switches.withFloors(prediction.residuals().errors());
        float[] shares = routine == null
                ? new float[0]
                : routine.unexcused(prediction.observation().localTime(), raw.get(Errors.OWN_PAST));
        List<Errors> views = shares.length == 0
                ? raw
                : raw.stream().map(view -> view.times(shares)).toList();
        List<ErrorMemory.Standardised> standardised = new ArrayList<>();
        double recovery = 0;
        for (int n = 0; n < errors.size(); n++) {
            standardised.add(errors.get(n).standardise(views.get(n), afresh));
            recovery += errors.get(n).recovery(standardised.get(n).view().z());
        }
        for (int n = 0; !afresh && recovery > ScoreTuning.RECOVERY_LOG_RATIO && n < errors.size(); n++) {
            standardised.set(n, errors.get(n).standardise(views.get(n), true));
        }
        boolean mostlyRoutine = shares.length > 0
                && views.get(Errors.OWN_PAST).squares()
                        < RoutineTuning.MOSTLY_ROUTINE_SHARE
                                * raw.get(Errors.OWN_PAST).squares();
        float[] z = standardised.get(Errors.OWN_PAST).view().z();
        boolean onlySwitches = switches.areHabitual() && Math.abs(z[Rows.furthest(z)]) <= ScoreTuning.NOTABLE_Z;
        return new SlabErrors(standardised, mostlyRoutine || onlySwitches);
    }

    /** Returns the cells' symptoms, of any strength. Nothing is learned. */
    List<Symptom> check(Prediction prediction, SlabErrors slabErrors) {
        Residuals residuals = prediction.residuals();
        List<Symptom> symptoms = liveness.check(residuals.modelled(), residuals::usual);
        symptoms.removeIf(symptom -> !prediction.layout().isCurrent(symptom.cell()));
        symptoms.addAll(
                drift.check(residuals, slabErrors.views().get(Errors.OWN_PAST).errors(), errors.get(Errors.OWN_PAST)));
        symptoms.addAll(switches.check(residuals, errors.get(Errors.OWN_PAST)));
        return symptoms;
    }

    ErrorMemory ofView(int view) {
        return errors.get(view);
    }

    /** Takes note of which cells have values, and which repeat themselves. */
    void observe(double[] values) {
        liveness.learn(values);
    }

    /** Learns a slab, which is the last of this many surprising ones in a row. */
    void learn(Prediction prediction, Scores scores, long surprisingRun) {
        boolean ordinary = surprisingRun == 0;
        for (int n = 0; n < errors.size(); n++) {
            errors.get(n).learn(scores.standardised().get(n), ordinary);
        }
        switches.learn(prediction.observation().localTime(), prediction.residuals());
        drift.learn(
                prediction.residuals(),
                scores.standardised().get(Errors.OWN_PAST).errors(),
                scores.symptoms(),
                ordinary);
        learnRoutine(prediction, surprisingRun);
    }

    /**
     * Takes in a slab that the model was fitted to. Its errors are too small to teach any habit but that of its time of
     * day.
     */
    void prime(Prediction prediction) {
        switches.learn(prediction.observation().localTime(), prediction.residuals());
        learnRoutine(prediction, 0);
    }

    private void learnRoutine(Prediction prediction, long surprisingRun) {
        if (routine != null && surprisingRun * routine.bins().interval() <= RoutineTuning.LONGEST_ROUTINE.toMillis()) {
            routine.learn(
                    prediction.observation().localTime(),
                    prediction.residuals().ownPastErrors().judged());
        }
    }

    /**
     * Accepts these cells' present state as normal. Their running means and the ranges of their levels start again.
     */
    void accept(BitSet cells) {
        errors.forEach(memory -> memory.restart(cells));
        cells.stream().forEach(liveness::accept);
        cells.stream().forEach(switches::accept);
        drift = drift.mapped(CellMapping.forgetting(cells, liveness.last().length));
    }

    /** Follows a fit to this window. The memory must already be on the model's grid. */
    void follow(CellModel model, List<Observation> window) {
        switches.anchors().follow(model);
        drift.follow(model);
        if (!model.layout().config().findsCycles()) {
            routine = null;
        } else if (routine == null || !routine.bins().suit(window)) {
            routine = CycleBins.of(Duration.ofDays(1), RoutineTuning.ROUTINE_BINS, window)
                    .map(bins -> Routine.empty(bins, liveness.last().length))
                    .orElse(null);
        }
    }

    void fade() {
        liveness.fade();
    }

    CellMemory mapped(CellMapping mapping) {
        return new CellMemory(
                errors.stream().map(memory -> memory.mapped(mapping)).toList(),
                liveness.mapped(mapping),
                switches.mapped(mapping),
                drift.mapped(mapping),
                routine == null ? null : routine.mapped(mapping));
    }

    long bytes() {
        return errors.stream().mapToLong(ErrorMemory::bytes).sum()
                + liveness.bytes()
                + switches.bytes()
                + drift.bytes()
                + (routine == null ? 0 : routine.bytes());
    }

    State state() {
        return new State(
                errors.stream().map(ErrorMemory::state).toList(),
                liveness,
                switches,
                drift.state(),
                Optional.ofNullable(routine).map(Routine::state));
    }
}
