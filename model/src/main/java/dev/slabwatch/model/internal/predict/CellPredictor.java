package dev.slabwatch.model.internal.predict;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Lighting;
import dev.slabwatch.model.internal.baseline.Profile;
import dev.slabwatch.model.internal.baseline.Scale;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.vector.VectorCells;
import java.util.BitSet;
import java.util.List;

/** Works out one slab's {@link Residuals} under a {@link CellModel}, which it does not change. */
record CellPredictor(CellModel model) {
    /** Predicts an observation, given its values as the layout has read them. */
    Residuals predict(Observation observation, Cells read, List<Observation> window, Exclusions exclusions) {
        Residuals.Whole whole = new Residuals.Whole(
                model.layout().modelled(observation, read), exclusions.unseen().on(model.layout()));
        Cells sent = Unseen.hide(read, whole.unseen());
        Cells modelled = Unseen.hide(whole.modelled(), whole.unseen());
        float[] deviations = model.baseline().deviations(modelled, observation.seq(), model.offsets());
        Lighting lighting = model.lighting(deviations);
        lighting.removeFrom(deviations);
        SlabValues values =
                new SlabValues(model.baseline(), sent, modelled, model.profile(observation, window), lighting);
        values.usual().subtractFrom(deviations);
        BitSet ignored = exclusions.ignored(values, deviations);
        float[] judged = Rows.without(deviations, ignored);
        boolean inPlace =
                !model.kind().treatment().tracksErrors() && model.subspace().isSampled() && !isCounts();
        return inPlace
                ? predictInPlace(values, judged, exclusions.held(), ignored, whole)
                : predictEveryCell(values, judged, exclusions.held(), ignored, whole);
    }

    private Residuals predictEveryCell(
            SlabValues values, float[] deviations, BitSet held, BitSet ignored, Residuals.Whole whole) {
        ErrorHistory errors = model.errors();
        Subspace.Projection projection = model.subspace().projectRobustly(Rows.without(deviations, held));
        float[] projected = projection.predicted();
        float[] residuals = Rows.sum(1, deviations, -1, projected);
        float[] predicted = Rows.sum(1, projected, errors.driftShare(), errors.drift());
        float[] innovations = Rows.sum(1, residuals, -errors.driftShare(), errors.drift());
        if (isCounts()) {
            toDeviance(innovations, predicted, values.usual());
        }
        float[] sigma = model.innovationSigma();
        float[] z = new float[sigma.length];
        Rows.divide(innovations, sigma, Baseline.LARGEST, z);
        return new Residuals(
                values,
                k -> predicted[k],
                z,
                model.recent().distance(projection.loadings()),
                ignored,
                whole,
                new Residuals.Parts(
                        Rows.masked(deviations, sigma),
                        projected,
                        residuals,
                        Rows.masked(innovations, sigma),
                        sigma,
                        errors.floors(),
                        projection.loadings()));
    }

    /**
     * Works on a large slab in one array, and computes a cell's prediction only on request. That is possible when no
     * errors need to be kept.
     */
    private Residuals predictInPlace(
            SlabValues values, float[] deviations, BitSet held, BitSet ignored, Residuals.Whole whole) {
        Subspace subspace = model.subspace();
        double[] loadings = subspace.subtractProjection(deviations, Rows.without(deviations, held));
        Rows.divide(deviations, model.innovationSigma(), Baseline.LARGEST, deviations);
        float[] none = new float[0];
        return new Residuals(
                values,
                k -> subspace.predict(loadings, k),
                deviations,
                model.recent().distance(loadings),
                ignored,
                whole,
                new Residuals.Parts(none, none, none, none, model.innovationSigma(), none, loadings));
    }

    private boolean isCounts() {
        return model.baseline().scale().isCounts();
    }

    /**
     * Turns differences of square roots into Poisson deviance residuals, which are closer to normal for small counts.
     * The ratio of the two depends only on q = (√x − √μ) / (√x + √μ), and a cubic in q approximates it.
     */
    private void toDeviance(float[] innovations, float[] predicted, Profile usual) {
        float[] offsets = model.offsets();
        float offset = (float) (Scale.ROOT_OFFSET * model.baseline().gain());
        float[] roots = Rows.sum(1, offsets, 1, predicted);
        usual.addTo(roots);
        // A cell whose counts have turned negative is no Poisson count, and keeps its plain difference.
        int[] negative = model.negativeCells();
        float[] plain = negative.length == 0 ? innovations : innovations.clone();
        for (int k = VECTOR ? VectorCells.toDeviance(innovations, roots, offset) : 0; k < innovations.length; k++) {
            float root = roots[k];
            float error = innovations[k] + Math.min(0, root);
            float q = Math.max(-1, Math.min(1, error / (2 * (Math.max(0, root) + offset) + Math.max(error, -root))));
            innovations[k] = error * (1 + q * (0.333f + q * (0.12f + q * 0.08f)));
        }
        for (int k : negative) {
            innovations[k] = plain[k];
        }
    }
}
