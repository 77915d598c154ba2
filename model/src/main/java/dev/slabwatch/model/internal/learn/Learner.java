package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.align.Aligned;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.decide.AlertRules;
import dev.slabwatch.model.internal.decide.DecideTuning;
import dev.slabwatch.model.internal.decide.Verbs;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Unseen;
import dev.slabwatch.model.internal.score.Assessment;
import dev.slabwatch.model.internal.score.Scores;
import dev.slabwatch.model.internal.stream.Admission;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Packer;
import dev.slabwatch.model.internal.stream.Quantiser;
import dev.slabwatch.model.internal.stream.Sampling;
import dev.slabwatch.model.internal.stream.SlabInterval;
import dev.slabwatch.model.internal.stream.SlabReference;
import dev.slabwatch.model.internal.stream.Window;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The learn step, which alone changes what a stream remembers. It carries out the {@link Verbs} of each slab. The slab
 * joins the window at its weight, with its held and ignored cells missing. Where cells have no long memory, an odd slab
 * stays out as a whole, and joins only if its run is accepted.
 *
 * <p>The verbs follow from the scores, and not from the verdict. So the user's rules change what alerts, but not what
 * is learned.
 */
public final class Learner {
    private final Trainer trainer;
    private final Window window = new Window();
    private final Quarantine quarantine = new Quarantine();
    private AlertRules rules;
    private Packer packer;
    private long warmUpSlabs;

    /** It is null during a warm-up. */
    private @Nullable OnlineModel online;

    /**
     * What is saved of the learner. The slabs themselves are stored apart, so only their seqs and times are here.
     * @param oddRun the quarantine's count of odd slabs
     * @param warmUpSlabs the number of slabs that have counted towards the warm-up
     * @param online absent during a warm-up
     */
    public record State(
            List<SlabReference> window,
            List<SlabReference> quarantined,
            List<Quantiser> quantisers,
            long oddRun,
            long warmUpSlabs,
            Optional<OnlineModel.State> online) {
        /** Returns every slab that a restore needs: the window's, and then the quarantine's. */
        public List<SlabReference> slabs() {
            return Stream.concat(window.stream(), quarantined.stream()).toList();
        }
    }

    public Learner(Trainer trainer, AlertRules rules) {
        this.trainer = trainer;
        this.rules = rules;
        this.packer = new Packer(trainer.axes(), trainer.config(), List.of());
    }

    /**
     * Returns the model that can judge this slab. There is none during a warm-up, or at a phase of the cycle that has
     * not been seen.
     */
    public Optional<OnlineModel> modelFor(Observation observation) {
        return Optional.ofNullable(online).filter(warm -> warm.model().canPredict(observation, window));
    }

    /** Learns under other rules from the next slab on. */
    public void use(AlertRules other) {
        rules = other;
    }

    public boolean isWarm() {
        return online != null;
    }

    /** Returns the slabs that have been learned, oldest first. The caller must not change them. */
    public List<Observation> window() {
        return window;
    }

    /**
     * Adds a slab to the window without its quiet cells, unless it is late, partial or empty. Slabs that cannot be judged yet come straight
     * here. One that is too large for each cell to be looked at stays out while any is quiet.
     */
    public Update admitIfLearnable(Aligned aligned, Unseen quiet) {
        Shape shape = trainer.axes().shape();
        if (!aligned.isLearnable()
                || aligned.isEmpty()
                || quiet.isAll()
                || (!quiet.isNone() && shape.cells() > LearnTuning.MOST_LISTED_CELLS)) {
            return Update.NONE;
        }
        Observation slab = aligned.observation();
        if (!quiet.isNone()) {
            long[] held = LongStream.range(0, shape.cells())
                    .filter(cell -> quiet.cells().test(shape.index(cell)))
                    .toArray();
            slab = slab.taken(new Admission(1, shape, new SavedArray<>(held)));
        }
        return admit(slab, aligned.windowLength(), true);
    }

    /** Returns the length that the run of odd slabs would have after a slab with these scores. */
    public long oddRun(Scores scores) {
        return quarantine.runAfter(scores);
    }

    /** Learns a slab that was judged, unless it is late or partial. {@code relearned} counts the slabs of a relearning, with this one. */
    public Update learn(Aligned aligned, Assessment slab, Verbs verbs, int relearned) {
        if (!aligned.isLearnable()) {
            return Update.NONE;
        }
        OnlineModel warm = Objects.requireNonNull(online);
        Update returns = Update.ofReturn(warm.learn(slab.prediction(), slab.scores(), verbs.held()));
        int kept = warm.learnsOddSlabs() ? LearnTuning.ACCEPTED_SLABS : aligned.windowLength();
        quarantine.pass(aligned.observation(), slab.scores(), rules.neverAdapts() ? 0 : kept, relearned);
        return returns.and(
                verbs.lasted() ? accept(warm, aligned, verbs, slab.unseen()) : take(warm, aligned, slab, verbs));
    }

    /** Puts a slab that the long memory has learned into the window, if it may go there. */
    private Update take(OnlineModel warm, Aligned aligned, Assessment seen, Verbs verbs) {
        Observation slab = aligned.observation();
        Grid grid = seen.prediction().layout().grid();
        Scores scores = seen.scores();
        BitSet withheld = verbs.withheld();
        // The window cannot withhold a graph's rare edges.
        boolean hasUnseenEdges =
                !seen.unseen().isNone() && seen.prediction().rareEdges().isPresent();
        if (aligned.isEmpty()
                || withheld.cardinality() == grid.size()
                || hasUnseenEdges
                || (scores.isOdd() && !warm.learnsOddSlabs())) {
            return Update.NONE;
        }
        // A refit waits for a slab that is not odd, so that the model does not take in an incident while it lasts.
        return admit(
                slab.taken(Admission.of(scores.weight(), grid, withheld)), aligned.windowLength(), !scores.isOdd());
    }

