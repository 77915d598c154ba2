package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.align.Aligned;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.score.Scorer;
import dev.slabwatch.model.internal.score.Scores;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Packer;
import dev.slabwatch.model.internal.stream.Quantiser;
import dev.slabwatch.model.internal.stream.SlabInterval;
import dev.slabwatch.model.internal.stream.SlabReference;
import dev.slabwatch.model.internal.stream.Window;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The learn step. It decides which slabs join the window that the model is fitted to: every slab during the warm-up,
 * and after that the ordinary ones. Surprising slabs wait in {@link Quarantine}, and become the new normal if they
 * last.
 *
 * <p>It goes by the scores, and not by the decision. So the user's rules change what alerts, but not what is learned.
 */
public final class Learner {
    private final Trainer trainer;
    private final double falseAlarmRate;
    private final Window window = new Window();
    private final Quarantine quarantine;
    private Packer packer;
    private long warmUpSlabs;

    /** It is null during a warm-up. */
    private @Nullable OnlineModel online;

    /**
     * What is saved of the learner. The slabs themselves are stored apart, so only their seqs and times are here.
     * @param surprisingRun the quarantine's count of surprising slabs
     * @param warmUpSlabs the number of slabs that have counted towards the warm-up
     * @param online absent during a warm-up
     */
    public record State(
            List<SlabReference> window,
            List<SlabReference> quarantined,
            List<Quantiser> quantisers,
            long surprisingRun,
            long warmUpSlabs,
            Optional<OnlineModel.State> online) {
        /** Returns every slab that a restore needs: the window's, and then the quarantine's. */
        public List<SlabReference> slabs() {
            return Stream.concat(window.stream(), quarantined.stream()).toList();
        }
    }

    /**
     * Takes as {@code adaptAfter} the length at which an incident becomes normal, or {@link Integer#MAX_VALUE} for
     * never.
     */
    public Learner(Trainer trainer, double falseAlarmRate, int adaptAfter) {
        this.trainer = trainer;
        this.falseAlarmRate = falseAlarmRate;
        this.quarantine = new Quarantine(adaptAfter);
        this.packer = new Packer(trainer.axes(), trainer.config(), List.of());
    }

    /**
     * Returns the model that can judge this slab. There is none during a warm-up, or at a phase of the cycle that has
     * not been seen.
     */
    public Optional<OnlineModel> modelFor(Observation observation) {
        return Optional.ofNullable(online).filter(warm -> warm.model().canPredict(observation, window));
    }

    public boolean isWarm() {
        return online != null;
    }

    /** Returns the slabs that have been learned, oldest first. The caller must not change them. */
    public List<Observation> window() {
        return window;
    }

    /**
     * Adds a slab to the window, unless it is late, partial or empty. Slabs that cannot be judged yet come straight
     * here.
     */
    public Update admitIfLearnable(Aligned aligned) {
        return !aligned.isLearnable() || aligned.isEmpty()
                ? Update.NONE
                : admit(aligned.observation(), aligned.windowLength());
    }

    /**
     * Takes the model back to what was normal before an adaptation, if this surprising slab is a return to that. Says
     * whether it did.
     */
    public boolean tryEarlierNormal(Aligned aligned) {
        return aligned.isLearnable()
                && !aligned.isEmpty()
                && Objects.requireNonNull(online).recover(aligned.observation(), window);
    }

    /** Learns a slab that was judged if it is ordinary, and puts it in quarantine if it is surprising. */
    public Update learn(Aligned aligned, Prediction prediction, Scores scores) {
        if (!aligned.isLearnable()) {
            return Update.NONE;
        }
        OnlineModel warm = Objects.requireNonNull(online);
        return scores.isSurprising()
                ? learnSurprising(warm, aligned, prediction, scores)
                : learnOrdinary(warm, aligned, prediction, scores);
    }

    private Update learnOrdinary(OnlineModel warm, Aligned aligned, Prediction prediction, Scores scores) {
        // This comes first, since admitting a slab may replace the model that made the prediction.
        warm.track(aligned.observation(), prediction, scores);
        quarantine.passOrdinary();
        return admitIfLearnable(aligned);
    }

    private Update learnSurprising(OnlineModel warm, Aligned aligned, Prediction prediction, Scores scores) {
        warm.skip(prediction, scores, quarantine.adapts());
        quarantine.hold(aligned.observation(), aligned.windowLength());
        if (!quarantine.hasLasted()) {
            return Update.NONE;
        }
        List<Observation> incident = quarantine.release().stream()
                .filter(slab -> slab.content() != Observation.Content.MISSING)
                .toList();
        warm.adopt(incident, window, scores.symptoms());
        window.merge(incident);
        window.keepLatest(aligned.windowLength());
        Update update = warm.refit(window, aligned.observation().seq());
        warm.tolerate(incident, window);
        packer.pack(window, window.size(), aligned.windowLength());
        return update.and(Update.ADAPTED);
    }

    /** Adds a slab to the window, and fits or refits the model if that is due. */
    private Update admit(Observation observation, int windowLength) {
        window.add(observation);
        window.keepLatest(windowLength);
        OnlineModel warm = online;
        if (warm == null) {
            warmUpSlabs++;
            return startIfWarm(observation.seq(), windowLength);
        }
        packer.pack(window, 1, windowLength);
        Update update = warm.refitIfDue(window, observation.seq());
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
        online = new OnlineModel(trainer, new Scorer(falseAlarmRate), model);
        return online.start(window, fittedFirst(), seq);
    }

    /** Returns the number of the window's slabs that a cold start fits first. It measures its errors on the rest. */
    private int fittedFirst() {
        int slabs = window.size();
        return Math.min(
                Math.max(
                        (slabs + 1) / 2,
                        LearnTuning.WARM_UP_CYCLES * trainer.config().period()),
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
        Function<SlabReference, Observation> stored =
                slab -> alone.apply(slab).after(slab.previous().map(alone).orElse(null));
        state.window().stream().map(stored).forEach(window::add);
        quarantine.restore(
                state.surprisingRun(), state.quarantined().stream().map(stored).toList());
        warmUpSlabs = state.warmUpSlabs();
        state.online().ifPresent(this::restore);
    }

    /**
     * A migrated state has no long memory of its cells. It gets one by going through its window again, as a warm-up
     * does, with its baseline kept.
     */
    private void restore(OnlineModel.State saved) {
        online = OnlineModel.restore(saved, trainer, falseAlarmRate);
        CellModel cells = online.model().cells();
        if (cells.remembersCells() && saved.scorer().cells().isEmpty()) {
            startFrom(cells, saved.cells().laidOutAt());
        }
    }

    private static List<SlabReference> references(List<Observation> slabs) {
        return slabs.stream().map(SlabReference::to).toList();
    }
}
