package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.kind.RareEdgeModel;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Model;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.score.Scorer;
import dev.slabwatch.model.internal.score.Scores;
import dev.slabwatch.model.internal.score.Symptom;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A warm stream's model and scorer, which are kept up to date as the window slides. */
public final class OnlineModel {
    private final Trainer trainer;
    private final Scorer scorer;
    private Model model;
    private @Nullable LowRank fit;
    private CycleSearch search = new CycleSearch(List.of());
    private Recovery recovery = new Recovery(List.of());
    private int sinceRefit;

    /**
     * What is saved of a warm stream.
     * @param fit the solver's last fit, from which the next refit starts
     * @param sinceRefit the number of slabs that have joined the window since then
     */
    public record State(
            CellModel.State cells,
            Optional<RareEdgeModel> rareEdges,
            Scorer.State scorer,
            List<CycleFinder.State> finders,
            List<EarlierNormal> earlier,
            Optional<LowRank> fit,
            int sinceRefit) {}

    OnlineModel(Trainer trainer, Scorer scorer, CellModel cells) {
        this(trainer, scorer, new Model(trainer.axes(), cells, Optional.empty()));
    }

    private OnlineModel(Trainer trainer, Scorer scorer, Model model) {
        this.trainer = trainer;
        this.scorer = scorer;
        this.model = model;
    }

    public Model model() {
        return model;
    }

    public Scorer scorer() {
        return scorer;
    }

    /**
     * Ends a warm-up. The model is fitted to the first {@code fittedFirst} slabs of the window. It then predicts and
     * learns the others one by one, so that the scorer's first memory comes from slabs that the model had not seen.
     */
    Update start(List<Observation> window, int fittedFirst, long seq) {
        List<Observation> seen = new ArrayList<>(window.subList(0, fittedFirst));
        Trainer.Trained unfitted = new Trainer.Trained(model.cells(), null);
        Update update = Update.REFITTED.and(attempt(() -> trainer.coldStart(unfitted, seen)));
        model = Model.of(trainer.axes(), model.cells(), seen);
        scorer.followFit(model.cells(), CellMapping.IDENTITY, seen);
        seen.forEach(slab -> scorer.prime(model.predict(slab, seen)));
        for (Observation slab : window.subList(fittedFirst, window.size())) {
            if (model.canPredict(slab, seen)) {
                Prediction prediction = model.predict(slab, seen);
                track(slab, prediction, scorer.score(prediction).asOrdinary());
            }
            seen.add(slab);
            if (++sinceRefit >= trainer.kind().refitInterval(seen.size(), true) || seen.size() == window.size()) {
                update = update.and(refit(seen, seq));
            }
        }
        return update;
    }

    /** Adds an ordinary slab to the running estimates and to the long memory. */
    void track(Observation slab, Prediction prediction, Scores scores) {
        scorer.observe(prediction);
        if (scores.statistics().judged() > 0) {
            scorer.remember(prediction, scores);
            float[] cleaned = model.cells().track(prediction.residuals());
            search.add(slab.localTime(), cleaned);
        }
    }

    /**
     * Passes over a surprising slab, which only the long memory learns from. If {@code followOthers} is set, the
     * forecasts of the cells that are not at fault go on following them. They would otherwise fall behind, and keep the
     * incident going.
     */
    void skip(Prediction prediction, Scores scores, boolean followOthers) {
        scorer.observe(prediction);
        if (scores.statistics().judged() == 0) {
            return;
        }
        scorer.remember(prediction, scores);
        float[] z = scores.evidence().worstZ();
        model.cells().skip(prediction.residuals(), k -> followOthers && Math.abs(z[k]) <= LearnTuning.FOLLOWED_Z);
    }

    /** Takes note that the window has a new slab, and refits if that is due. */
    Update refitIfDue(List<Observation> window, long seq) {
        return ++sinceRefit >= refitInterval(window) ? refit(window, seq) : Update.NONE;
    }

    Update refit(List<Observation> window, long seq) {
        CellModel before = model.cells();
        if (search.isRunning()) {
            // The setting can have changed from auto to none, since that needs no new model.
            if (!trainer.config().findsCycles() || !search.suits(window)) {
                search.stop();
            }
            use(search.update());
        }
        Update update = attempt(() -> trainer.warmStart(new Trainer.Trained(model.cells(), fit), window, seq));
        if (update.solverFailed()) {
            // A warm start that has failed would fail again at every refit, since it would start from the same model.
            update = update.and(attempt(() -> trainer.coldStart(trainer.restart(model.cells(), window), window)));
        }
        model = Model.of(trainer.axes(), model.cells(), window);

        CellMapping mapping = CellMapping.between(before.layout(), model.cells().layout());
        float[] centreMoves = Continuity.carryOver(before, model.cells(), mapping, window);
        scorer.followFit(model.cells(), mapping, window);
        recovery.follow(mapping, new BitSet(), seq);
        search.follow(mapping, centreMoves);
        startOrStopSearch(window);
        sinceRefit = 0;
        return update.and(Update.REFITTED);
    }

