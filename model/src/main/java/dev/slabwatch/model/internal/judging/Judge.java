package dev.slabwatch.model.internal.judging;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.internal.algebra.Tails;
import dev.slabwatch.model.internal.cells.CellModel;
import dev.slabwatch.model.internal.cells.Residuals;
import dev.slabwatch.model.internal.signs.Readings;
import dev.slabwatch.model.internal.signs.Scorer;
import dev.slabwatch.model.internal.signs.Scorer.Scored;
import dev.slabwatch.model.internal.signs.StrayReadings;
import dev.slabwatch.model.internal.strays.StrayModel;
import dev.slabwatch.model.internal.strays.StrayResiduals;
import dev.slabwatch.model.internal.strays.Strays;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Placement;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Judges one slab against a model: its score, what counts under the rules, and the words for it. */
final class Judge {
    /** The chance that a slab of pure noise has any cell flagged. */
    private static final double FALSE_FLAGS = 0.005;

    private final Rules rules;
    private final Axes axes;
    private final boolean frames;
    private final double[] thresholds = new double[32];
    private int flagCells;
    private float flagZ;

    /**
     * A slab's score, before any rule.
     *
     * @param scores highest first
     */
    record Assessment(
            Residuals residuals,
            @Nullable StrayResiduals strays,
            Readings readings,
            List<Scored> scores,
            double threshold) {
        double score() {
            return scores.get(0).score();
        }

        boolean isSurprising() {
            return score() > threshold;
        }
    }

    Judge(Rules rules, Axes axes, boolean frames) {
        this.rules = rules;
        this.axes = axes;
        this.frames = frames;
    }

    Assessment assess(
            CellModel model, @Nullable StrayModel strayModel, Scorer scorer, Entry entry, List<Entry> window) {
        Placement placement = model.placement();
        Strays offGrid = new Strays(axes.shape().axes());
        Cells values = placement.read(entry, offGrid);
        Residuals residuals =
                frames ? model.compareInPlace(entry, values, window) : model.compare(entry, values, window);
        Readings readings = Readings.of(residuals.z(), residuals.levels(), model.rank(), placement);
        StrayResiduals strays = strayModel == null ? null : strayModel.compare(offGrid, axes, placement.laidAt());
        readings = strays == null ? readings : StrayReadings.add(readings, strays);
        return new Assessment(
                residuals,
                strays,
                readings,
                scorer.score(readings),
                threshold(readings.signs().size()));
    }

    /** Returns the finding. It has reasons only if the slab offends: surprising in a way that counts, or over a limit. */
    Finding explain(CellModel model, Scorer scorer, Entry entry, Assessment assessment) {
        Residuals residuals = assessment.residuals();
        float[] z = rules.filters() ? rules.countedZ(residuals) : residuals.z();
        List<Scored> scores = rules.filters() && assessment.isSurprising()
                ? scorer.score(Readings.of(z, rules.countedLevels(residuals), model.rank(), model.placement()))
                : assessment.scores();
        List<Scored> fired = fired(scores, assessment.threshold(), false);
        Flagged flagged = frames
                ? FrameMask.flag(
                        z,
                        assessment.readings().judged() < z.length,
                        model.placement().grid().shape())
                : flag(z, fired);
        Addresses addresses = new Addresses(axes, entry);
        Explanation explanation = new Explanation(residuals, z, flagged, model.placement(), addresses);
        List<Finding.Reason> reasons = new ArrayList<>();
        int beyond = rules.hasLimits() ? furthestBeyondLimit(residuals) : -1;
        if (beyond >= 0) {
            reasons.add(explanation.limit(beyond, rules.limit(residuals.value(beyond))));
        }
        reasons.addAll(explanation.reasons(fired));
        Finding finding = new Finding(
                scorer.weight(assessment.readings(), rules.p()),
                assessment.score(),
                assessment.threshold(),
                List.copyOf(reasons),
                explanation.outliers(rules.maxOutliers()),
                explanation.runs());
        StrayResiduals strays = assessment.strays();
        return strays == null
                ? finding
                : new StrayExplanation(strays, rules, addresses)
                        .addTo(finding, fired(assessment.scores(), assessment.threshold(), true));
    }

    private static List<Scored> fired(List<Scored> scores, double threshold, boolean ofStrays) {
        return scores.stream()
                .filter(scored ->
                        scored.score() > threshold && scored.reading().sign().isOfStrays() == ofStrays)
                .toList();
    }

    private Flagged flag(float[] z, List<Scored> fired) {
        if (flagCells != z.length) {
            flagCells = z.length;
            flagZ = (float) Math.max(4, Tails.normalQuantile(FALSE_FLAGS / 2 / z.length));
        }
        BitSet cells = new BitSet();
        for (int k = 0; k < z.length; k++) {
            if (Math.abs(z[k]) > flagZ) {
                cells.set(k);
            }
        }
        for (Scored scored : fired) {
            if (scored.reading().sign().kind() == Finding.Kind.CELL) {
                cells.set(scored.reading().place());
            }
        }
        Flagged flagged = new Flagged();
        for (int k = cells.nextSetBit(0); k >= 0; k = cells.nextSetBit(k + 1)) {
            flagged.add(k, k + 1);
        }
        return flagged;
    }

    private int furthestBeyondLimit(Residuals residuals) {
        int furthest = -1;
        double most = 0;
        for (int k = 0; k < residuals.z().length; k++) {
            if (rules.excess(residuals.value(k)) > most) {
                most = rules.excess(residuals.value(k));
                furthest = k;
            }
        }
        return furthest;
    }

    private double threshold(int signs) {
        if (thresholds[signs] == 0) {
            thresholds[signs] = Scorer.threshold(rules.falseAlarmRate(), signs);
        }
        return thresholds[signs];
    }
}