    private Update accept(OnlineModel warm, Aligned aligned, Verbs verbs, Unseen unseen) {
        boolean relearns = !verbs.relearned().isEmpty();
        List<Observation> incident =
                Sampling.latest(relearns ? DecideTuning.RELEARNED_SLABS : Integer.MAX_VALUE, quarantine.release());
        warm.accept(incident, window, verbs);
        if (!warm.learnsOddSlabs()) {
            window.merge(incident.stream()
                    .filter(slab -> slab.content() != Observation.Content.MISSING)
                    .toList());
            window.keepLatest(aligned.windowLength());
        }
        Update update = warm.refit(window, aligned.observation().seq());
        warm.tolerate(incident, window, verbs, relearns ? Unseen.NONE : unseen);
        packer.pack(window, window.size(), aligned.windowLength());
        return update.and(Update.ADAPTED);
    }

    /** Adds a slab to the window, and fits or refits the model if that is due. */
    private Update admit(Observation observation, int windowLength, boolean mayRefit) {
        window.add(observation);
        window.keepLatest(windowLength);
        OnlineModel warm = online;
        if (warm == null) {
            warmUpSlabs++;
            return startIfWarm(observation.seq(), windowLength);
        }
        packer.pack(window, 1, windowLength);
        Update update = mayRefit ? warm.refitIfDue(window, observation.seq()) : Update.NONE;
        return update.refitted() && warm.hasWrongScale(window)
                ? update.and(start(anchoredCycle(), observation.seq()))
                : update;
    }

    private Update startIfWarm(long seq, int windowLength) {
        if (trainer.axes().shape().cells() == 0
                || warmUpSlabs
                        < WarmUp.length(trainer.config(), trainer.kind(), SlabInterval.of(window), windowLength)) {
            return Update.NONE;
        }
        Cycle cycle = anchoredCycle();
        Set<Long> ordinary = WarmUpScreening.ordinary(trainer, cycle, window, seq).stream()
                .map(Observation::seq)
                .collect(Collectors.toSet());
        window.removeIf(slab -> !ordinary.contains(slab.seq()));
        Update update = start(cycle, seq);
        packer.pack(window, 1, windowLength);
        return update;
    }

    /** Fits a new model to the window, from a cold start. */
    private Update start(Cycle cycle, long seq) {
        return startFrom(trainer.baselineOnly(cycle, window, fittedFirst(), seq).model(), seq);
    }

    private Update startFrom(CellModel model, long seq) {
        online = new OnlineModel(trainer, rules, model);
        return online.start(window, fittedFirst(), seq);
    }

    /** Returns the number of the window's slabs that a cold start fits first. It measures its errors on the rest. */
    private int fittedFirst() {
        int slabs = window.size();
        return Math.min(
                Math.max(
                        (slabs + 1) / 2,
                        KindTuning.LEAST_CYCLES * trainer.config().period()),
                slabs - slabs / LearnTuning.LEAST_TRIAL_FRACTION);
    }

    private Cycle anchoredCycle() {
        return Cycle.of(trainer.config().period()).anchoredTo(window);
    }

    /** Returns roughly the heap that the slabs and the model take, in bytes. */
    public long bytes() {
        return window.bytes() + packer.bytes() + quarantine.slabs().bytes() + (online == null ? 0 : online.bytes());
    }

    public State state() {
        return new State(
                references(window),
                references(quarantine.slabs()),
                packer.state(),
                quarantine.run(),
                warmUpSlabs,
                Optional.ofNullable(online).map(OnlineModel::state));
    }

    /** Brings a new learner to a saved state, given a function that finds the stored slabs as they were sent. */
    public void restore(State state, Function<SlabReference, Observation> sent) {
        packer = new Packer(trainer.axes(), trainer.config(), state.quantisers());
        // A slab is mostly needed twice, as itself and as the one before the next, and is to be held once.
        Map<SlabReference, Observation> kept = new HashMap<>();
        Function<SlabReference, Observation> alone = slab -> kept.computeIfAbsent(
                slab.alone(),
                unknown -> slab.quantiser() == SlabReference.UNPACKED
                        ? sent.apply(slab)
                        : packer.repack(sent.apply(slab), slab.quantiser()));
        Function<SlabReference, Observation> stored = slab ->
                alone.apply(slab).after(slab.previous().map(alone).orElse(null)).taken(slab.admission());
        state.window().stream().map(stored).forEach(window::add);
        quarantine.restore(
                state.oddRun(), state.quarantined().stream().map(stored).toList());
        warmUpSlabs = state.warmUpSlabs();
        state.online().ifPresent(this::restore);
    }

    /**
     * A migrated state has no long memory of its cells. It gets one by going through its window again, as a warm-up
     * does, with its baseline and its habits kept.
     */
    private void restore(OnlineModel.State saved) {
        OnlineModel restored = OnlineModel.restore(saved, trainer, rules);
        online = restored;
        if (OnlineModel.lacksMemory(saved, restored)) {
            startFrom(restored.model().cells(), saved.cells().laidOutAt());
            Objects.requireNonNull(online)
                    .inherit(restored, window, saved.cells().laidOutAt());
        }
    }

    private static List<SlabReference> references(List<Observation> slabs) {
        return slabs.stream().map(SlabReference::to).toList();
    }
}
