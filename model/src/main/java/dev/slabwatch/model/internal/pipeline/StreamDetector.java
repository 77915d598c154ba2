package dev.slabwatch.model.internal.pipeline;

import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.data.Verdict.Note;
import dev.slabwatch.model.data.Verdict.Status;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.internal.align.Aligned;
import dev.slabwatch.model.internal.align.Aligner;
import dev.slabwatch.model.internal.decide.AlertRules;
import dev.slabwatch.model.internal.decide.Clues;
import dev.slabwatch.model.internal.decide.DecideTuning;
import dev.slabwatch.model.internal.decide.Decider;
import dev.slabwatch.model.internal.decide.Decision;
import dev.slabwatch.model.internal.decide.Steering;
import dev.slabwatch.model.internal.decide.Verbs;
import dev.slabwatch.model.internal.kind.StreamKind;
import dev.slabwatch.model.internal.learn.Learner;
import dev.slabwatch.model.internal.learn.OnlineModel;
import dev.slabwatch.model.internal.learn.Trainer;
import dev.slabwatch.model.internal.learn.Update;
import dev.slabwatch.model.internal.predict.Unseen;
import dev.slabwatch.model.internal.score.Assessment;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.ModelConfig;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import dev.slabwatch.model.internal.stream.SlabInterval;
import dev.slabwatch.model.internal.stream.SlabReference;
import dev.slabwatch.model.settings.Settings;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/**
 * The detector of a stream for as long as its slabs keep one shape. {@link #step} is the whole way from a slab to its
 * verdict.
 */
public final class StreamDetector {
    private static final int FIXED_BYTES = 2000;

    /**
     * The number of slabs that give the usual interval. Their median gap is not moved by a few outages or close pairs.
     */
    private static final int INTERVAL_SLABS = 10;

    private final StreamKind kind;
    private final Aligner aligner;
    private final Decider decider;
    private final Learner learner;

    /**
     * What is saved of a stream detector. It shares the detector's arrays, so it must be stored before the next step.
     *
     * @param kind the kind that the first slab chose
     */
    public record State(StreamKind kind, Aligner.State aligner, Decider.State decider, Learner.State learner) {
        /** Returns the seqs of the slabs that a restore needs, in rising order. */
        public long[] retained() {
            return Stream.concat(learner.slabs().stream(), aligner.last().stream())
                    .flatMapToLong(SlabReference::seqs)
                    .sorted()
                    .distinct()
                    .toArray();
        }
    }

    private StreamDetector(StreamKind kind, Aligner aligner, Decider decider, Learner learner) {
        this.kind = kind;
        this.aligner = aligner;
        this.decider = decider;
        this.learner = learner;
    }

    /**
     * Judges a slab, and then learns from it. Judging comes first, so that a slab cannot make itself look ordinary.
     *
     * @throws RefusedSlabException if the slab is too large, in which case nothing has changed
     */
    public Step step(long seq, long time, Slab slab, Legend legend, Steering steering) {
        Aligned aligned = aligner.align(seq, time, slab);
        Observation observation = aligned.observation();
        decider.endIfSilentOrExpected(aligned, this::usualInterval, steering.marks);
        Unseen quiet = steering.quiet(time, axes());
        Optional<OnlineModel> warm = learner.modelFor(observation);
        if (warm.isEmpty()) {
            return unjudged(aligned, legend, quiet);
        }
        OnlineModel model = warm.get();
        Unseen relearning = steering.relearning(axes());
        // Predicting and scoring run again for each set of cells that the user has taken out, which is usually none.
        Assessment allCells = model.assess(observation, learner.window(), Unseen.NONE);
        Assessment toJudge = without(quiet.or(relearning), allCells, model);
        Decider.Shown shown = new Decider.Shown(
                aligned, allCells, toJudge, !relearning.isNone(), decider.recurring(toJudge, steering.marks));
        Optional<Decision> decision =
                decider.decide(shown, model.scorer(), steering.marks, this::usualInterval, legend);

        Assessment toLearn = without(decider.cellsNotToLearn(shown, decision, steering.marks), toJudge, model);
        int relearned = aligned.isLearnable()
                ? steering.countRelearned(
                        relearning, quiet, allCells.prediction().layout())
                : 0;
        Verbs verbs = decider.verbs(toLearn, learner.oddRun(toLearn.scores()), this::usualInterval);
        verbs = relearned == DecideTuning.RELEARNED_SLABS ? accepting(relearning, allCells, verbs) : verbs;
        Update update = learner.learn(aligned, toLearn, verbs, relearned);
        return new Step(
                new Judgement(
                        verdict(aligned, decision.map(Decision::status).orElse(Status.NORMAL), decision, update),
                        legend,
                        !kind.hasSeparatePlaces(),
                        decision.map(Decision::clues).orElse(Clues.NONE).after(verbs, update.adapted()),
                        decider.standing(),
                        decider.names(update.returned(), allCells.prediction()),
                        decision.map(Decision::comparison),
                        decision.flatMap(Decision::expectations)),
                update);
    }

