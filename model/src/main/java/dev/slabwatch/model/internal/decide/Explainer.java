package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.algebra.Tails;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.CellRuns;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.score.Evidence;
import dev.slabwatch.model.internal.score.Scorer;
import dev.slabwatch.model.internal.score.Scores;
import dev.slabwatch.model.internal.score.Scores.Scored;
import dev.slabwatch.model.internal.score.Statistic;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Turns a slab's scores into a finding, under the user's rules. */
final class Explainer {
    private final Axes axes;

    /** The number of cells for which {@link #cutoff} was last worked out, which is too slow to do for every slab. */
    private int cutoffCells;

    private float cutoff;

    record Explained(Finding finding, Bands bands, VerdictIndex index, Supplier<List<OffCell>> offCells) {
        boolean offends() {
            return !finding.reasons().isEmpty();
        }

        /** Returns this without some of its reasons. */
        Explained without(Predicate<Finding.Reason> excused) {
            List<Finding.Reason> reasons =
                    finding.reasons().stream().filter(excused.negate()).toList();
            return new Explained(
                    new Finding(
                            finding.weight(),
                            finding.score(),
                            finding.threshold(),
                            reasons,
                            finding.outliers(),
                            finding.outlierRuns()),
                    bands,
                    index,
                    offCells);
        }
    }

    Explainer(Axes axes) {
        this.axes = axes;
    }

    /**
     * Returns the finding. It has reasons only if the slab is beyond a limit, or surprising in a way that the rules
     * allow.
     */
    Explained explain(Scores scores, Scorer scorer, SlabRules rules) {
        Prediction prediction = rules.prediction();
        GridLayout layout = prediction.layout();
        boolean filters = rules.filters();
        Evidence evidence = filters ? scores.evidence().filtered(rules::counts) : scores.evidence();
        List<Scored> counted = filters && scores.isSurprising()
                ? scorer.rescore(prediction, scores, evidence, rules.countsLevel())
                : scores.ranked();
        List<Fault> faults = offending(scores, prediction);
        faults.removeIf(fault -> !rules.counts(fault));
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
        HardLimits.broken(rules, index).ifPresent(reasons::add);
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
            // In a small slab the rate alone would give too low a cutoff for real noise.
            cutoff = (float) Math.max(Sigmas.OUTLIER, passedBy(DecideTuning.FALSE_OUTLIER_RATE, z.length));
        }
        int clear = evidence.hasLongMemory() ? Rows.beyond(z, cutoff).length : 0;
        return clear > 1
                ? (float) Math.max(Sigmas.SUSPECT, passedBy(clear * DecideTuning.FALSE_DISCOVERY_RATE, z.length))
                : cutoff;
    }

    /** Returns the |z| that noise passes in this many of the cells, on average. */
    private static double passedBy(double expected, int cells) {
        return Tails.normalQuantile(expected / 2 / cells);
    }
}
