package dev.slabwatch.model.internal.judging;

import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.cells.CellModel;
import dev.slabwatch.model.internal.cells.Training;
import dev.slabwatch.model.internal.judging.Judge.Assessment;
import dev.slabwatch.model.internal.signs.Scorer;
import dev.slabwatch.model.internal.state.FitState;
import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;
import dev.slabwatch.model.internal.strays.StrayModel;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Phases;
import dev.slabwatch.model.internal.stream.Placement;
import dev.slabwatch.model.internal.stream.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A stream's model once it is warm: it judges slabs, learns the ordinary ones, and refits as the window slides. */
final class Learner {
    /** The share of an incident's slabs that a shifted baseline must explain. */
    private static final double EXPLAINED = 0.8;

    private final Context context;
    private final Scorer scorer;
    private Training.Result fitted;
    private @Nullable StrayModel strays;
    private int sinceRefit;
    private boolean refitted = true;
    private boolean failed;

    /** What stays the same while a stream keeps its shape. */
    record Context(Axes axes, Training training, Judge judge) {
        Plan plan() {
            return training.plan();
        }
    }

    private Learner(Context context, Scorer scorer, Training.Result fitted) {
        this.context = context;
        this.scorer = scorer;
        this.fitted = fitted;
    }

    /**
     * Ends a warm-up. If it is {@code screened}, garbage is dropped from the window; the model is fitted to the first part of the rest, and then
     * judges and learns the second, so that the signs' first history comes from slabs that it had not seen.
     */
    static Learner start(Context context, List<Entry> window, long seq, boolean screened) {
        Training training = context.training();
        Phases phases = Phases.of(context.plan().period(), window);
        if (screened) {
            window.retainAll(Screening.ordinary(training, Layouts.lay(context, window, seq), phases, window));
        }
        int first = Math.min(window.size(), Math.max((window.size() + 1) / 2, 2 * phases.period()));
        List<Entry> seen = new ArrayList<>(window.subList(0, Math.min(first, window.size() - window.size() / 8)));
        Training.Result plain = training.plain(Layouts.lay(context, seen, seq), phases, seen);
        Learner learner = new Learner(context, new Scorer(), plain);
        learner.attempt(() -> training.cold(plain, seen));
        learner.fitStrays(seen);
        for (Entry entry : window.subList(seen.size(), window.size())) {
            if (learner.knowsPhase(entry, seen)) {
                learner.learn(learner.assess(entry, seen));
            }
            seen.add(entry);
            if (++learner.sinceRefit >= context.plan().stride(seen.size()) || seen.size() == window.size()) {
                learner.refit(seen, seq);
            }
        }
        return learner;
    }

    boolean knowsPhase(Entry entry, List<Entry> window) {
        return model().knowsPhase(entry, window);
    }

    Phases phases() {
        return model().phases();
    }

    Assessment assess(Entry entry, List<Entry> window) {
        return context.judge().assess(model(), strays, scorer, entry, window);
    }

    Finding explain(Entry entry, Assessment assessment) {
        return context.judge().explain(model(), scorer, entry, assessment);
    }

    Comparison compare(Entry entry, Assessment assessment) {
        return Comparisons.of(assessment, model().placement(), context.axes(), entry);
    }

    /** Learns an ordinary slab's errors and signs. */
    void learn(Assessment assessment) {
        if (assessment.readings().judged() > 0) {
            context.training().learn(model(), assessment.residuals());
            scorer.add(assessment.readings());
        }
    }

    /**
     * Passes over a surprising slab. The first of a run still counts into the signs' histories, which without their own
     * extremes would shrink, and alert more and more.
     */
    void passOver(Assessment assessment, boolean first) {
        model().miss();
        if (first) {
            scorer.add(assessment.readings());
        }
    }

    /** Takes note that the window has a new slab, and refits if it is time. */
    void slide(List<Entry> window, long seq) {
        int stride = context.plan().stride(window.size());
        if (++sinceRefit >= 2 * stride || (sinceRefit >= stride && !canWait(window))) {
            refit(window, seq);
        }
    }

