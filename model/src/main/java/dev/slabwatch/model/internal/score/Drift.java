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
    private final Anchors anchors;
    private final BlockMaxima highs;
    private final BlockMaxima lows;
    private final float[] recent;
    private final BitSet drifting;

    private final float multiplicityFactor;
    private float[] middle = new float[0];
    private float[] width = new float[0];

    /**
     * What is saved of the check.
     *
     * @param highs the block maxima of the running levels, measured from the anchors
     * @param lows those of the levels' negatives
     * @param recent each cell's mean distance from the middle of its old range in the last few slabs
     * @param drifting the cells that drifted in the last slab
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record State(
            Anchors anchors, BlockMaxima.State highs, BlockMaxima.State lows, float[] recent, BitSet drifting) {}

    Drift(State state) {
        this.anchors = state.anchors();
        this.highs = new BlockMaxima(SymptomTuning.LEVEL_MEMORY, state.highs());
        this.lows = new BlockMaxima(SymptomTuning.LEVEL_MEMORY, state.lows());
        this.recent = state.recent();
        this.drifting = state.drifting();
        this.multiplicityFactor = Symptom.multiplicityFactor(recent.length);
        findOldRange();
    }

    static Drift empty(int cells) {
        return new Drift(new State(
                Anchors.unknown(cells),
                BlockMaxima.State.empty(cells),
                BlockMaxima.State.empty(cells),
                new float[cells],
                new BitSet()));
    }

    /** Takes the slab's forecast errors as the long memory has weighed them, and that memory. */
    List<Symptom> check(Residuals residuals, Errors forecast, ErrorMemory memory) {
        int[] suspects = Rows.beyond(
                recent,
                width,
                SymptomTuning.DRIFT_HYSTERESIS * multiplicityFactor * (0.5f + SymptomTuning.DRIFT_WIDTHS));
        if (suspects.length == 0) {
            return List.of();
        }
        float[] levels = distances(residuals);
        float[] sigma = forecast.sigma();
        List<Symptom> symptoms = new ArrayList<>();
        for (int k : suspects) {
            if (Math.abs(levels[k]) > width[k] / 2
                    && width[k] <= SymptomTuning.STEADY_SIGMAS * sigma[k]
                    && memory.lastingReach(k) <= SymptomTuning.STEADY_REACH * sigma[k]) {
                // The level lags, so the last few slabs and this one must be off too, or the alert would outlast the
                // fault.
                float sign = Math.signum(levels[k]);
                float distance = Math.max(
                        Math.min(sign * levels[k], sign * recent[k]),
                        sign * recent[k] - SymptomTuning.QUICK_DRIFT_SIGMAS * sigma[k]);
                float limit = limit(k, sigma) * (drifting.get(k) ? SymptomTuning.DRIFT_HYSTERESIS : 1);
                if (distance > limit && !isBack(k, levels[k] + forecast.values()[k], sigma)) {
                    double expected = residuals.at(k, anchors.deviation(k, middle[k]));
                    symptoms.add(
                            new Symptom(Optional.of(Finding.How.DRIFTING), k, Math.sqrt(distance / limit), expected));
                }
            }
        }
        if (!symptoms.isEmpty() && levels.length > 2) {
            double[] shares = new double[levels.length];
            Arrays.setAll(shares, k -> Math.abs(levels[k]) / limit(k, sigma));
            double common = SymptomTuning.DRIFT_OVER_PEERS * Quantiles.median(shares);
            symptoms.removeIf(symptom -> shares[symptom.cell()] < common);
        }
        return symptoms;
    }

    /** Learns a slab. A cell whose error was excused as routine counts as being at the middle of its range. */
    void learn(Residuals residuals, Errors forecast, List<Symptom> symptoms, boolean ordinary) {
        float[] levels = anchors.measure(residuals.runningLevels());
        highs.observe(levels, 1);
        lows.observe(levels, -1);
        Rows.add(levels, -1, middle);
        float[] raw = residuals.ownPastErrors().values();
        float[] distances = new float[recent.length];
        for (int k = 0; k < recent.length; k++) {
            distances[k] = 2 * Math.abs(levels[k]);
        }
        Rows.add(distances, 1, forecast.sigma());
        Rows.add(levels, 1, raw);
        // A value counts only a little further out than the level is, so that a burst is no drift.
        Rows.clip(levels, distances, 1, distances);
        Rows.zeroMissing(distances);
        // The errors are a new array only if a routine has excused some of them, which is rare.
        boolean anyExcused = raw != forecast.values();
        for (int k = 0; anyExcused && k < raw.length; k++) {
            distances[k] = raw[k] == forecast.values()[k] ? distances[k] : 0;
        }
        for (int k = drifting.nextSetBit(0); k >= 0; k = drifting.nextSetBit(k + 1)) {
            recent[k] = isBack(k, distances[k], forecast.sigma()) ? distances[k] : recent[k];
        }
        Rows.add(distances, -1, recent);
        Rows.add(recent, SymptomTuning.DRIFT_RECENT_RATE, distances);
        drifting.clear();
        for (Symptom symptom : symptoms) {
            if (symptom.how().equals(Optional.of(Finding.How.DRIFTING))) {
                drifting.set(symptom.cell());
            }
        }
        if (ordinary) {
            lows.advance();
            if (highs.advance()) {
                findOldRange();
            }
        }
    }

    void follow(CellModel model) {
        anchors.follow(model);
    }

    Drift mapped(CellMapping mapping) {
        return new Drift(new State(
                anchors.mapped(mapping),
                highs.mapped(mapping).state(),
                lows.mapped(mapping).state(),
                mapping.over(recent),
                new BitSet()));
    }

    long bytes() {
        return highs.bytes() + lows.bytes() + 24L * width.length;
    }

    State state() {
        return new State(anchors, highs.state(), lows.state(), recent, drifting);
    }

    /** Returns how far each running level is above the middle of its old range. */
    private float[] distances(Residuals residuals) {
        float[] levels = anchors.measure(residuals.runningLevels());
        Rows.add(levels, -1, middle);
        return levels;
    }

    /** Says whether a value at this distance from the middle of the old range has clearly fallen back towards it. */
    private boolean isBack(int k, float distance, float[] sigma) {
        return Math.signum(recent[k]) * (recent[k] - distance) > SymptomTuning.DRIFT_RETURN_SIGMAS * sigma[k];
    }

    private float limit(int k, float[] sigma) {
        return multiplicityFactor
                * (width[k] / 2
                        + Math.max(SymptomTuning.DRIFT_WIDTHS * width[k], SymptomTuning.DRIFT_SIGMAS * sigma[k]));
    }

    /** The newest third of the blocks is left out, since a slow change has already moved those. */
    private void findOldRange() {
        int old = highs.length() < SymptomTuning.LEAST_DRIFT_BLOCK_SLABS ? 0 : 2 * highs.blocks() / 3;
        float[] top = highs.largestOfOldest(old, SymptomTuning.LEAST_DRIFT_BLOCKS);
        float[] negatedBottom = lows.largestOfOldest(old, SymptomTuning.LEAST_DRIFT_BLOCKS);
        middle = new float[top.length];
        width = new float[top.length];
        for (int k = 0; k < top.length; k++) {
            middle[k] = (top[k] - negatedBottom[k]) / 2;
            width[k] = Math.max(top[k] + negatedBottom[k], BlockMaxima.resolution(top[k]));
        }
    }
}
