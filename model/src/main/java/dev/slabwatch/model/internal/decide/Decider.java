package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Incident;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.internal.align.Aligned;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Unseen;
import dev.slabwatch.model.internal.score.Assessment;
import dev.slabwatch.model.internal.score.Evidence;
import dev.slabwatch.model.internal.score.Scorer;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The decide step. It applies the threshold and the user's rules, explains the result, and groups alerts into
 * incidents.
 */
public final class Decider {
    private final Axes axes;
    private final Explainer explainer;
    private final WatchedCells watched;
    private final IncidentTracker incidents;

    /** Late slabs are no part of the present run, so they have runs and incidents of their own. */
    private final IncidentTracker lateIncidents;

    private RuleBook book;

    /**
     * A slab as the decider is shown it.
     *
     * @param whole with every cell in it
     * @param seen without the cells that are quiet or relearning
     * @param relearning whether any are relearning
     * @param recurring the faults of the cells that do again what was marked as real
     */
    public record Shown(
            Aligned aligned, Assessment whole, Assessment seen, boolean relearning, List<Fault> recurring) {}

    /** What is saved of the decider. */
    public record State(IncidentTracker.State incidents, IncidentTracker.State lateIncidents) {}

    public Decider(AlertRules rules, Axes axes) {
        this(rules, axes, new IncidentTracker(), new IncidentTracker());
    }

    private Decider(AlertRules rules, Axes axes, IncidentTracker incidents, IncidentTracker lateIncidents) {
        this.book = new RuleBook(rules, axes);
        this.explainer = new Explainer(axes);
        this.axes = axes;
        this.watched = new WatchedCells(rules.watched());
        this.incidents = incidents;
        this.lateIncidents = lateIncidents;
    }

    /** Decides under other rules from the next slab on. */
    public void use(AlertRules rules) {
        book = new RuleBook(rules, axes);
    }

    /** Takes note of a slab's time, before anything else. A long silence has ended the incident that was open, and so has a mark that it is expected. */
    public void endIfSilentOrExpected(Aligned aligned, LongSupplier usualInterval, Marks marks) {
        if (!aligned.late()) {
            incidents.hear(aligned.observation().time(), usualInterval);
            OptionalLong open = incidents.standing().open();
            if (open.isPresent() && marks.isExpected(open.getAsLong())) {
                incidents.cut(Incident.Ending.MARKED);
            }
        }
    }

    /** Takes a slab on which nothing is decided, since it has no values or no model. It counts towards a lull. */
    public void pass(Aligned aligned) {
        (aligned.late() ? lateIncidents : incidents).pass();
    }

    /** Returns how the last slab that was not late stands to the stream's incidents. */
    public Judgement.Standing standing() {
        return incidents.standing();
    }

    /** Returns the names of these cells of a slab's grid. A frame has no places, so one of its cells stands for all. */
    public List<String> names(BitSet cells, Prediction prediction) {
        if (cells.isEmpty()) {
            return List.of();
        }
        VerdictIndex index = new VerdictIndex(axes, prediction.observation());
        return cells.stream()
                .limit(prediction.kind().hasSeparatePlaces() ? Long.MAX_VALUE : 1)
                .mapToObj(k -> index.cellName(prediction.layout().index(k)))
                .toList();
    }

    /** Returns the faults of the cells that do again what they did in an incident that was marked as real. */
    public List<Fault> recurring(Assessment slab, Marks marks) {
        return marks.recurring(slab, axes);
    }

    /**
     * Decides on a slab, unless it has no values and that is no surprise. The scorer is needed to score it again
     * without the changes that the user's rules rule out.
     */
    public Optional<Decision> decide(
            Shown slab, Scorer scorer, Marks marks, LongSupplier usualInterval, Legend legend) {
        Aligned aligned = slab.aligned();
        Assessment seen = withRecurring(slab);
        if (aligned.isEmpty()
                && !slab.whole().scores().isSurprising()
                && slab.recurring().isEmpty()) {
            pass(aligned);
            return Optional.empty();
        }
        IncidentTracker tracker = aligned.late() ? lateIncidents : incidents;
        Optional<Offence> offence = seen.unseen().isAll()
                ? Optional.empty()
                : Optional.of(offence(aligned, seen, scorer, marks, usualInterval));
        boolean offends = offence.filter(Offence::offends).isPresent();
        OptionalLong incident = tracker.next(
                aligned.observation().seq(),
                offends,
                offence.filter(Offence::alerts).isPresent());
        if (offends || seen.unseen().isNone()) {
            boolean suppressed = incident.isEmpty() && (offends || seen.scores().isSurprising());
            Explainer.Explained explained = offence.orElseThrow().explained();
            List<OffCell> cells =
                    incident.isPresent() && seen.prediction().kind().hasSeparatePlaces()
                            ? explained.offCells().get()
                            : List.of();
            if (incident.isPresent() && !aligned.late()) {
                marks.remember(
                        incident.getAsLong(),
                        seen,
                        explained.finding(),
                        seen.scores().evidence().hasLongMemory() ? cells : List.of(),
                        axes);
            }
            return Optional.of(decision(
                    seen,
                    explained,
                    incident,
                    suppressed ? Optional.of(Verdict.Note.SUPPRESSED) : Optional.empty(),
                    cells,
                    legend));
        }
        // Nothing else is wrong, so the verdict shows what the unseen cells did.
        Explainer.Explained whole = explainer.explain(
                slab.whole().scores(), scorer, new SlabRules(book, slab.whole().prediction()));
        if (whole.offends() || seen.unseen().isAll()) {
            // An incident that a quiet window cuts short ends as marked, since nobody saw it recover.
            tracker.cut(slab.relearning() ? Incident.Ending.ADAPTED : Incident.Ending.MARKED);
        }
        Optional<Verdict.Note> note = Optional.of(slab.relearning() ? Verdict.Note.SUPPRESSED : Verdict.Note.QUIET)
                .filter(unused -> whole.offends());
        return Optional.of(decision(slab.whole(), whole, incident, note, List.of(), legend));
    }

