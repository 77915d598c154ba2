package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.decide.Verbs;
import dev.slabwatch.model.internal.kernels.ColumnQuantiles;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.memory.CellMemory;
import dev.slabwatch.model.internal.memory.SeriesMemory;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.ErrorHistory;
import dev.slabwatch.model.internal.predict.Exclusions;
import dev.slabwatch.model.internal.predict.Model;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.internal.score.LongMemory;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Makes a lasting incident the new normal. The cells that it has moved get a new centre, and those that it has made
 * noisier get more room. What is left is small enough for the model to learn in the usual way.
 *
 * @param slabs the incident's latest slabs
 */
record Adaptation(Model model, LongMemory memory, List<Observation> slabs, List<Observation> window) {
    /** The model under which the incident is ordinary, and what was normal before it. */
    record Adapted(Model model, EarlierNormal earlier) {}

    /** Accepts the incident that began with the slab {@code since}. Cells that stay held are left as they are. */
    Adapted accept(Verbs verbs, long since) {
        CellModel before = model.cells();
        BitSet untouched = verbs.withheld();
        untouched.andNot(verbs.accepted());
        BitSet moved = moved(verbs);
        moved.andNot(untouched);
        int[] cells = moved.stream().toArray();
        BitSet excluded = verbs.withheld();
        excluded.or(moved);
        Baseline baseline = cells.length == 0
                ? before.baseline()
                : before.baseline().shifted(since, NewNormals.of(before, cells, predict(model, excluded)));
        Model shifted = model.with(before.with(baseline, before.errors().mapped(CellMapping.IDENTITY)));
        IntStream.of(cells).forEach(k -> settle(shifted.cells(), k));
        List<Residuals> after = predict(shifted, untouched);
        float[] shifts = before.baseline().centresAbove(baseline.centres().array());
        // A cell that has only become noisier would seem to return to its earlier level again and again. So would one
        // that has relearned after a small move.
        int[] far = IntStream.of(cells)
                .filter(k -> Math.abs(shifts[k])
                        > (verbs.relearned().get(k) ? Sigmas.GROSS : Sigmas.SLIGHT) * noise(after, k))
                .toArray();
        EarlierNormal earlier = EarlierNormal.of(
                before, far, memory, slabs.get(slabs.size() - 1).seq());
        memory.cells().ifPresent(own -> own.recentre(baseline.shiftsFrom(before.baseline())));
        BitSet changed = (BitSet) verbs.accepted().clone();
        changed.or(moved);
        memory.cells()
                .ifPresentOrElse(own -> restart(own, after, changed, untouched), () -> widen(shifted.cells(), after));
        memory.rows().ifPresent(rows -> rows.accept(changed, before.layout()));
        return new Adapted(shifted, earlier);
    }

    /** Returns cell k's noise before the incident, or that in these slabs of it if that is known and larger. */
    private double noise(List<Residuals> after, int k) {
        double during = memory.cells().isPresent()
                ? Stretch.of(after, Residuals::deviations, k).noise()
                : 0;
        return Math.max(model.cells().innovationSigma()[k], during);
    }

    /**
     * Clears a moved cell's drift. Its σ is kept, although the floor that it may rest on can fall with its new centre.
     */
    private void settle(CellModel shifted, int k) {
        ErrorHistory errors = shifted.errors();
        float variance = errors.floors()[k] * errors.floors()[k];
        errors.drift()[k] = 0;
        errors.innovationVariance()[k] = Math.max(errors.innovationVariance()[k], variance);
        errors.residualVariance()[k] = Math.max(errors.residualVariance()[k], variance);
        memory.cells().ifPresent(own -> own.keepNoise(k, errors.floors()[k]));
    }

