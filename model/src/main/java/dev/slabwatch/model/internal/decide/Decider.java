package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.internal.algebra.Tails;
import dev.slabwatch.model.internal.align.Aligned;
import dev.slabwatch.model.internal.kind.CellRuns;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.internal.score.Evidence;
import dev.slabwatch.model.internal.score.Scorer;
import dev.slabwatch.model.internal.score.Scores;
import dev.slabwatch.model.internal.score.Scores.Scored;
import dev.slabwatch.model.internal.score.SlabStatistics;
import dev.slabwatch.model.internal.score.Statistic;
import dev.slabwatch.model.internal.score.Symptom;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The decide step. It applies the threshold and the user's rules, explains the result, and groups alerts into
 * incidents.
 */
public final class Decider {
    private final AlertRules userRules;
    private final Axes axes;
    private final IncidentTracker incidents;

    /** Late slabs are no part of the present run, so they have runs and incidents of their own. */
    private final IncidentTracker lateIncidents;

    /** The number of cells for which {@link #cutoff} was last worked out, which is too slow to do for every slab. */
    private int cutoffCells;

    private float cutoff;

    /** What is saved of the decider. */
    public record State(IncidentTracker.State incidents, IncidentTracker.State lateIncidents) {}

    public Decider(AlertRules rules, Axes axes) {
        this(rules, axes, new IncidentTracker(), new IncidentTracker());
    }

    private Decider(AlertRules rules, Axes axes, IncidentTracker incidents, IncidentTracker lateIncidents) {
        this.userRules = rules;
        this.axes = axes;
        this.incidents = incidents;
        this.lateIncidents = lateIncidents;
    }

    /**
     * Decides on a slab, unless it has no values and that is no surprise. The scorer is needed to score it again
     * without the changes that the user's rules rule out.
     */
    public Optional<Decision> decide(Aligned aligned, Prediction prediction, Scores scores, Scorer scorer) {
        if (aligned.isEmpty() && !scores.isSurprising()) {
            return Optional.empty();
        }
        Observation observation = aligned.observation();

        Finding finding = explain(prediction, scores, scorer);
        boolean offends = !finding.reasons().isEmpty();
        OptionalLong incident =
                (aligned.late() ? lateIncidents : incidents).next(observation.seq(), offends, userRules.consecutive());
        boolean suppressed = incident.isEmpty() && (offends || scores.isSurprising());
        Optional<Expectations> expectations = SlabExpectations.of(prediction)
                .map(plain -> incident.isEmpty()
                        ? plain
                        : plain.blaming(
                                finding.reasons().get(0),
                                prediction,
                                scores,
                                scorer,
                                new VerdictIndex(axes, observation),
                                cutoff(prediction.layout().grid().size())));
        return Optional.of(new Decision(
                finding,
                incident,
                suppressed,
                () -> Comparisons.of(prediction, scores.evidence(), axes, observation),
                expectations));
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
    private Finding explain(Prediction prediction, Scores scores, Scorer scorer) {
        boolean onlyRises = prediction.observation().slab().isPartial();
        AlertRules rules = onlyRises ? userRules.forPartialSlab() : userRules;
        Residuals residuals = prediction.residuals();
        GridLayout layout = prediction.layout();
        Evidence.Filter counts = (k, expected) -> rules.counts(residuals.value(k), expected)
                && (!onlyRises || residuals.value(k) > Math.max(expected, residuals.usual(k)));
        boolean filters = rules.filters();
        Evidence evidence = filters ? scores.evidence().filtered(counts) : scores.evidence();
        List<Scored> counted = filters && scores.isSurprising()
                ? scorer.rank(
                        SlabStatistics.ofGrid(evidence, prediction, !onlyRises && rules.countsLevel(residuals)),
                        scores.statistics(),
                        evidence)
                : scores.ranked();
        List<Symptom> symptoms = new ArrayList<>(scores.symptoms());
        symptoms.removeIf(symptom -> onlyRises || !rules.counts(symptom, residuals));
        float[] z = evidence.worstZ();
        List<Scored> fired = fired(counted, scores.threshold(), false);

        boolean gaps = scores.statistics().judged() < z.length;
        CellRuns outliers = prediction
                .kind()
                .outliers(z, gaps, layout.grid().shape(), cutoff(z.length), blamedCells(fired, symptoms, evidence));
        VerdictIndex index = new VerdictIndex(axes, prediction.observation());
        Explanation explanation = new Explanation(residuals, evidence, z, outliers, layout, index);
        List<Finding.Reason> reasons = new ArrayList<>();
        HardLimits.broken(prediction, rules, index).ifPresent(reasons::add);
        reasons.addAll(explanation.reasons(fired, symptoms, scores));

        Finding onGrid = new Finding(
                scorer.weight(scores, rules.iralsP()),
                scores.reported(),
                scores.threshold(),
                List.copyOf(reasons),
                explanation.outliers(rules.maxOutliers()),
                explanation.runs());
        return prediction
                .rareEdges()
                .map(edges -> new RareEdgeExplanation(edges, scores.peaks(), rules, index)
                        .addTo(onGrid, fired(scores.ranked(), scores.threshold(), true)))
                .orElse(onGrid);
    }

    /** Returns the statistics above the threshold: either those of the rare edges, or those of the grid. */
    private static List<Scored> fired(List<Scored> scores, double threshold, boolean ofRareEdges) {
        List<Scored> fired = new ArrayList<>(scores);
        fired.removeIf(scored -> !(scored.score() > threshold)
                || scored.measurement().statistic().isOfRareEdges() != ofRareEdges);
        return fired;
    }

    /**
     * Returns the cells that are outliers whatever their z: those with a value that a statistic or a symptom names, and
     * the one that adds most to the overall statistic if that fired.
     */
    private static BitSet blamedCells(List<Scored> fired, List<Symptom> symptoms, Evidence evidence) {
        BitSet cells = new BitSet();
        for (Symptom symptom : symptoms) {
            if (symptom.cell() != Symptom.WHOLE_SLAB && !Float.isNaN(evidence.z()[symptom.cell()])) {
                cells.set(symptom.cell());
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

    /** Returns the |z| beyond which one of this many cells is an outlier. */
    private float cutoff(int cells) {
        if (cutoffCells != cells) {
            cutoffCells = cells;
            cutoff = (float) Math.max(
                    DecideTuning.LEAST_OUTLIER_Z, Tails.normalQuantile(DecideTuning.FALSE_OUTLIER_RATE / 2 / cells));
        }
        return cutoff;
    }
}
