package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Profile;
import dev.slabwatch.model.internal.baseline.Scale;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.StreamKind;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.ModelConfig;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Predicts every cell on the grid, and standardises its error. Each refit makes a new one.
 *
 * <p>A cell's expected value is the sum of its {@link Baseline}, of what the {@link Subspace} predicts from the slab's
 * other cells, and of its drift (see {@link ErrorHistory}). Its z is its distance from that sum, over its σ.
 */
public final class CellModel {
    private final StreamKind kind;
    private final GridLayout layout;
    private final Baseline baseline;
    private final Subspace subspace;
    private final ErrorHistory errors;
    private final float[] sigma;
    private final RecentLoadings recent;
    private final float[] offsets;
    private int skipped;

    /**
     * What is saved of a cell model.
     *
     * @param laidOutAt the seq of the slab after which the grid was laid out
     * @param skipped the number of slabs since the last one that was learned
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record State(
            StreamKind kind,
            Grid grid,
            long laidOutAt,
            Baseline baseline,
            Subspace.State subspace,
            ErrorHistory errors,
            float[] sigma,
            RecentLoadings recent,
            int skipped) {}

    /**
     * Takes as {@code sigma} the standard deviation of each cell's innovation, or NaN for a cell that is not judged
     * yet.
     */
    public CellModel(
            StreamKind kind,
            GridLayout layout,
            Baseline baseline,
            Subspace subspace,
            ErrorHistory errors,
            float[] sigma,
            RecentLoadings recent) {
        this.kind = kind;
        this.layout = layout;
        this.baseline = baseline;
        this.subspace = subspace;
        this.errors = errors;
        this.sigma = sigma;
        this.recent = recent;
        this.offsets = baseline.offsets();
    }

    /** Predicts an observation, whose {@code values} the layout has read. */
    public Residuals predict(Observation observation, Cells values, List<Observation> window) {
        Profile usual = profile(observation, window);
        float[] deviations = deviations(observation, values, usual);
        boolean inPlace = !kind.treatment().tracksErrors()
                && subspace.isSampled()
                && !baseline.scale().isCounts();
        return inPlace ? predictInPlace(values, usual, deviations) : predictEveryCell(values, usual, deviations);
    }

    private Residuals predictEveryCell(Cells values, Profile usual, float[] deviations) {
        float[] forecastErrors = remembersCells() ? deviations.clone() : new float[0];
        Subspace.Projection projection = subspace.projectRobustly(deviations);
        float[] predicted = projection.predicted();

        float[] residuals = deviations;
        Rows.add(residuals, -1, predicted);

        float[] projected = remembersCells() ? predicted.clone() : new float[0];
        float share = errors.driftShare();
        float[] innovations = share > 0 || baseline.scale().isCounts() ? residuals.clone() : residuals;
        if (share > 0) {
            Rows.add(predicted, share, errors.drift());
            Rows.add(innovations, -share, errors.drift());
        }
        if (baseline.scale().isCounts()) {
            toDeviance(innovations, predicted, usual);
        }

        float[] present = presentSigma();
        float[] z = new float[sigma.length];
        Rows.divide(innovations, present, Baseline.LARGEST, z);
        List<Errors> views = List.of();
        if (remembersCells()) {
            Rows.add(forecastErrors, -1, errors.forecast().level());
            views = List.of(errors(innovations, present, predicted, usual), forecast(forecastErrors, usual));
        }
        return new Residuals(
                baseline,
                values,
                usual,
                k -> predicted[k],
                z,
                recent.distance(projection.loadings()),
                views,
                new Residuals.Learnable(projected, residuals, innovations, forecastErrors, projection.loadings()));
    }

    private Errors forecast(float[] differences, Profile usual) {
        float[] level = errors.forecast().level().clone();
        float[] values = differences.clone();
        if (baseline.scale().isCounts()) {
            toDeviance(values, level, usual);
        }
        return errors(values, errors.forecast().sigma(sigma), level, usual);
    }

    private Errors errors(float[] values, float[] ofValues, float[] predicted, Profile usual) {
        return new Errors(
                values, ofValues, errors.floors(), errors.seen(), k -> baseline.value(k, usual.at(k) + predicted[k]));
    }

    /**
     * Works on a large slab in one array, and computes a cell's prediction only on request. That is possible when no
     * errors need to be kept.
     */
    private Residuals predictInPlace(Cells values, Profile usual, float[] deviations) {

        double[] loadings = subspace.subtractProjection(deviations);
        Rows.divide(deviations, presentSigma(), Baseline.LARGEST, deviations);
        float[] none = new float[0];
        return new Residuals(
                baseline,
                values,
                usual,
                k -> subspace.predict(loadings, k),
                deviations,
                recent.distance(loadings),
                List.of(),
                new Residuals.Learnable(none, none, none, none, loadings));
    }

    /** Returns a slab's deviations from the baseline and its cycle. */
    public float[] deviations(Observation observation, List<Observation> window) {
        return deviations(observation, layout.read(observation), profile(observation, window));
    }

    /** Returns the part of a slab's deviations that the subspace does not explain. */
    public float[] residuals(Observation observation, List<Observation> window) {
        float[] residuals = deviations(observation, window);
        Rows.add(residuals, -1, subspace.projectRobustly(residuals).predicted());
        return residuals;
    }