    /**
     * Returns the cells whose own faults are accepted, and any others that are typically far from their prediction, their centre or their slow mean.
     */
    private BitSet moved(Verbs verbs) {
        float[] z = ColumnQuantiles.medians(rows(predict(model, verbs.withheld()), Residuals::z));
        float[] deviations = ColumnQuantiles.medians(slabs.stream()
                .map(slab -> model.cells().deviations(slab, window))
                .toArray(float[][]::new));
        float[] stdDev = model.cells().subspace().stdDev();
        SeriesMemory own = memory.cells().map(CellMemory::own).orElse(null);
        BitSet moved = new BitSet();
        for (int k = 0; k < z.length; k++) {
            boolean far = Math.abs(z[k]) > Sigmas.GROSS
                    || Math.abs(deviations[k]) > Sigmas.GROSS * stdDev[k]
                    || (own != null && own.hasDrifted(k, deviations[k]))
                    || (verbs.relearned().get(k)
                            && Math.max(Math.abs(z[k]), Math.abs(deviations[k]) / stdDev[k]) > Sigmas.SLIGHT);
            if (!Float.isNaN(z[k])
                    && (far || (verbs.accepted().get(k) && !memory.pulse().isAtFault()))) {
                moved.set(k);
            }
        }
        return moved;
    }

    /** Starts the memory of the changed cells again from the incident, and of any other that has become noisier. */
    private void restart(CellMemory own, List<Residuals> after, BitSet changed, BitSet untouched) {
        float[] floors = after.get(0).floors();
        float[] noisier = new float[floors.length];
        for (int k = 0; k < noisier.length; k++) {
            double ofOwnPast = Stretch.of(after, Residuals::deviations, k).noise() / own.usualNoise(k, floors[k]);
            noisier[k] = (float)
                    Math.max(ofOwnPast, Stretch.of(after, Residuals::z, k).noise());
        }
        float least = allOver(noisier);
        for (int k = 0; k < noisier.length; k++) {
            float factor = Math.max(least, noisier[k] > LearnTuning.NOISIER_FACTOR ? noisier[k] : 1);
            if (changed.get(k) || (factor > 1 && !untouched.get(k))) {
                Stretch stretch = Stretch.of(after, Residuals::deviations, k);
                own.accept(
                        k,
                        (float) stretch.latest(),
                        (float) stretch.usual(),
                        (float) stretch.slope(),
                        factor,
                        isStill(after, k));
            }
        }
        own.close(changed);
    }

    /**
     * Returns the factor by which the typical cell has become noisier, or 1 if it has not. A few slabs give only a
     * rough factor for each cell, so all are taken to be at least that much noisier.
     */
    private static float allOver(float[] factors) {
        float typical = (float) Sampling.median(factors.length, k -> factors[k]);
        return typical > LearnTuning.NOISIER_FACTOR ? typical : 1;
    }

    private static boolean isStill(List<Residuals> slabs, int k) {
        return slabs.stream()
                        .mapToDouble(slab -> slab.values().modelled().get(k))
                        .distinct()
                        .count()
                == 1;
    }

    /** Widens the σ of the cells that are still outliers, where cells have no long memory. */
    private static void widen(CellModel model, List<Residuals> after) {
        float[][] sizes = rows(after, Residuals::z);
        for (float[] row : sizes) {
            for (int k = 0; k < row.length; k++) {
                row[k] = Math.abs(row[k]);
            }
        }
        float[] spreads = ColumnQuantiles.of(sizes, KindTuning.SPREAD_QUANTILE);
        float typical = allOver(spreads);
        ErrorHistory errors = model.errors();
        float[] sigma = model.innovationSigma();
        for (int k : Rows.beyond(spreads, typical > 1 ? 0 : Sigmas.GROSS)) {
            sigma[k] = Math.min(Baseline.LARGEST, sigma[k] * Math.max(spreads[k], typical));
            errors.seen()[k] = Math.min(errors.seen()[k], after.size());
            errors.innovationVariance()[k] = sigma[k] * sigma[k];
            errors.residualVariance()[k] = Math.max(errors.residualVariance()[k], sigma[k] * sigma[k]);
        }
    }

    private List<Residuals> predict(Model by, BitSet held) {
        return slabs.stream()
                .map(slab -> by.predict(slab, window, Exclusions.of(held)).residuals())
                .toList();
    }

    private static float[][] rows(List<Residuals> slabs, Function<Residuals, float[]> row) {
        return slabs.stream().map(row).toArray(float[][]::new);
    }
}