    /** Returns the cells that must not be learned, because they repeat an incident that was marked as real. */
    public Unseen cellsNotToLearn(Shown slab, Optional<Decision> decision, Marks marks) {
        if (marks.has(Signature.Mark.REAL)
                && decision.stream()
                        .flatMap(own -> own.finding().reasons().stream())
                        .anyMatch(marks::isReal)) {
            return Unseen.ALL;
        }
        if (slab.recurring().isEmpty()) {
            return Unseen.NONE;
        }
        GridLayout layout = slab.seen().prediction().layout();
        Set<String> places = slab.recurring().stream()
                .map(fault -> axes.identity(layout.index(fault.place())))
                .collect(Collectors.toSet());
        return new Unseen(index -> places.contains(axes.identity(index)));
    }

    /** Chooses what is learned of each cell, given the length of the run of odd slabs with this one. */
    public Verbs verbs(Assessment slab, long oddRun, LongSupplier usualInterval) {
        long interval = book.any(rule -> rule.adaptAfter().isDuration()) ? usualInterval.getAsLong() : 0;
        SlabRules rules = new SlabRules(book, slab.prediction());
        return Verbs.choose(
                slab.prediction(),
                slab.scores(),
                oddRun,
                book.rules().general().adaptAfter(interval),
                fault -> rules.at(fault).adaptAfter(interval));
    }

    /** Returns the shape that the indices in this slab's verdict refer to. */
    public Shape verdictShape(Observation observation) {
        return VerdictIndex.shape(axes, observation);
    }

    public State state() {
        return new State(incidents.state(), lateIncidents.state());
    }

    public static Decider restore(State state, AlertRules rules, Axes axes) {
        return new Decider(
                rules,
                axes,
                IncidentTracker.restore(state.incidents()),
                IncidentTracker.restore(state.lateIncidents()));
    }

    /** {@code alerts} says whether the slab has offended for as long as the rules ask. */
    private record Offence(Explainer.Explained explained, boolean alerts) {
        boolean offends() {
            return explained.offends();
        }
    }

    /** Takes out of a slab's finding what is expected, and then what has not lasted for {@code consecutive}. */
    private Offence offence(Aligned aligned, Assessment slab, Scorer scorer, Marks marks, LongSupplier usualInterval) {
        SlabRules rules = new SlabRules(book, slab.prediction());
        Explainer.Explained explained = explainer.explain(slab.scores(), scorer, rules);
        if (!aligned.late()) {
            marks.count(explained.offends());
        }
        if (explained.offends() && marks.has(Signature.Mark.EXPECTED)) {
            rules = slab.scores().evidence().hasLongMemory()
                    ? rules.with(marks.excuse(slab.prediction().layout(), axes))
                    : rules;
            explained = unexpected(slab, scorer, rules, marks);
        }
        if (!explained.offends()) {
            return new Offence(explained, false);
        }
        long run = (aligned.late() ? lateIncidents : incidents).nextRun();
        long interval = book.any(rule -> rule.consecutive().isDuration()) ? usualInterval.getAsLong() : 0;
        Predicate<CellRule> due = rule -> run >= rule.consecutive().slabs(interval);
        if (!book.any(due) || !book.any(due.negate())) {
            return new Offence(explained, book.any(due));
        }
        Explainer.Explained lasting = unexpected(slab, scorer, rules.onlyIf(due), marks);
        return lasting.offends() ? new Offence(lasting, true) : new Offence(explained, false);
    }

    private Explainer.Explained unexpected(Assessment slab, Scorer scorer, SlabRules rules, Marks marks) {
        Explainer.Explained explained = explainer.explain(slab.scores(), scorer, rules);
        return explained.without(marks.excused(explained.finding(), slab.prediction()));
    }

    private static Assessment withRecurring(Shown slab) {
        Assessment seen = slab.seen();
        if (slab.recurring().isEmpty()) {
            return seen;
        }
        List<Fault> faults = new ArrayList<>(seen.scores().faults());
        for (Fault again : slab.recurring()) {
            faults.removeIf(fault -> fault.scope() == Fault.Scope.CELL && fault.place() == again.place());
            faults.add(again);
        }
        return new Assessment(seen.prediction(), seen.scores().with(faults), seen.unseen());
    }

    private Decision decision(
            Assessment slab,
            Explainer.Explained explained,
            OptionalLong incident,
            Optional<Verdict.Note> heldBack,
            List<OffCell> cells,
            Legend legend) {
        Prediction prediction = slab.prediction();
        Evidence evidence = slab.scores().evidence();
        Clues clues = cells.isEmpty() ? Clues.NONE : Clues.of(cells, axes, explained.index(), legend);
        Optional<Expectations> expectations = evidence.hasLongMemory()
                ? Optional.of(SlabExpectations.of(
                        prediction,
                        evidence,
                        explained.bands(),
                        explained.index(),
                        clues.suspected(),
                        watched.read(prediction, explained.bands(), explained.index())))
                : Optional.empty();
        return new Decision(
                explained.finding(),
                incident,
                heldBack,
                () -> Comparisons.of(prediction, evidence, axes, prediction.observation(), legend),
                expectations,
                clues);
    }
}