    /** Returns these verbs with the cells whose relearning is complete accepted. */
    private static Verbs accepting(Unseen relearning, Assessment slab, Verbs verbs) {
        GridLayout layout = slab.prediction().layout();
        BitSet cells = relearning.on(layout);
        return cells.isEmpty() ? verbs : verbs.relearning(cells, slab.scores().faults(), layout.grid());
    }

    /** Returns an assessment without some more cells. */
    private Assessment without(Unseen cells, Assessment slab, OnlineModel model) {
        return cells.isNone()
                ? slab
                : model.assess(
                        slab.prediction().observation(),
                        learner.window(),
                        slab.unseen().or(cells));
    }

    /** Judges and learns under other rules from the next slab on. */
    public void use(AlertRules rules) {
        decider.use(rules);
        learner.use(rules);
    }

    public boolean isWarm() {
        return learner.isWarm();
    }

    /** Says whether this incident is open. */
    public boolean isOpen(long incident) {
        return decider.standing().open().equals(OptionalLong.of(incident));
    }

    /** Handles a slab that has no model to judge it yet. */
    private Step unjudged(Aligned aligned, Legend legend, Unseen quiet) {
        Status status = aligned.isEmpty() && learner.isWarm() ? Status.NORMAL : Status.WARMING;
        decider.pass(aligned);
        Update update = learner.admitIfLearnable(aligned, quiet);
        return new Step(
                new Judgement(
                        verdict(aligned, status, Optional.empty(), update),
                        legend,
                        !kind.hasSeparatePlaces(),
                        List.of(),
                        decider.standing(),
                        List.of(),
                        Optional.empty(),
                        Optional.empty()),
                update);
    }

    private Verdict verdict(Aligned aligned, Status status, Optional<Decision> decision, Update update) {
        Set<Note> notes = EnumSet.noneOf(Note.class);
        note(notes, Note.LATE, aligned.late());
        note(notes, Note.EMPTY, aligned.isEmpty());
        decision.flatMap(Decision::heldBack).ifPresent(notes::add);
        note(notes, Note.ADAPTED, update.adapted());
        note(notes, Note.SOLVER_FAILED, update.solverFailed());
        Observation observation = aligned.observation();
        return new Verdict(
                observation.seq(),
                observation.time(),
                observation.slab().id(),
                status,
                decider.verdictShape(observation),
                decision.map(Decision::finding),
                decision.map(Decision::incident).orElse(OptionalLong.empty()),
                Collections.unmodifiableSet(notes));
    }

    private static void note(Set<Note> notes, Note note, boolean applies) {
        if (applies) {
            notes.add(note);
        }
    }

    /** Returns the detector of a stream that starts with this slab, which it has not seen yet. */
    public static StreamDetector startingWith(Slab first, Settings settings, Function<Settings, Solver> solvers) {
        StreamKind kind = StreamKind.of(first, ModelConfig.of(settings));
        Aligner aligner = new Aligner(kind, ModelConfig.of(settings), first);
        return new StreamDetector(
                kind,
                aligner,
                new Decider(AlertRules.of(settings), aligner.axes()),
                newLearner(kind, aligner.axes(), settings, solvers));
    }

    /** Returns the detector that had this state, given a function from a seq to its stored slab. */
    public static StreamDetector restore(
            State state, Settings settings, Function<Settings, Solver> solvers, LongFunction<Slab> stored) {
        Aligner aligner = Aligner.restore(state.aligner(), state.kind(), ModelConfig.of(settings), stored);
        Learner learner = newLearner(state.kind(), aligner.axes(), settings, solvers);
        learner.restore(state.learner(), slab -> aligner.realign(slab, stored));
        return new StreamDetector(
                state.kind(),
                aligner,
                Decider.restore(state.decider(), AlertRules.of(settings), aligner.axes()),
                learner);
    }

    public State state() {
        return new State(kind, aligner.state(), decider.state(), learner.state());
    }

    /** Returns the usual time between slabs in milliseconds, or 0 if that is not known yet. */
    public long usualInterval() {
        return SlabInterval.of(Sampling.latest(INTERVAL_SLABS, learner.window()));
    }

    public Axes axes() {
        return aligner.axes();
    }

    /** Returns roughly the heap that the detector holds between slabs, in bytes. */
    public long bytes() {
        return FIXED_BYTES + axes().bytes() + learner.bytes();
    }

    private static Learner newLearner(
            StreamKind kind, Axes axes, Settings settings, Function<Settings, Solver> solvers) {
        return new Learner(new Trainer(kind, axes, settings, solvers), AlertRules.of(settings));
    }
}
