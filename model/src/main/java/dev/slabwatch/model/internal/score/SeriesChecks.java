package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.algebra.Mechanism;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.memory.Fault;
import dev.slabwatch.model.internal.memory.MemoryTuning;
import dev.slabwatch.model.internal.memory.SeriesMemory;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** The checks that need only a series' own past. They serve for cells and for the totals of rows. */
record SeriesChecks(SeriesMemory own, SeriesMemory.Errors errors, FaultLimits limits, Faults faults) {
    /** Carries on a fault, against the level that the series was held at. */
    void carry(Fault fault, float error) {
        int k = fault.place();
        float noise = own.steps().scale(k, fault.limit() < 0, MemoryTuning.STEP_OF_NOISE * errors.sigma()[k]);
        faults.carry(
                fault, error, noise / MemoryTuning.STEP_OF_NOISE, own.forecast().level()[k]);
    }

    /** Looks for three slabs in a row that are far from the level, given the width of each series' range. */
    void findSteps(IntToDoubleFunction widths) {
        float least = limits.ofNoise() * FaultTuning.STEP_SCALES * MemoryTuning.STEP_OF_NOISE;
        for (int k : Rows.beyond(errors.step(), errors.sigma(), least)) {
            float step = errors.step()[k];
            float sigma = errors.sigma()[k];
            if (Mechanism.STEP_CHECK.isOn()) {
                faults.check(
                        k,
                        Fault.Check.STEP,
                        step,
                        limits.step(own.steps(), k, step > 0, sigma, (float) widths.applyAsDouble(k)),
                        own.forecast().earlierLevel(k));
            }
        }
    }

    /**
     * Looks for a running mean that has crept away from the slow level, in the series where that {@code matters}. The
     * series must have moved much further than the median one, so that growth all over is quiet.
     */
    void findDrifts(float[] drifts, float[] noise, IntPredicate matters) {
        float least = limits.ofNoise() * FaultTuning.DRIFT_SCALES * MemoryTuning.MEAN_OF_NOISE;
        double typical = Double.NaN;
        for (int k : Rows.beyond(drifts, noise, least)) {
            boolean goesOn = errors.slow()[k] / drifts[k] > MemoryTuning.BAND_SHARE;
            if (!goesOn || faults.has(k) || !matters.test(k) || !Mechanism.DRIFT_CHECK.isOn()) {
                continue;
            }
            float limit = limits.drift(own, k, drifts[k] > 0, noise[k]);
            if (Math.abs(drifts[k]) > limit) {
                typical = Double.isNaN(typical) ? typicalDrift(drifts, noise) : typical;
                if (Math.abs(drifts[k]) > FaultTuning.DRIFT_OVER_PEERS * typical * noise[k]) {
                    faults.check(k, Fault.Check.DRIFT, drifts[k], limit, own.slowLevel(k));
                }
            }
        }
    }

    /** Returns the median series' drift in units of its noise, or 0 for a series that has no peers. */
    private static double typicalDrift(float[] drifts, float[] noise) {
        return drifts.length == 1 ? 0 : Sampling.median(drifts.length, k -> Math.abs(drifts[k]) / noise[k]);
    }
}