    /** Changes the model and the scorer so that an incident becomes ordinary. A refit must follow. */
    void adopt(List<Observation> incident, List<Observation> window, List<Symptom> symptoms) {
        model = Adaptation.adopt(model, scorer, recovery, incident, window);
        BitSet cells = new BitSet();
        symptoms.stream()
                .mapToInt(Symptom::cell)
                .filter(k -> k != Symptom.WHOLE_SLAB)
                .forEach(cells::set);
        if (symptoms.stream().anyMatch(symptom -> symptom.cell() == Symptom.WHOLE_SLAB)) {
            cells.set(0, model.cells().layout().grid().size());
        }
        scorer.accept(cells, List.of());
    }

    /**
     * Tolerates whatever the refitted model still cannot explain of an adopted incident, such as an object that keeps
     * moving through a picture.
     */
    void tolerate(List<Observation> incident, List<Observation> window) {
        Sampling.latest(LearnTuning.RECHECKED_SLABS, incident).stream()
                .filter(slab -> model.canPredict(slab, window))
                .forEach(slab -> scorer.tolerate(model.predict(slab, window)));
    }

    /** Goes back to an earlier normal if a surprising slab is a return to it, and says whether it was. */
    boolean recover(Observation slab, List<Observation> window) {
        Optional<Recovery.Return> found = recovery.find(model, scorer, slab, window);
        found.ifPresent(back -> {
            recovery.follow(CellMapping.IDENTITY, back.cells(), slab.seq());
            recovery.remember(EarlierNormal.of(
                    model.cells(),
                    back.cells(),
                    model.cells().deviations(slab, window),
                    window,
                    slab.seq(),
                    !back.toFault()));
            model = back.model();
            scorer.accept(back.cells(), List.of());
            scorer.followFit(model.cells(), CellMapping.IDENTITY, window);
            scorer.tolerate(model.predict(slab, window));
            // The next ordinary slab brings a refit.
            sinceRefit = Integer.MAX_VALUE - 1;
        });
        return found.isPresent();
    }

    /**
     * Says whether the values have stopped being the whole numbers that the model took them for, so that it must start
     * again.
     */
    boolean hasWrongScale(List<Observation> window) {
        return model.cells().baseline().scale().whole() && !FirstBaseline.holdsWholeNumbers(window);
    }

    long bytes() {
        return model.bytes() + scorer.bytes() + search.bytes() + recovery.bytes();
    }

    State state() {
        return new State(
                model.cells().state(),
                model.rareEdges(),
                scorer.state(),
                search.state(),
                recovery.state(),
                Optional.ofNullable(fit),
                sinceRefit);
    }

    static OnlineModel restore(State state, Trainer trainer, double falseAlarmRate) {
        CellModel cells = CellModel.restore(state.cells(), trainer.axes(), trainer.config());
        OnlineModel online = new OnlineModel(
                trainer,
                Scorer.restore(state.scorer(), falseAlarmRate),
                new Model(trainer.axes(), cells, state.rareEdges()));
        online.search = new CycleSearch(state.finders());
        online.recovery = new Recovery(state.earlier());
        online.fit = state.fit().orElse(null);
        online.sinceRefit = state.sinceRefit();
        return online;
    }

    private int refitInterval(List<Observation> window) {
        CellModel cells = model.cells();
        int size = cells.layout().grid().size();
        boolean small = size > 1 && size <= KindTuning.SMALL_SLAB_CELLS;
        boolean adapted = !cells.baseline().shifts().isEmpty();
        // Small slabs refit often only after two windows. Before that, a random walk may not be read as its changes
        // yet,
        // and frequent refits would make it alert more.
        boolean reviewed =
                window.get(window.size() - 1).seq() > 2L * cells.kind().defaultWindow();
        return cells.kind().refitInterval(window.size(), (small && reviewed) || adapted);
    }

    private void use(Cycle cycle) {
        CellModel cells = model.cells();
        model = model.with(cells.with(cells.baseline().with(cycle), cells.errors()));
    }

    /** Cycles are looked for only where cells have a long memory, since they take as much room. */
    private void startOrStopSearch(List<Observation> window) {
        boolean wanted = trainer.config().findsCycles() && model.cells().remembersCells();
        if (wanted && !search.isRunning()) {
            search.start(window, model.cells().errors().forecast().level());
        } else if (!wanted && search.isRunning()) {
            search.stop();
            use(Cycle.of(0));
        }
    }

    /** Adopts the result of a fit. If the fit fails numerically, the last one stays in use. */
    private Update attempt(Supplier<Trainer.Trained> training) {
        try {
            Trainer.Trained trained = training.get();
            model = model.with(trained.model());
            fit = trained.fit();
            return Update.NONE;
        } catch (ArithmeticException e) {
            return Update.FAILED;
        }
    }
}
