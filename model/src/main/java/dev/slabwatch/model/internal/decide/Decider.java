package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.internal.algebra.Tails;
import dev.slabwatch.model.internal.align.Aligned;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.CellRuns;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.predict.PredictTuning;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.internal.score.Evidence;
import dev.slabwatch.model.internal.score.Scorer;
import dev.slabwatch.model.internal.score.Scores;
import dev.slabwatch.model.internal.score.Scores.Scored;
import dev.slabwatch.model.internal.score.Statistic;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * The decide step. It applies the threshold and the user's rules, explains the result, and groups alerts into
 * incidents.
 */
public final class Decider {
    private final AlertRules userRules;
    private final Axes axes;
    private final WatchedCells watched;
    private final IncidentTracker incidents;

    /** Late slabs are no part of the present run, so they have runs and incidents of their own. */
    private final IncidentTracker lateIncidents;

    /** The number of cells for which {@link #cutoff} was last worked out, which is too slow to do for every slab. */
    private int cutoffCells;

    private float cutoff;

    private record Explained(Finding finding, Bands bands, VerdictIndex index, Supplier<List<OffCell>> offCells) {}

    /** What is saved of the decider. */
    public record State(IncidentTracker.State incidents, IncidentTracker.State lateIncidents) {}

    public Decider(AlertRules rules, Axes axes) {
        this(rules, axes, new IncidentTracker(), new IncidentTracker());
    }

    private Decider(AlertRules rules, Axes axes, IncidentTracker incidents, IncidentTracker lateIncidents) {
        this.userRules = rules;
        this.axes = axes;
        this.watched = new WatchedCells(rules.watched());
        this.incidents = incidents;
        this.lateIncidents = lateIncidents;
    }