    /**
     * Says whether one refit may be left out. A large graph's lays out its grid anew and reads every edge. A grown model
     * that judges every cell, and still predicts them well, has little to gain; unless it has a period, whose
     * profiles move on with the window.
     */
    private boolean canWait(List<Entry> window) {
        return strays != null
                || (window.size() >= Plan.YOUNG
                        && context.plan().period() == 0
                        && model().judgesAll(context.axes().shape())
                        && scorer.isCalm(sinceRefit));
    }

    void refit(List<Entry> window, long seq) {
        boolean fixed = !context.axes().isNamed() && strays == null;
        Placement placement = fixed ? model().placement() : Layouts.lay(context, window, seq);
        Training training = context.training();
        // A warm start that fails would fail again at every refit, since it starts from the same model.
        if (!attempt(() -> training.warm(fitted, placement, window))) {
            attempt(() -> training.cold(training.plain(placement, phases(), window), window));
        }
        fitStrays(window);
        scorer.summarise();
        sinceRefit = 0;
        refitted = true;
    }

    /** Says whether the model was started or refitted since this was last asked. */
    boolean takeRefit() {
        boolean taken = refitted;
        refitted = false;
        return taken;
    }

    /** Says whether the values have changed in kind, so that the model must start again. */
    boolean isOutgrown(List<Entry> window) {
        return sinceRefit == 0 && context.training().outgrown(model(), window);
    }

    /** Moves the baseline to make an incident normal, keeping all else. Returns false if no move explains it. */
    boolean shift(List<Entry> incident, List<Entry> window) {
        List<Entry> known =
                incident.stream().filter(entry -> knowsPhase(entry, window)).toList();
        for (boolean whole : known.isEmpty() ? new boolean[0] : new boolean[] {false, true}) {
            CellModel shifted = model().shifted(known, window, whole);
            if (explains(shifted, known, window)) {
                fitted = new Training.Result(shifted, fitted.fit());
                return true;
            }
        }
        return false;
    }

    /** Says whether the newest slab, and most of the others, are no surprise to this model. */
    private boolean explains(CellModel model, List<Entry> slabs, List<Entry> window) {
        int unexplained = 0;
        for (int n = slabs.size() - 1; n >= 0; n--) {
            if (context.judge()
                            .assess(model, strays, scorer, slabs.get(n), window)
                            .isSurprising()
                    && (n == slabs.size() - 1 || slabs.size() - ++unexplained < EXPLAINED * slabs.size())) {
                return false;
            }
        }
        return true;
    }

    /** Says whether a fit has failed since this was last asked. */
    boolean takeFailure() {
        boolean was = failed;
        failed = false;
        return was;
    }

    long bytes() {
        return model().bytes() + scorer.bytes() + (strays == null ? 0 : strays.bytes());
    }

    void save(StateWriter state) {
        Placement placement = model().placement();
        Grid grid = placement.grid();
        state.longs("learner", sinceRefit, placement.laidAt());
        state.ints("grid.shape", grid.shape().lengths());
        if (strays != null) {
            strays.save(state);
            state.longs(
                    "grid.cells",
                    LongStream.range(0, grid.size())
                            .map(k -> grid.cell((int) k))
                            .toArray());
        }
        model().save(state);
        scorer.save(state);
        FitState.save(state, fitted.fit());
    }

    static Learner load(Context context, StateReader state) {
        long[] counts = state.longs("learner", 2);
        Shape shape = Shape.of(state.ints("grid.shape"));
        Grid grid = state.has("grid.cells") ? Grid.listed(shape, state.longs("grid.cells")) : Grid.full(shape);
        CellModel model = CellModel.load(state, new Placement(context.axes(), context.plan(), grid, counts[1]));
        Learner learner = new Learner(context, Scorer.load(state), new Training.Result(model, FitState.load(state)));
        learner.sinceRefit = (int) counts[0];
        learner.refitted = false;
        learner.strays = grid.isFull() ? null : StrayModel.load(state, shape);
        return learner;
    }

    private CellModel model() {
        return fitted.model();
    }

    private void fitStrays(List<Entry> window) {
        Placement placement = model().placement();
        strays = placement.grid().isFull() ? null : StrayModel.of(placement, context.axes(), window);
    }

    /** Says whether the fit succeeded. If not, the last one stays. */
    private boolean attempt(Supplier<Training.Result> fit) {
        try {
            fitted = fit.get();
            return true;
        } catch (ArithmeticException e) {
            failed = true;
            return false;
        }
    }
}
