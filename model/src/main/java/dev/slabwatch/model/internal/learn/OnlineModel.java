package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.kind.RareEdgeModel;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Model;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.score.Scorer;
import dev.slabwatch.model.internal.score.Scores;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.ArrayList;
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
    private int sinceRefit;

    /**
     * What is saved of a warm stream.
     *
     * @param fit the solver's last fit, from which the next refit starts
     * @param sinceRefit the number of slabs that have joined the window since then
     */
    public record State(
            CellModel.State cells,
            Optional<RareEdgeModel> rareEdges,
            Scorer.State scorer,
            Optional<LowRank> fit,
            int sinceRefit) {}

    OnlineModel(Trainer trainer, Scorer scorer, Model model) {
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
     * learns the others one by one, so that the scorer's first history comes from slabs that the model had not seen.
     */
    Update start(List<Observation> window, int fittedFirst, long seq) {
        List<Observation> seen = new ArrayList<>(window.subList(0, fittedFirst));
        Trainer.Trained unfitted = trained();
        Update update = Update.REFITTED.and(attempt(() -> trainer.coldStart(unfitted, seen)));
        model = Model.of(trainer.axes(), model.cells(), seen);
        for (Observation slab : window.subList(fittedFirst, window.size())) {
            if (model.canPredict(slab, seen)) {
                Prediction prediction = model.predict(slab, seen);
                track(prediction, scorer.score(prediction));
            }
            seen.add(slab);
            if (++sinceRefit >= trainer.kind().refitInterval(seen.size()) || seen.size() == window.size()) {
                update = update.and(refit(seen, seq));
            }
        }
        return update;
    }

    /** Adds an ordinary slab's errors and statistics to the running estimates. */
    void track(Prediction prediction, Scores scores) {
        if (scores.statistics().judged() > 0) {
            model.cells().track(prediction.residuals());
            scorer.add(scores.statistics());
        }
    }

    /**
     * Passes over a surprising slab. The first of a run still joins the scorer's histories. Without their own extremes
     * they would narrow, and alert more and more.
     */
    void skip(Scores scores, boolean firstOfRun) {
        model.cells().skip();
        if (firstOfRun) {
            scorer.add(scores.statistics());
        }
    }

    /** Takes note that the window has a new slab, and refits if that is due. */
    Update refitIfDue(List<Observation> window, long seq) {
        int interval = trainer.kind().refitInterval(window.size());
        sinceRefit++;
        return sinceRefit >= 2 * interval || (sinceRefit >= interval && !canSkipRefit(window))
                ? refit(window, seq)
                : Update.NONE;
    }

    Update refit(List<Observation> window, long seq) {
        Update update = attempt(() -> trainer.warmStart(trained(), window, seq));
        if (update.solverFailed()) {
            // A warm start that has failed would fail again at every refit, since it would start from the same model.
            update = update.and(attempt(() -> trainer.coldStart(trainer.baselineOnly(cycle(), window, seq), window)));
        }
        model = Model.of(trainer.axes(), model.cells(), window);
        scorer.summarise();
        sinceRefit = 0;
        return update.and(Update.REFITTED);
    }

    /**
     * Moves the baseline so that an incident becomes ordinary. It returns false, and changes nothing, if no move does
     * that.
     */
    boolean shiftTo(List<Observation> incident, List<Observation> window) {
        Optional<Model> shifted = LevelShift.find(model, scorer, incident, window);
        model = shifted.orElse(model);
        return shifted.isPresent();
    }

    /**
     * Says whether the values have stopped being the whole numbers that the model took them for, so that it must start
     * again.
     */
    boolean hasWrongScale(List<Observation> window) {
        return model.cells().baseline().scale().whole() && !FirstBaseline.holdsWholeNumbers(window);
    }

    Cycle cycle() {
        return model.cells().baseline().cycle();
    }

    long bytes() {
        return model.bytes() + scorer.bytes();
    }

    State state() {
        return new State(
                model.cells().state(), model.rareEdges(), scorer.state(), Optional.ofNullable(fit), sinceRefit);
    }

    static OnlineModel restore(State state, Trainer trainer, double falseAlarmRate) {
        CellModel cells = CellModel.restore(state.cells(), trainer.axes(), trainer.config());
        OnlineModel online = new OnlineModel(
                trainer,
                Scorer.restore(state.scorer(), falseAlarmRate),
                new Model(trainer.axes(), cells, state.rareEdges()));
        online.fit = state.fit().orElse(null);
        online.sinceRefit = state.sinceRefit();
        return online;
    }

    /**
     * Says whether one refit may be left out. A grown model that judges every cell, and still predicts them well, has
     * little to gain from it.
     */
    private boolean canSkipRefit(List<Observation> window) {
        return model.cells().kind().hasCostlyRefits()
                || (window.size() >= KindTuning.YOUNG_SLABS
                        && cycle().allowsSkippedRefits()
                        && model.cells().judgesAll(trainer.axes().shape())
                        && scorer.isCalm(sinceRefit));
    }

    /** Adopts the result of a fit. If the fit fails numerically, the last one stays in use. */
    private Update attempt(Supplier<Trainer.Trained> training) {
        try {
            Trainer.Trained trained = training.get();
            model = new Model(trainer.axes(), trained.model(), model.rareEdges());
            fit = trained.fit();
            return Update.NONE;
        } catch (ArithmeticException e) {
            return Update.FAILED;
        }
    }

    private Trainer.Trained trained() {
        return new Trainer.Trained(model.cells(), fit);
    }
}