    /**
     * Adds an ordinary slab's errors to the running estimates. The basis learns from the slab only at the next refit.
     * If cells have a long memory, this returns the slab's deviations from the centres, with gaps filled and outliers
     * winsorised.
     */
    public float[] track(Residuals residuals) {
        Residuals.Learnable slab = residuals.learnable();
        if (kind.treatment().tracksErrors()) {
            errors.learn(slab.residuals(), slab.innovations(), residuals.z(), subspace.residualSigma(), sigma);
        }
        recent.learn(slab.loadings());
        skipped = 0;
        if (!remembersCells()) {
            return new float[0];
        }
        float[] forecastErrors = winsorisedForecastErrors(residuals, residuals.z());
        ErrorHistory.follow(errors.forecast().variance(), forecastErrors, errors.seen());
        errors.forecast().follow(forecastErrors);

        float[] cleaned = ErrorHistory.clipped(slab.residuals(), subspace.residualSigma(), residuals.z());
        Rows.zeroMissing(cleaned);
        Rows.add(cleaned, 1, slab.projected());
        residuals.profile().addTo(cleaned);
        return cleaned;
    }

    /**
     * Takes note of a slab that is not learned. Only the level and the drift of the {@code followed} cells move towards
     * it.
     */
    public void skip(Residuals residuals, IntPredicate followed) {
        skipped++;
        if (remembersCells()) {
            float[] z = residuals.z().clone();
            for (int k = 0; k < z.length; k++) {
                z[k] = followed.test(k) ? z[k] : Float.NaN;
            }
            errors.forecast().follow(winsorisedForecastErrors(residuals, z));
            errors.followDrift(
                    ErrorHistory.clipped(residuals.learnable().residuals(), subspace.residualSigma(), z),
                    subspace.residualSigma());
        }
    }

    /** Returns the part of the cycle that the running level would hold if the cycle were not taken off first. */
    public Profile recentProfile(List<Observation> window) {
        return baseline.cycle().recentProfile(window, PredictTuning.LEVEL_MEMORY_SLABS, this::fromCentres);
    }

    /** Says whether each cell has a long memory of its own, and a forecast from its own past. */
    public boolean remembersCells() {
        return kind.remembersCells(sigma.length, layout.config());
    }

    /** Returns this model with another baseline and other running estimates. */
    public CellModel with(Baseline moved, ErrorHistory newErrors) {
        return new CellModel(kind, layout, moved, subspace, newErrors, sigma.clone(), recent.copy());
    }

    /** Says whether every cell of a stream that now has this shape is judged. */
    public boolean judgesAll(Shape shape) {
        return layout.grid().shape().equals(shape) && !Rows.hasMissing(sigma);
    }

    public StreamKind kind() {
        return kind;
    }

    public GridLayout layout() {
        return layout;
    }

    public Baseline baseline() {
        return baseline;
    }

    public Subspace subspace() {
        return subspace;
    }

    public ErrorHistory errors() {
        return errors;
    }

    public float[] innovationSigma() {
        return sigma;
    }

    /** Returns roughly the heap that the model takes, in bytes. */
    long bytes() {
        int rank = subspace.rank();
        return (long) sigma.length * (76 + 4 * (rank + baseline.shifts().size())) + 8L * rank * rank;
    }

    public State state() {
        return new State(
                kind, layout.grid(), layout.laidOutAt(), baseline, subspace.state(), errors, sigma, recent, skipped);
    }

    public static CellModel restore(State state, Axes axes, ModelConfig config) {
        CellModel model = new CellModel(
                state.kind(),
                new GridLayout(axes, config, state.grid(), state.laidOutAt()),
                state.baseline(),
                Subspace.restore(state.subspace()),
                state.errors(),
                state.sigma(),
                state.recent());
        model.skipped = state.skipped();
        return model;
    }

    private float[] winsorisedForecastErrors(Residuals residuals, float[] z) {
        return ErrorHistory.clipped(
                residuals.learnable().forecastErrors(),
                residuals.errors().get(1).sigma(),
                z);
    }

    private Profile profile(Observation observation, List<Observation> window) {
        return baseline.cycle().profile(observation, window, this::fromCentres);
    }

    private float[] fromCentres(Observation slab) {
        return baseline.deviations(layout.read(slab), slab.seq(), offsets);
    }

    private float[] deviations(Observation observation, Cells values, Profile usual) {
        float[] deviations = baseline.deviations(values, observation.seq(), offsets);
        usual.subtractFrom(deviations);
        return deviations;
    }

    private float[] presentSigma() {
        float[] scale = sigma;
        if (skipped > 0) {
            // While nothing is learned the drift goes out of date, so the innovation grows towards the whole residual.
            float stale = Math.min(1, skipped / PredictTuning.DRIFT_LIFETIME_SLABS);
            float[] residualSigma = subspace.residualSigma();
            scale = new float[sigma.length];
            for (int k = 0; k < scale.length; k++) {
                scale[k] = sigma[k] + stale * Math.max(0, residualSigma[k] - sigma[k]);
            }
        }
        return scale;
    }

    /**
     * Turns differences of square roots into Poisson deviance residuals, which are closer to normal for small counts.
     * The ratio of the two depends only on q = (√x − √μ) / (√x + √μ), and a cubic in q approximates it.
     */
    private void toDeviance(float[] innovations, float[] predicted, Profile usual) {
        float offset = (float) (Scale.ROOT_OFFSET * baseline.gain());
        for (int k = 0; k < innovations.length; k++) {
            float root = offsets[k] + usual.at(k) + predicted[k];
            float error = innovations[k] + Math.min(0, root);
            float q = Math.max(-1, Math.min(1, error / (2 * (Math.max(0, root) + offset) + Math.max(error, -root))));
            innovations[k] = error * (1 + q * (0.333f + q * (0.12f + q * 0.08f)));
        }
    }
}
