package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Medians;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.ErrorHistory;
import dev.slabwatch.model.internal.predict.Model;
import dev.slabwatch.model.internal.score.Scorer;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Tries to explain a lasting incident as a change of level, which moves the baseline and keeps the rest of the model.
 */
final class LevelShift {
    private LevelShift() {}

    /**
     * Returns the model with its baseline moved, if that makes the incident ordinary. It first tries to move only by
     * what the subspace does not explain, which leaves the most cells alone, and then by the whole change.
     */
    static Optional<Model> find(Model model, Scorer scorer, List<Observation> incident, List<Observation> window) {
        List<Observation> slabs =
                incident.stream().filter(slab -> model.canPredict(slab, window)).toList();
        if (slabs.isEmpty()) {
            return Optional.empty();
        }
        return Stream.of(false, true)
                .map(whole -> new Model(model.axes(), shifted(model.cells(), slabs, window, whole), model.rareEdges()))
                .filter(shifted -> explains(shifted, scorer, slabs, window))
                .findFirst();
    }

    /** Moves each centre by the cell's median change, and widens its σ by the uncertainty of that median. */
    private static CellModel shifted(
            CellModel model, List<Observation> incident, List<Observation> window, boolean whole) {
        float[][] changes =
                incident.subList(Math.max(0, incident.size() - LearnTuning.SHIFT_SLABS), incident.size()).stream()
                        .map(slab -> model.change(slab, window, whole))
                        .toArray(float[][]::new);
        float[] medians = Medians.of(changes);
        float variance = LearnTuning.MEDIAN_VARIANCE / changes.length;
        double least = whole ? 0 : LearnTuning.SIGNIFICANT_SHIFT * Math.sqrt(variance);

        float[] offset = new float[medians.length];
        float[] sigma = model.innovationSigma().clone();
        ErrorHistory errors = model.errors().mapped(CellMapping.IDENTITY);
        for (int k = 0; k < offset.length; k++) {
            if (Math.abs(medians[k]) > least * model.subspace().residualSigma()[k]) {
                offset[k] = medians[k];
                sigma[k] *= (float) Math.sqrt(1 + variance);
                errors.residualVariance()[k] *= 1 + variance;
                errors.innovationVariance()[k] *= 1 + variance;
            }
        }
        return model.with(model.baseline().shifted(incident.get(0).seq(), offset), errors, sigma);
    }

    /** Says whether the newest slab, and most of the others, are ordinary under this model. */
    private static boolean explains(Model model, Scorer scorer, List<Observation> slabs, List<Observation> window) {
        int explained = slabs.size();
        for (int n = slabs.size() - 1; n >= 0; n--) {
            if (scorer.score(model.predict(slabs.get(n), window)).isSurprising()) {
                explained--;
                if (n == slabs.size() - 1 || explained < LearnTuning.EXPLAINED_SHARE * slabs.size()) {
                    return false;
                }
            }
        }
        return true;
    }
}