    /** Takes note of a slab's time, before anything else. A long silence has ended the incident that was open. */
    public void hear(Aligned aligned, LongSupplier usualInterval) {
        if (!aligned.late()) {
            incidents.hear(aligned.observation().time(), usualInterval);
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

    /**
     * Decides on a slab, unless it has no values and that is no surprise. The scorer is needed to score it again
     * without the changes that the user's rules rule out.
     */
    public Optional<Decision> decide(
            Aligned aligned, Prediction prediction, Scores scores, Scorer scorer, Legend legend) {
        if (aligned.isEmpty() && !scores.isSurprising()) {
            pass(aligned);
            return Optional.empty();
        }
        Observation observation = aligned.observation();

        Explained explained = explain(prediction, scores, scorer);
        Finding finding = explained.finding();
        boolean offends = !finding.reasons().isEmpty();
        OptionalLong incident =
                (aligned.late() ? lateIncidents : incidents).next(observation.seq(), offends, userRules.consecutive());
        boolean suppressed = incident.isEmpty() && (offends || scores.isSurprising());
        List<Expectations.Watched> readings = scores.evidence().hasLongMemory()
                ? watched.read(prediction, explained.bands(), explained.index())
                : List.of();
        Clues clues = incident.isPresent() && prediction.kind().hasSeparatePlaces()
                ? Clues.of(explained.offCells().get(), axes, explained.index(), legend)
                : Clues.NONE;
        Optional<Expectations> expectations = scores.evidence().hasLongMemory()
                ? Optional.of(SlabExpectations.of(
                        prediction,
                        scores.evidence(),
                        explained.bands(),
                        explained.index(),
                        clues.suspected(),
                        readings))
                : Optional.empty();
        return Optional.of(new Decision(
                finding,
                incident,
                suppressed,
                () -> Comparisons.of(prediction, scores.evidence(), axes, observation, legend),
                expectations,
                clues));
    }

    /** Chooses what is learned of each cell, given the length of the run of odd slabs with this one. */
    public Verbs verbs(Prediction prediction, Scores scores, long oddRun) {
        return Verbs.choose(prediction, scores, oddRun, userRules.adaptAfter());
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

    /**
     * Returns the finding. It has reasons only if the slab is beyond a limit, or surprising in a way that the rules
     * allow. In a partial slab, nothing counts that the missing part could explain.
     */
    private Explained explain(Prediction prediction, Scores scores, Scorer scorer) {
        boolean onlyRises = prediction.observation().slab().isPartial();
        AlertRules rules = onlyRises ? userRules.forPartialSlab() : userRules;
        Residuals residuals = prediction.residuals();
        GridLayout layout = prediction.layout();
        Evidence.Filter counts = (k, expected) -> rules.counts(residuals.value(k), expected)
                && (!onlyRises || residuals.value(k) > Math.max(expected, residuals.usual(k)));
        boolean filters = rules.filters();
        Evidence evidence = filters ? scores.evidence().filtered(counts) : scores.evidence();
        List<Scored> counted = filters && scores.isSurprising()
                ? scorer.rescore(prediction, scores, evidence, !onlyRises && rules.countsLevel(residuals))
                : scores.ranked();
        List<Fault> faults = offending(scores, prediction);
        faults.removeIf(
                fault -> !rules.counts(fault, prediction) || (onlyRises && !isRiseAboveUsual(fault, prediction)));
        float[] z = evidence.worstZ();
        float least = cutoff(evidence, z);
        List<Scored> fired = fired(counted, scores.threshold(), false);

        boolean gaps = scores.statistics().judged() < z.length;
        CellRuns outliers =
                prediction.kind().outliers(z, gaps, layout.grid().shape(), least, blamedCells(fired, faults, evidence));
        VerdictIndex index = new VerdictIndex(axes, prediction.observation());
        Bands bands = new Bands(evidence, faults, least);
        Explanation explanation = new Explanation(prediction, evidence, bands, z, outliers, index, scores.threshold());
        List<Finding.Reason> reasons = new ArrayList<>();
        HardLimits.broken(prediction, rules, index).ifPresent(reasons::add);
        reasons.addAll(explanation.reasons(fired, faults, scores));

        Finding onGrid = new Finding(
                scores.weight(),
                scores.score(),
                scores.threshold(),
                List.copyOf(reasons),
                explanation.outliers(rules.maxOutliers()),
                explanation.runs());
        Finding finding = prediction
                .rareEdges()
                .map(edges -> new RareEdgeExplanation(edges, scores.peaks(), rules, index)
                        .addTo(onGrid, fired(scores.ranked(), scores.threshold(), true)))
                .orElse(onGrid);
        return new Explained(
                finding,
                bands,
                index,
                () -> new OffCells(prediction, bands, z, outliers).find(faults, finding.reasons(), rules, index));
    }

    /**
     * Returns the faults that offend. If the whole slab is missing or stuck, that is said instead of naming each cell,
     * unless it has only one.
     */
    private static List<Fault> offending(Scores scores, Prediction prediction) {
        List<Fault> faults = new ArrayList<>(scores.faults());
        faults.removeIf(fault -> !fault.offends());
        if (faults.size() > 1 && faults.stream().anyMatch(fault -> fault.scope() == Fault.Scope.SLAB)) {
            Fault.Scope redundant = prediction.layout().grid().size() == 1 ? Fault.Scope.SLAB : Fault.Scope.CELL;
            faults.removeIf(fault -> fault.scope() == redundant && fault.check().isOfRuns());
        }
        return faults;
    }

    private static boolean isRiseAboveUsual(Fault fault, Prediction prediction) {
        return fault.scope() == Fault.Scope.CELL
                && !fault.check().isOfRuns()
                && prediction.residuals().value(fault.place())
                        > prediction.residuals().usual(fault.place());
    }

    /** Returns the statistics above the threshold: either those of the rare edges, or those of the grid. */
    private static List<Scored> fired(List<Scored> scores, double threshold, boolean ofRareEdges) {
        List<Scored> fired = new ArrayList<>(scores);
        fired.removeIf(scored -> !(scored.score() > threshold)
                || scored.measurement().statistic().isOfRareEdges() != ofRareEdges);
        return fired;
    }

    /**
     * Returns the cells that are outliers whatever their z: those with a value that a statistic or a fault names, and
     * the one that adds most to the overall statistic if that fired.
     */
    private static BitSet blamedCells(List<Scored> fired, List<Fault> faults, Evidence evidence) {
        BitSet cells = new BitSet();
        for (Fault fault : faults) {
            if (fault.scope() == Fault.Scope.CELL && !Float.isNaN(evidence.z()[fault.place()])) {
                cells.set(fault.place());
            }
        }
        for (Scored scored : fired) {
            if (scored.measurement().statistic() == Statistic.OVERALL) {
                cells.set(Explanation.largest(evidence.terms()));
            } else if (scored.measurement().statistic().kind() == Finding.Kind.CELL) {
                cells.set(scored.measurement().place());
            }
        }
        return cells;
    }

    /**
     * Returns the |z| beyond which a cell is an outlier. It is lower in a slab that has several clear outliers, as in a
     * step of the Benjamini–Hochberg procedure, since the cells that are nearly as far out are then seldom chance.
     */
    private float cutoff(Evidence evidence, float[] z) {
        if (cutoffCells != z.length) {
            cutoffCells = z.length;
            cutoff =
                    (float) Math.max(DecideTuning.LEAST_OUTLIER_Z, passedBy(DecideTuning.FALSE_OUTLIER_RATE, z.length));
        }
        int clear = evidence.hasLongMemory() ? Rows.beyond(z, cutoff).length : 0;
        return clear > 1
                ? (float) Math.max(
                        PredictTuning.OUTLYING_Z, passedBy(clear * DecideTuning.FALSE_DISCOVERY_RATE, z.length))
                : cutoff;
    }

    /** Returns the |z| that noise passes in this many of the cells, on average. */
    private static double passedBy(double expected, int cells) {
        return Tails.normalQuantile(expected / 2 / cells);
    }
}
