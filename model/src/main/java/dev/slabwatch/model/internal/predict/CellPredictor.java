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
import java.util.List;

/** Works out one slab's {@link Residuals} under a {@link CellModel}, which it does not change. */
record CellPredictor(CellModel model) {
    /** Predicts an observation, given its values as the layout has read them. */
    Residuals predict(Observation observation, Cells sent, List<Observation> window) {
        Cells modelled = model.layout().modelled(observation, sent);
        float[] deviations = model.baseline().deviations(modelled, observation.seq(), model.offsets());
        Lighting lighting = model.lighting(deviations);
        lighting.removeFrom(deviations);
        SlabValues values =
                new SlabValues(model.baseline(), sent, modelled, model.profile(observation, window), lighting);
        values.usual().subtractFrom(deviations);
        boolean inPlace =
                !model.kind().treatment().tracksErrors() && model.subspace().isSampled() && !isCounts();
        return inPlace ? predictInPlace(values, deviations) : predictEveryCell(values, deviations);
    }

    private Residuals predictEveryCell(SlabValues values, float[] deviations) {
        ErrorHistory errors = model.errors();
        boolean remembered = model.remembersCells();
        float[] level = remembered ? errors.forecast().level().clone() : new float[0];
        float[] forecastErrors = remembered ? Rows.sum(1, deviations, -1, level) : new float[0];
        Subspace.Projection projection = model.subspace().projectRobustly(deviations);
        float[] projected = projection.predicted();
        float[] residuals = deviations;
        Rows.add(residuals, -1, projected);
        float[] predicted = Rows.sum(1, projected, errors.driftShare(), errors.drift());
        float[] innovations = Rows.sum(1, residuals, -errors.driftShare(), errors.drift());
        if (isCounts()) {
            toDeviance(innovations, predicted, values.usual());
        }
        float[] present = model.presentSigma();
        float[] z = new float[present.length];
        Rows.divide(innovations, present, Baseline.LARGEST, z);
        List<Errors> views = remembered
                ? List.of(errors(innovations, present, predicted, values), forecast(forecastErrors, level, values))
                : List.of();
        return new Residuals(
                values,
                k -> predicted[k],
                z,
                model.recent().distance(projection.loadings()),
                views,
                new Residuals.Learnable(
                        projected, residuals, innovations, level, forecastErrors, projection.loadings()));
    }

    private Errors forecast(float[] differences, float[] level, SlabValues values) {
        float[] errors = isCounts() ? differences.clone() : differences;
        if (isCounts()) {
            toDeviance(errors, level, values.usual());
        }
        return errors(errors, model.errors().forecast().sigma(model.innovationSigma()), level, values);
    }

    private Errors errors(float[] errors, float[] sigma, float[] predicted, SlabValues values) {
        return new Errors(
                errors, sigma, model.errors().floors(), model.errors().seen(), k -> values.at(k, predicted[k]));
    }

    /**
     * Works on a large slab in one array, and computes a cell's prediction only on request. That is possible when no
     * errors need to be kept.
     */
    private Residuals predictInPlace(SlabValues values, float[] deviations) {
        Subspace subspace = model.subspace();
        double[] loadings = subspace.subtractProjection(deviations);
        Rows.divide(deviations, model.presentSigma(), Baseline.LARGEST, deviations);
        float[] none = new float[0];
        return new Residuals(
                values,
                k -> subspace.predict(loadings, k),
                deviations,
                model.recent().distance(loadings),
                List.of(),
                new Residuals.Learnable(none, none, none, none, none, loadings));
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
        for (int k = VECTOR ? VectorCells.toDeviance(innovations, roots, offset) : 0; k < innovations.length; k++) {
            float root = roots[k];
            float error = innovations[k] + Math.min(0, root);
            float q = Math.max(-1, Math.min(1, error / (2 * (Math.max(0, root) + offset) + Math.max(error, -root))));
            innovations[k] = error * (1 + q * (0.333f + q * (0.12f + q * 0.08f)));
        }
    }
}
