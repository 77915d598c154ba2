package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.CellTreatment;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.ErrorHistory;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What some cells were like before an incident became their new normal. If they go back to that, the fault is over, and
 * the model goes back with them instead of alerting again. Entry n of each array is for {@code cells[n]}.
 *
 * @param since the seq of the slab at which it stopped being normal
 * @param fault whether this is instead the state of a fault that has just ended. It is kept for a short while, in case
 *     the fault was only pausing.
 * @param change how far the incident moved each cell, as a deviation
 * @param stdDev each cell's standard deviation about its centre, with the cycle left in
 */
@SuppressWarnings("ArrayRecordComponent")
public record EarlierNormal(
        long since, boolean fault, int[] cells, double[] centre, float[] change, float[] stdDev, ErrorHistory errors) {
    /** Returns what these cells are like under the model, given the incident's median deviation in every cell. */
    static EarlierNormal of(
            CellModel model, BitSet moved, float[] medians, List<Observation> window, long seq, boolean fault) {
        CellMapping picked = new CellMapping(moved.stream().toArray());
        ErrorHistory errors = model.errors().mapped(picked);
        float[] change = picked.over(medians);
        Rows.add(change, -1, errors.forecast().level());
        float[] stdDev = Adaptation.spreads(CellTreatment.sample(window).stream()
                .map(slab -> picked.over(model.fromCentres(slab)))
                .toArray(float[][]::new));
        Rows.extend(stdDev, picked.over(model.subspace().stdDev()));
        return new EarlierNormal(
                seq,
                fault,
                moved.stream().toArray(),
                picked.over(model.baseline().centre()),
                change,
                stdDev,
                errors);
    }

    /** Returns the cells that, with these deviations, are nearer to their earlier state than to the present one. */
    BitSet returning(CellModel model, float[] deviations) {
        BitSet returning = new BitSet();
        for (int n = 0; n < cells.length; n++) {
            float error = deviations[cells[n]] - model.errors().forecast().level()[cells[n]];
            float earlier = deviations[cells[n]] - offset(model, n);
            float earlierError = Math.min(
                    Math.abs(earlier), Math.abs(earlier - errors.forecast().level()[n]));
            returning.set(cells[n], Math.min(earlierError, Math.abs(error + change[n])) < Math.abs(error));
        }
        return returning;
    }

    /**
     * Says whether most of these cells have all but stopped moving, as in an outage, so that the model is losing their
     * patterns.
     */
    boolean hasGoneQuiet(CellModel model, BitSet chosen, List<Observation> window) {
        float[] latest = model.fromCentres(window.get(window.size() - 1));
        float[] older = model.fromCentres(window.get(Math.max(0, window.size() - LearnTuning.QUIET_SLABS)));
        int[] quiet = Sampling.where(
                cells.length,
                n -> chosen.get(cells[n])
                        && Math.abs(latest[cells[n]] - older[cells[n]]) < LearnTuning.QUIET_SHARE * stdDev[n]);
        return 2 * quiet.length > chosen.cardinality();
    }

    boolean hasExpired(long seq) {
        return seq - since >= (fault ? LearnTuning.ENDED_FAULT_SLABS : LearnTuning.EARLIER_NORMAL_SLABS);
    }

    BitSet allCells() {
        BitSet all = new BitSet();
        IntStream.of(cells).forEach(all::set);
        return all;
    }

    /**
     * Returns the model with the chosen cells as they were, from the slab with this seq on. After a long fault the
     * model may have lost their patterns and their cycle. If {@code loosely} is set, all that they used to vary by
     * counts as noise until it is learned again.
     */
    CellModel restored(CellModel model, BitSet chosen, long seq, boolean loosely) {
        float[] offsets = new float[model.baseline().centre().length];
        int[] entries = Sampling.where(cells.length, n -> chosen.get(cells[n]));
        IntStream.of(entries).forEach(n -> offsets[cells[n]] = offset(model, n));
        CellModel restored = model.with(
                model.baseline().shifted(seq, offsets), model.errors().mapped(CellMapping.IDENTITY));
        IntStream.of(entries).forEach(n -> restoreErrors(restored, n, loosely));
        return restored;
    }

    /** Returns this on a new grid, where the given old cells are left out too. */
    EarlierNormal mapped(CellMapping mapping, BitSet without) {
        int[] origins = mapping.origins();
        Map<Integer, Integer> places = new HashMap<>();
        for (int k = 0; origins != null && k < origins.length; k++) {
            places.put(origins[k], k);
        }
        int[] kept = Sampling.where(
                cells.length, n -> !without.get(cells[n]) && (origins == null || places.containsKey(cells[n])));
        CellMapping picked = new CellMapping(kept);
        return new EarlierNormal(
                since,
                fault,
                IntStream.of(kept)
                        .map(n -> places.getOrDefault(cells[n], cells[n]))
                        .toArray(),
                picked.over(centre),
                picked.over(change),
                picked.over(stdDev),
                errors.mapped(picked));
    }

    long bytes() {
        return 300 + 48L * cells.length;
    }

    /** Returns the earlier centre as a deviation from the present one. */
    private float offset(CellModel model, int n) {
        float offset = (float) ((centre[n] - model.baseline().centre()[cells[n]])
                * model.baseline().gain());
        return Float.isNaN(offset) ? 0 : Rows.clip(offset, Baseline.LARGEST);
    }

    private void restoreErrors(CellModel model, int n, boolean loosely) {
        int k = cells[n];
        ErrorHistory now = model.errors();
        float lost = loosely ? stdDev[n] * stdDev[n] : 0;
        now.residualVariance()[k] = errors.residualVariance()[n] + lost;
        now.innovationVariance()[k] = errors.innovationVariance()[n] + lost;
        now.forecast().variance()[k] = errors.forecast().variance()[n] + lost;
        now.seen()[k] = lost > 0 ? Math.min(errors.seen()[n], LearnTuning.FIRST_VARIANCE_WEIGHT) : errors.seen()[n];
        now.drift()[k] = 0;
        now.forecast().level()[k] = errors.forecast().level()[n];
        model.innovationSigma()[k] =
                Math.max(model.innovationSigma()[k], (float) Math.sqrt(now.innovationVariance()[k]));
    }
}
