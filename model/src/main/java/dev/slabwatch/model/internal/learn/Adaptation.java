package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.ColumnQuantiles;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.ErrorHistory;
import dev.slabwatch.model.internal.predict.Model;
import dev.slabwatch.model.internal.score.Scorer;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Makes a lasting incident the new normal. Cells that are grossly off get a new centre, and those that are still off
 * after that get a wider σ. Whatever is left is small enough for the model to learn in the usual way, and the scorer
 * tolerates it until then. If too much is left, milder cells are changed as well.
 */
final class Adaptation {
    private Adaptation() {}

    /**
     * Returns the model under which the incident is ordinary. It tells the scorer to accept the incident, and the
     * recovery what was normal before.
     */
    static Model adopt(
            Model model, Scorer scorer, Recovery recovery, List<Observation> incident, List<Observation> window) {
        List<Observation> slabs = Sampling.latest(LearnTuning.ADOPTED_SLABS, incident).stream()
                .filter(slab -> model.canPredict(slab, window))
                .toList();
        if (slabs.isEmpty()) {
            return model;
        }
        long since = incident.get(0).seq();
        float[] medians =
                ColumnQuantiles.medians(rows(slabs, slab -> model.cells().deviations(slab, window)));
        Change change = change(model, scorer, since, slabs, medians, window, 1);
        for (float strictness = 2;
                strictness <= LearnTuning.MOST_STRICTNESS && change.isGross(scorer, slabs, window);
                strictness *= 2) {
            change = change(model, scorer, since, slabs, medians, window, strictness);
        }
        BitSet moved = beyond(LearnTuning.MOVED_Z, ColumnQuantiles.medians(z(model, scorer, slabs, window)));
        moved.or(change.cells());
        moved.or(farFromCentre(LearnTuning.MOVED_STD_DEVS, model.cells(), medians));
        recovery.remember(EarlierNormal.of(model.cells(), moved, medians, window, since, false));
        Model adopted = change.model();
        scorer.accept(
                moved,
                Sampling.latest(LearnTuning.HABIT_SLABS, slabs).stream()
                        .map(slab -> adopted.predict(slab, window))
                        .toList());
        scorer.tolerateRecentScores();
        return adopted;
    }

    /** A changed model, and the cells that were changed in it. */
    private record Change(Model model, BitSet cells) {
        /** Says whether any of the incident's last slabs still scores more than the scorer can tolerate. */
        boolean isGross(Scorer scorer, List<Observation> slabs, List<Observation> window) {
            return Sampling.latest(LearnTuning.RECHECKED_SLABS, slabs).stream()
                    .anyMatch(slab -> !scorer.canTolerate(model.predict(slab, window)));
        }
    }

    /** Changes the cells whose z are beyond the limits, which are divided by {@code strictness}. */
    private static Change change(
            Model model,
            Scorer scorer,
            long since,
            List<Observation> slabs,
            float[] medians,
            List<Observation> window,
            float strictness) {
        BitSet cells =
                beyond(LearnTuning.SHIFTED_Z / strictness, ColumnQuantiles.medians(z(model, scorer, slabs, window)));
        cells.or(farFromCentre(LearnTuning.SHIFTED_Z, model.cells(), medians));
        Model shifted = model.with(shifted(model.cells(), cells, since, medians));
        float[] spreads = spreads(z(shifted, scorer, slabs, window));
        // A few slabs give a rough spread for each cell. If the typical cell is noisier, all are taken to be at least
        // that much so.
        float typical = (float) Quantiles.median(IntStream.of(Sampling.cells(spreads.length, LearnTuning.SAMPLED_CELLS))
                .mapToDouble(k -> spreads[k])
                .toArray());
        boolean allOver = typical > LearnTuning.NOISIER_ALL_OVER;
        BitSet noisier = beyond(allOver ? 0 : LearnTuning.WIDENED_Z / strictness, spreads);
        widen(shifted.cells(), noisier, allOver ? typical * typical : 1, slabs, window);
        cells.or(noisier);
        return new Change(shifted, cells);
    }

    /**
     * Returns the cells whose median deviation is beyond this many standard deviations. The forecast may have followed
     * such a cell, and so kept its z low.
     */
    private static BitSet farFromCentre(float limit, CellModel model, float[] medians) {
        float[] distances = new float[medians.length];
        Rows.divide(medians, model.subspace().stdDev(), Baseline.LARGEST, distances);
        return beyond(limit, distances);
    }

    /** Moves each of these cells' centres by its median change. */
    private static CellModel shifted(CellModel model, BitSet cells, long since, float[] medians) {
        float[] offset = new float[medians.length];
        ErrorHistory errors = model.errors().mapped(CellMapping.IDENTITY);
        cells.stream().forEach(k -> {
            offset[k] = medians[k];
            errors.drift()[k] = 0;
            errors.forecast().level()[k] = 0;
        });
        return model.with(cells.isEmpty() ? model.baseline() : model.baseline().shifted(since, offset), errors);
    }

    /**
     * Restarts these cells' variances from the incident's own errors. Those of the full prediction grow by at least
     * this factor.
     */
    private static void widen(
            CellModel model, BitSet cells, float leastFactor, List<Observation> slabs, List<Observation> window) {
        if (cells.isEmpty()) {
            return;
        }
        float[] residuals = spreads(rows(slabs, slab -> model.residuals(slab, window)));
        float[] deviations = spreads(rows(slabs, slab -> model.deviations(slab, window)));
        float inflation = 1 + LearnTuning.MEDIAN_VARIANCE / slabs.size();
        ErrorHistory errors = model.errors();
        cells.stream().forEach(k -> {
            errors.seen()[k] = Math.min(errors.seen()[k], slabs.size());
            raise(errors.residualVariance(), k, leastFactor, residuals[k], inflation);
            raise(errors.innovationVariance(), k, leastFactor, residuals[k], inflation);
            raise(errors.forecast().variance(), k, 1, deviations[k], inflation);
            model.innovationSigma()[k] =
                    Math.max(model.innovationSigma()[k], (float) Math.sqrt(errors.innovationVariance()[k]));
        });
    }

    private static void raise(float[] variances, int k, float leastFactor, float spread, float inflation) {
        float raised = inflation * Math.max(leastFactor * variances[k], spread * spread);
        variances[k] = Math.min(raised, Baseline.LARGEST * Baseline.LARGEST);
    }

    private static float[][] z(Model model, Scorer scorer, List<Observation> slabs, List<Observation> window) {
        return rows(
                slabs,
                slab -> scorer.score(model.predict(slab, window)).evidence().worstZ());
    }

    private static float[][] rows(List<Observation> slabs, Function<Observation, float[]> row) {
        return slabs.stream().map(row).toArray(float[][]::new);
    }

    /** Returns a robust estimate of each cell's root mean square. The rows are overwritten. */
    static float[] spreads(float[][] rows) {
        for (float[] row : rows) {
            for (int k = 0; k < row.length; k++) {
                row[k] = Math.abs(row[k]);
            }
        }
        return ColumnQuantiles.of(rows, KindTuning.SPREAD_QUANTILE);
    }

    private static BitSet beyond(float limit, float[] values) {
        BitSet cells = new BitSet();
        for (int k = 0; k < values.length; k++) {
            if (Math.abs(values[k]) > limit) {
                cells.set(k);
            }
        }
        return cells;
    }
}
