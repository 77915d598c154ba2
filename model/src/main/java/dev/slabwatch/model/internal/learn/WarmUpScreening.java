package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.kind.StreamKind.SlabDistances;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Exclusions;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the garbage among a warm-up's slabs, which came when there was no model to judge them. */
final class WarmUpScreening {
    private WarmUpScreening() {}

    /** Returns the slabs that are far neither from the cells' centres, nor from a first fit to the others. */
    static List<Observation> ordinary(Trainer trainer, Cycle cycle, List<Observation> window, long seq) {
        Optional<SlabDistances> direct = trainer.kind().distancesWithoutModel(window);
        if (direct.isPresent()) {
            return within(LearnTuning.FAR_FROM_CENTRES, direct.get(), window);
        }
        if (window.size() < LearnTuning.SCREENING_CYCLES * cycle.period()) {
            return window;
        }
        Trainer.Trained centres = trainer.baselineOnly(cycle, window, window.size(), seq);
        List<Observation> near = within(LearnTuning.FAR_FROM_CENTRES, distances(centres.model(), window), window);
        if (!cycle.allowsScreeningByFit()) {
            return near;
        }
        try {
            return within(
                    LearnTuning.FAR_FROM_FIT,
                    distances(trainer.firstFit(centres, near).model(), near),
                    near);
        } catch (ArithmeticException e) {
            return near;
        }
    }

    /** Returns the slabs whose distance is within about this ratio of the median distance. A clear majority is always kept. */
    private static List<Observation> within(double ratio, SlabDistances distances, List<Observation> window) {
        double[] squares = distances.meanSquares();
        double limit = Math.max(
                (ratio + LearnTuning.SMALL_SLAB_ALLOWANCE / distances.cells()) * Quantiles.median(squares),
                Math.max(1, Quantiles.of(squares, KindTuning.CLEAR_MAJORITY)));
        return IntStream.range(0, squares.length)
                .filter(t -> !(squares[t] > limit))
                .mapToObj(window::get)
                .toList();
    }

    private static SlabDistances distances(CellModel model, List<Observation> window) {
        return new SlabDistances(
                window.stream()
                        .map(slab -> model.predict(slab, model.layout().readAsSent(slab), window, Exclusions.NONE)
                                .z())
                        .mapToDouble(WarmUpScreening::meanSquare)
                        .toArray(),
                model.layout().grid().size());
    }

    private static double meanSquare(float[] z) {
        double sum = 0;
        int count = 0;
        for (float cell : z) {
            if (!Float.isNaN(cell)) {
                // The cap keeps one absurd cell from condemning a large slab.
                sum += Math.min(cell * cell, Sigmas.ABSURD * Sigmas.ABSURD);
                count++;
            }
        }
        return sum / count;
    }
}
