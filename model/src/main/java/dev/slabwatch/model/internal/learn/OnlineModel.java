package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.internal.algebra.Mechanism;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.decide.AlertRules;
import dev.slabwatch.model.internal.decide.Verbs;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.kind.RareEdgeModel;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Model;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.internal.predict.Subspace;
import dev.slabwatch.model.internal.predict.Unseen;
import dev.slabwatch.model.internal.score.Assessment;
import dev.slabwatch.model.internal.score.LongMemory;
import dev.slabwatch.model.internal.score.Scorer;
import dev.slabwatch.model.internal.score.Scores;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A warm stream's model and long memory, which are kept up to date as the window slides. */
public final class OnlineModel {
    private final Trainer trainer;
    private final LongMemory memory;
    private final Scorer scorer;
    private Model model;
    private @Nullable LowRank fit;
    private CycleSearch search = new CycleSearch(CycleSearch.State.NONE);
    private EarlierNormals earlier = new EarlierNormals(List.of());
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
            LongMemory.State memory,
            CycleSearch.State search,
            List<EarlierNormal> earlier,
            Optional<SavedFit> fit,
            int sinceRefit) {}

    OnlineModel(Trainer trainer, AlertRules rules, CellModel cells) {
        this(
                trainer,
                rules,
                new LongMemory(rules.falseAlarmRate()),
                new Model(trainer.axes(), cells, Optional.empty()));
    }

    private OnlineModel(Trainer trainer, AlertRules rules, LongMemory memory, Model model) {
        this.trainer = trainer;
        this.memory = memory;
        this.scorer = new Scorer(memory, rules.falseAlarmRate(), rules.iralsP());
        this.model = model;
    }

    Model model() {
        return model;
    }

    public Scorer scorer() {
        return scorer;
    }

    /** Predicts a slab. Cells at fault take no part in that, and those that rest or are returning are not judged. */
    public Prediction predict(Observation slab, List<Observation> window) {
        return predict(slab, window, Unseen.NONE);
    }

    /** Predicts and scores a slab as if these cells were missing. */
    public Assessment assess(Observation slab, List<Observation> window, Unseen unseen) {
        return Assessment.of(predict(slab, window, unseen), scorer, unseen);
    }

    private Prediction predict(Observation slab, List<Observation> window, Unseen unseen) {
        return model.predict(
                slab,
                window,
                new Absences(memory, earlier, model.cells().layout().grid(), unseen));
    }

    /**
     * Ends a warm-up. The model is fitted to the first {@code fittedFirst} slabs of the window. It then predicts and
     * learns the others one by one, so that the memory of its errors comes from slabs that it had not seen.
     */
    Update start(List<Observation> window, int fittedFirst, long seq) {
        List<Observation> seen = new ArrayList<>(window.subList(0, fittedFirst));
        Trainer.Trained unfitted = new Trainer.Trained(model.cells(), null);
        Update update = Update.REFITTED.and(attempt(() -> trainer.coldStart(unfitted, seen)));
        model = Model.of(trainer.axes(), model.cells(), seen);
        follow(model.cells(), seen, seq);
        for (Observation slab : memory.cells().isPresent() ? seen : List.<Observation>of()) {
            Prediction prediction = predict(slab, seen);
            memory.prime(prediction, scorer.score(prediction));
        }
        for (Observation slab : window.subList(fittedFirst, window.size())) {
            if (model.canPredict(slab, seen)) {
                Prediction prediction = predict(slab, seen);
                learn(prediction, scorer.score(prediction).asOrdinary(), new BitSet());
            }
            seen.add(slab);
            if (++sinceRefit >= trainer.kind().refitInterval(seen.size(), true) || seen.size() == window.size()) {
                update = update.and(refit(seen, seq));
            }
        }
        return update;
    }

    /** Says whether an odd slab may be learned. It may only where each cell's faults are found and held. */
    boolean learnsOddSlabs() {
        return memory.cells().isPresent();
    }

    /** Adds a slab to the long memory, and all but its held cells to the model's running estimates. Returns the cells that have gone back to what they were before they were accepted. */
    BitSet learn(Prediction prediction, Scores scores, BitSet held) {
        BitSet returned = memory.cells()
                .map(cells -> cells.runs().waking(prediction.residuals().ignored()))
                .orElseGet(BitSet::new);
        returned.andNot(prediction.residuals().unseen());
        memory.learn(prediction, scores);
        if (scores.statistics().judged() > 0 && (!scores.isOdd() || (learnsOddSlabs() && !memory.lastWasBlip()))) {
            float[] cleaned = model.cells().track(prediction.residuals(), held, !scores.isOdd());
            Subspace subspace = model.cells().subspace();
            search.add(
                    prediction.observation(),
                    cleaned,
                    prediction.residuals().projected(),
                    k -> subspace.residualSigma()[k] > LearnTuning.LEAST_OWN_SHARE * subspace.stdDev()[k]);
        }
        if (!earlier.isEmpty()) {
            Residuals residuals = prediction.residuals();
            earlier.learn(
                            residuals.values(),
                            residuals.ignored(),
                            memory.cells().isEmpty())
                    .ifPresent(back -> {
                        model = model.with(back.applyTo(model.cells(), memory, prediction));
                        returned.or(back.cells());
                    });
        }
        return returned;
    }

    /** Takes note that the window has a new slab, and refits if that is due. */
    Update refitIfDue(List<Observation> window, long seq) {
        if (++sinceRefit < refitInterval(window)) {
            return Update.NONE;
        }
        CellModel before = model.cells();
        Optional<CellModel> caughtUp =
                updateCycle(window) ? Optional.empty() : CatchUp.of(before, trainer.axes(), window, sinceRefit);
        if (caughtUp.isEmpty()) {
            return sweep(before, window, seq);
        }
        model = model.with(caughtUp.get());
        follow(before, window, seq);
        sinceRefit = 0;
        return Update.REFITTED;
    }

    /** Refits the model to the whole window. */
    Update refit(List<Observation> window, long seq) {
        CellModel before = model.cells();
        updateCycle(window);
        return sweep(before, window, seq);
    }

    /** Takes every whole cycle into the baseline, and says whether that has changed it. */
    private boolean updateCycle(List<Observation> window) {
        Cycle before = model.cells().baseline().cycle();
        if (search.isRunning()) {
            // The setting can have changed from auto to none, since that needs no new model.
            if (!trainer.config().findsCycles() || !search.suits(window)) {
                search.stop();
            }
            use(search.update(
                    window.get(window.size() - 1),
                    model.cells().layout().grid().size(),
                    (own, followed) ->
                            memory.cells().ifPresent(cells -> cells.explain(own.cell(), own.swing(), followed))));
        }
        return !before.equals(model.cells().baseline().cycle());
    }

    private Update sweep(CellModel before, List<Observation> slabs, long seq) {
        // A sweep reads each slab several times, and the window makes an observation anew at each read.
        List<Observation> window = List.copyOf(slabs);
        IntPredicate atRecord =
                k -> memory.cells().filter(cells -> cells.range().isAtRecord(k)).isPresent();
        Update update =
                attempt(() -> trainer.warmStart(new Trainer.Trained(model.cells(), fit), window, seq, atRecord));
        if (update.solverFailed()) {
            // A warm start that has failed would fail again at every refit, since it would start from the same model.
            update = update.and(attempt(() -> trainer.coldStart(trainer.restart(model.cells(), window), window)));
        }
        model = Model.of(trainer.axes(), model.cells(), window);
        follow(before, window, seq);
        startOrStopSearch(window);
        // A cell that this refit has forgotten is not judged until the next, so that one follows at once.
        sinceRefit = hasForgottenCells(before) ? refitInterval(window) - 1 : 0;
        return update.and(Update.REFITTED);
    }

    /** Makes an incident the new normal. A refit must follow. */
    void accept(List<Observation> incident, List<Observation> window, Verbs verbs) {
        List<Observation> slabs = predictable(LearnTuning.ACCEPTED_SLABS, incident, window);
        if (!slabs.isEmpty()) {
            Adaptation.Adapted adapted = new Adaptation(model, memory, slabs, window)
                    .accept(verbs, incident.get(0).seq());
            model = adapted.model();
            earlier.remember(adapted.earlier());
        }
        memory.pulse().accept();
    }

    /**
     * Tolerates whatever the refitted model still cannot explain of an accepted incident, such as an object that keeps
     * moving through a picture.
     */
    void tolerate(List<Observation> incident, List<Observation> window, Verbs verbs, Unseen unseen) {
        for (Observation slab :
                predictable(memory.cells().isPresent() ? 1 : LearnTuning.TOLERATED_SLABS, incident, window)) {
            Assessment seen = assess(slab, window, unseen);
            memory.tolerate(seen.prediction(), seen.scores(), verbs.accepted().cardinality() == 1);
        }
    }

    /**
     * Says whether the values have stopped being the whole numbers that the model took them for, so that it must start
     * again. It does not while that may be due to an incident which can still end, such as a wrong unit.
     */
    boolean hasWrongScale(List<Observation> window) {
        return model.cells().baseline().scale().whole()
                && earlier.isEmpty()
                && !FirstBaseline.holdsWholeNumbers(Sampling.latest(KindTuning.LATEST_SLABS, window))
                && !FirstBaseline.holdsWholeNumbers(window);
    }

    /** Says whether the cells' memory must be built from the window, as after a migration. */
    static boolean lacksMemory(State state, OnlineModel restored) {
        boolean has = state.memory()
                .cells()
                .filter(cells -> !cells.ledger().rows().isEmpty())
                .isPresent();
        return has != restored.model.cells().remembersCells();
    }

    /** Takes over the cycles, the earlier normals and the habits of the model that this one was rebuilt from. */
    void inherit(OnlineModel older, List<Observation> window, long seq) {
        CellModel before = model.cells();
        CellMapping mapping = CellMapping.between(older.model.cells().layout(), before.layout());
        older.memory.cells().ifPresent(cells -> memory.inherit(cells.mapped(mapping)));
        memory.inheritStream(older.memory);
        earlier = older.earlier;
        earlier.follow(mapping, seq);
        if (older.search.isRunning() && before.remembersCells()) {
            search = older.search;
            search.follow(mapping, new Continuity(older.model.cells(), before, mapping, window).centreMoves());
        }
    }

    long bytes() {
        return model.bytes() + memory.bytes() + search.bytes() + earlier.bytes();
    }

    State state() {
        return new State(
                model.cells().state(),
                model.rareEdges(),
                memory.state(),
                search.state(),
                earlier.state(),
                Optional.ofNullable(fit).map(SavedFit::of),
                sinceRefit);
    }

    static OnlineModel restore(State state, Trainer trainer, AlertRules rules) {
        CellModel cells = CellModel.restore(state.cells(), trainer.axes(), trainer.config());
        OnlineModel online = new OnlineModel(
                trainer,
                rules,
                new LongMemory(state.memory(), rules.falseAlarmRate()),
                new Model(trainer.axes(), cells, state.rareEdges()));
        online.search = new CycleSearch(state.search());
        online.earlier = new EarlierNormals(state.earlier());
        online.fit = state.fit().map(SavedFit::restore).orElse(null);
        online.sinceRefit = state.sinceRefit();
        return online;
    }

    /** Moves all that is remembered of the cells from an earlier model to the present one. */
    private void follow(CellModel before, List<Observation> window, long seq) {
        CellMapping mapping = CellMapping.between(before.layout(), model.cells().layout());
        Continuity continuity = new Continuity(before, model.cells(), mapping, window);
        float[] centreMoves = continuity.centreMoves();
        continuity.carryDrift();
        memory.follow(
                before.layout(),
                model.cells(),
                window,
                centreMoves,
                slabs -> continuity.levelMoves(slabs, centreMoves));
        earlier.follow(mapping, seq);
        search.follow(mapping, centreMoves);
    }

    private boolean hasForgottenCells(CellModel before) {
        float[] now = model.cells().innovationSigma();
        if (!model.cells().remembersCells() || !Rows.hasMissing(now)) {
            return false;
        }
        float[] then =
                CellMapping.between(before.layout(), model.cells().layout()).over(before.innovationSigma());
        return IntStream.range(0, now.length).anyMatch(k -> then[k] > 0 && Float.isNaN(now[k]));
    }

    private List<Observation> predictable(int most, List<Observation> incident, List<Observation> window) {
        return Sampling.latest(most, incident).stream()
                .filter(slab -> model.canPredict(slab, window))
                .toList();
    }

    private int refitInterval(List<Observation> window) {
        CellModel cells = model.cells();
        int size = cells.layout().grid().size();
        boolean small = size > 1 && size <= KindTuning.SMALL_SLAB_CELLS;
        boolean adapted = !cells.baseline().shifts().isEmpty();
        return cells.kind().refitInterval(window.size(), small || adapted);
    }

    private void use(Cycle cycle) {
        CellModel cells = model.cells();
        if (cycle.equals(cells.baseline().cycle())) {
            return;
        }
        model = model.with(cells.with(cells.baseline().with(cycle), cells.errors()));
    }

    /** Cycles are looked for only where cells have a long memory, since they take as much room. */
    private void startOrStopSearch(List<Observation> window) {
        boolean wanted = trainer.config().findsCycles() && model.cells().remembersCells() && Mechanism.CYCLES.isOn();
        if (wanted && !search.isRunning() && model.cells().baseline().cycle().equals(Cycle.of(0))) {
            search.start(window, memory.cells().orElseThrow().own().forecast().level());
        } else if (!wanted && model.cells().baseline().cycle().period() == 0) {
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
