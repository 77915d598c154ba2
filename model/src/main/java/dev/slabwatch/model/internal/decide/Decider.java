package dev.slabwatch.model.internal.decide;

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
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * The decide step. It applies the threshold and the user's rules, explains the result, and groups alerts into
 * incidents.
 */
public final class Decider {
    private final AlertRules rules;
    private final Axes axes;
    private final IncidentTracker incidents;

    /** The number of cells for which {@link #cutoff} was last worked out, which is too slow to do for every slab. */
    private int cutoffCells;

    private float cutoff;

    public Decider(AlertRules rules, Axes axes) {
        this(rules, axes, new IncidentTracker());
    }

    private Decider(AlertRules rules, Axes axes, IncidentTracker incidents) {
        this.rules = rules;
        this.axes = axes;
        this.incidents = incidents;
    }

    /** Decides on a slab. The scorer is needed to score it again without the changes that the user's rules rule out. */
    public Decision decide(Aligned aligned, Prediction prediction, Scores scores, Scorer scorer) {
        Observation observation = aligned.observation();
        Finding finding = explain(observation, prediction, scores, scorer);
        boolean offends = !finding.reasons().isEmpty();
        OptionalLong incident = aligned.late()
                ? lateIncident(observation.seq(), offends)
                : incidents.next(observation.seq(), offends, rules.consecutive());
        boolean suppressed = incident.isEmpty() && (offends || scores.isSurprising());
        return new Decision(
                finding, incident, suppressed, () -> Comparisons.of(prediction, scores.evidence(), axes, observation));
    }

    /** Returns the shape that the indices in this slab's verdict refer to. */
    public Shape verdictShape(Observation observation) {
        return VerdictIndex.shape(axes, observation);
    }

    public IncidentTracker.State state() {
        return incidents.state();
    }

    public static Decider restore(IncidentTracker.State state, AlertRules rules, Axes axes) {
        return new Decider(rules, axes, IncidentTracker.restore(state));
    }

    /**
     * A late slab is no part of the present run of slabs, so it is an incident of its own, and cannot alert if {@code
     * consecutive} is above 1.
     */
    private OptionalLong lateIncident(long seq, boolean offends) {
        return offends && rules.consecutive() == 1 ? OptionalLong.of(seq) : OptionalLong.empty();
    }

    /**
     * Returns the finding. It has reasons only if the slab is beyond a limit, or surprising in a way that the rules
     * allow.
     */
    private Finding explain(Observation observation, Prediction prediction, Scores scores, Scorer scorer) {
        Residuals residuals = prediction.residuals();
        GridLayout layout = prediction.layout();
        Evidence evidence = rules.filters()
                ? scores.evidence().filtered((k, expected) -> rules.counts(residuals.value(k), expected))
                : scores.evidence();
        List<Scored> counted = rules.filters() && scores.isSurprising()
                ? scorer.rank(
                        SlabStatistics.ofGrid(evidence, prediction, rules.countsLevel(residuals)), scores.statistics())
                : scores.ranked();
        float[] z = evidence.worstZ();
        List<Scored> fired = fired(counted, scores.threshold(), false);

        boolean gaps = scores.statistics().judged() < z.length;
        CellRuns outliers = prediction
                .kind()
                .outliers(z, gaps, layout.grid().shape(), cutoff(z.length), blamedCells(fired, evidence));
        VerdictIndex index = new VerdictIndex(axes, observation);
        Explanation explanation = new Explanation(residuals, evidence, z, outliers, layout, index);
        List<Finding.Reason> reasons = new ArrayList<>();
        furthestBeyondLimit(residuals)
                .ifPresent(k -> reasons.add(explanation.limit(k, rules.limit(residuals.value(k)))));
        reasons.addAll(explanation.reasons(fired));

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
        return scores.stream()
                .filter(scored -> scored.score() > threshold
                        && scored.measurement().statistic().isOfRareEdges() == ofRareEdges)
                .toList();
    }

    /**
     * Returns the cells that are outliers whatever their z: those that a statistic names, and the one that adds most to
     * the overall statistic if that fired.
     */
    private static BitSet blamedCells(List<Scored> fired, Evidence evidence) {
        BitSet cells = new BitSet();
        if (fired.stream().anyMatch(scored -> scored.measurement().statistic() == Statistic.OVERALL)) {
            cells.set(Explanation.largest(evidence.terms()));
        }
        for (Scored scored : fired) {
            if (scored.measurement().statistic().kind() == Finding.Kind.CELL) {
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

    private OptionalInt furthestBeyondLimit(Residuals residuals) {
        OptionalInt furthest = OptionalInt.empty();
        double most = 0;
        for (int k = 0; rules.hasLimits() && k < residuals.z().length; k++) {
            if (rules.excess(residuals.value(k)) > most) {
                most = rules.excess(residuals.value(k));
                furthest = OptionalInt.of(k);
            }
        }
        return furthest;
    }
}
