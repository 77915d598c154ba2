package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Errors;
import dev.slabwatch.model.internal.predict.Residuals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * Notices a cell whose running level held steady and has now left its old range, as in a slow leak or a small step.
 * Both predictions follow such a change, so their errors stay small. A cell that has always wandered or grown is not
 * checked, and nor is one that moves no further than the others do.
 */
public final class Drift {
    private final Envelope envelope;
    private final float[] recent;
    private final BitSet drifting;

    private final float caution;
    private float[] middle = new float[0];
    private float[] width = new float[0];

    /**
     * What is saved of the check.
     *
     * @param recent each cell's mean distance from the middle of its old range in the last few slabs
     * @param drifting the cells that drifted in the last slab
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record State(Envelope.State levels, float[] recent, BitSet drifting) {}

    Drift(State state) {
        this.envelope = new Envelope(ScoreTuning.LEVEL_MEMORY, state.levels());
        this.recent = state.recent();
        this.drifting = state.drifting();
        this.caution = Symptom.caution(recent.length);
        findOldRange();
    }

    static Drift empty(int cells) {
        return new Drift(new State(Envelope.State.empty(cells), new float[cells], new BitSet()));
    }

    /** Takes the slab's forecast errors as the long memory has weighed them, and that memory. */
    List<Symptom> check(Residuals residuals, Errors forecast, ErrorMemory memory) {
        float[] levels = distances(residuals);
        float[] sigma = forecast.sigma();
        List<Symptom> symptoms = new ArrayList<>();
        for (int k = 0; k < levels.length; k++) {
            if (Math.abs(levels[k]) > width[k] / 2
                    && width[k] <= ScoreTuning.STEADY_SIGMAS * sigma[k]
                    && memory.lastingReach(k) <= ScoreTuning.STEADY_REACH * sigma[k]) {
                // The level lags, so the last few slabs and this one must be off too, or the alert would outlast the
                // fault.
                float sign = Math.signum(levels[k]);
                float distance = Math.max(
                        Math.min(sign * levels[k], sign * recent[k]),
                        sign * recent[k] - ScoreTuning.QUICK_DRIFT_SIGMAS * sigma[k]);
                float limit = limit(k, sigma) * (drifting.get(k) ? ScoreTuning.DRIFT_HYSTERESIS : 1);
                if (distance > limit && !isBack(k, levels[k] + forecast.values()[k], sigma)) {
                    double expected = residuals.at(k, envelope.deviation(k, middle[k]));
                    symptoms.add(
                            new Symptom(Optional.of(Finding.How.DRIFTING), k, Math.sqrt(distance / limit), expected));
                }
            }
        }
        if (!symptoms.isEmpty() && levels.length > 2) {
            double[] shares = new double[levels.length];
            Arrays.setAll(shares, k -> Math.abs(levels[k]) / limit(k, sigma));
            double common = ScoreTuning.DRIFT_OVER_PEERS * Quantiles.median(shares);
            symptoms.removeIf(symptom -> shares[symptom.cell()] < common);
        }
        return symptoms;
    }

    /** Learns a slab. A cell whose error was excused as routine counts as being at the middle of its range. */
    void learn(Residuals residuals, Errors forecast, List<Symptom> symptoms, boolean ordinary) {
        float[] levels = distances(residuals);
        float[] raw = residuals.errors().get(1).values();
        for (int k = 0; k < recent.length; k++) {
            float distance = Rows.clip(levels[k] + raw[k], 2 * Math.abs(levels[k]) + forecast.sigma()[k]);
            float rate = drifting.get(k) && isBack(k, distance, forecast.sigma()) ? 1 : ScoreTuning.DRIFT_RECENT_RATE;
            recent[k] += rate * ((raw[k] == forecast.values()[k] && !Float.isNaN(distance) ? distance : 0) - recent[k]);
        }
        drifting.clear();
        symptoms.stream()
                .filter(symptom -> symptom.how().equals(Optional.of(Finding.How.DRIFTING)))
                .forEach(symptom -> drifting.set(symptom.cell()));
        if (envelope.learn(envelope.anchored(residuals.runningLevels()), ordinary)) {
            findOldRange();
        }
    }

    void follow(CellModel model) {
        envelope.follow(model);
    }

    Drift mapped(CellMapping mapping) {
        return new Drift(new State(envelope.mapped(mapping), mapping.over(recent), new BitSet()));
    }

    long bytes() {
        return envelope.bytes() + 3L * Float.BYTES * width.length;
    }

    State state() {
        return new State(envelope.state(), recent, drifting);
    }

    /** Returns how far each running level is above the middle of its old range. */
    private float[] distances(Residuals residuals) {
        float[] levels = envelope.anchored(residuals.runningLevels());
        Rows.add(levels, -1, middle);
        return levels;
    }

    /** Says whether a value at this distance from the middle of the old range has clearly fallen back towards it. */
    private boolean isBack(int k, float distance, float[] sigma) {
        return Math.signum(recent[k]) * (recent[k] - distance) > ScoreTuning.DRIFT_RETURN_SIGMAS * sigma[k];
    }

    private float limit(int k, float[] sigma) {
        return caution
                * (width[k] / 2 + Math.max(ScoreTuning.DRIFT_WIDTHS * width[k], ScoreTuning.DRIFT_SIGMAS * sigma[k]));
    }

    /** The newest third of the blocks is left out, since a slow change has already moved those. */
    private void findOldRange() {
        int old = envelope.highs().length() < ScoreTuning.LEAST_ENVELOPE_BLOCK
                ? 0
                : 2 * envelope.highs().blocks() / 3;
        float[] top = envelope.highs().largestOfOldest(old, ScoreTuning.LEAST_DRIFT_BLOCKS);
        float[] negatedBottom = envelope.lows().largestOfOldest(old, ScoreTuning.LEAST_DRIFT_BLOCKS);
        middle = new float[top.length];
        width = new float[top.length];
        for (int k = 0; k < top.length; k++) {
            middle[k] = (top[k] - negatedBottom[k]) / 2;
            width[k] = Math.max(top[k] + negatedBottom[k], BlockMaxima.resolution(top[k]));
        }
    }
}
