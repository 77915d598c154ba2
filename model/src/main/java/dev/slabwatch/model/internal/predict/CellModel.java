package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Lighting;
import dev.slabwatch.model.internal.baseline.Profile;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.StreamKind;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.Differencing;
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
            Differencing differencing,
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

    /** Predicts an observation, given its values as the layout has read them. */
    public Residuals predict(Observation observation, Cells sent, List<Observation> window) {
        return new CellPredictor(this).predict(observation, sent, window);
    }

    /** Returns a slab's deviations from the baseline, its cycle and its lighting. */
    public float[] deviations(Observation observation, List<Observation> window) {
        float[] deviations = fromCentres(observation);
        profile(observation, window).subtractFrom(deviations);
        return deviations;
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
        ErrorHistory.follow(
                errors.forecast().variance(),
                slab.forecastErrors(),
                residuals.ownPastErrors().sigma(),
                residuals.z(),
                errors.seen());
        errors.forecast().follow(winsorisedForecastErrors(residuals, residuals.z()));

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
            errors.followDrift(residuals.learnable().residuals(), z, subspace.residualSigma());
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
        // Each cell has 76 bytes of centre, scales and error history, and a float for each basis vector and shift.
        return (long) sigma.length * (76 + 4 * (rank + baseline.shifts().size())) + 8L * rank * rank;
    }

    public State state() {
        return new State(
                kind,
                layout.grid(),
                layout.laidOutAt(),
                layout.differencing(),
                baseline,
                subspace.state(),
                errors,
                sigma,
                recent,
                skipped);
    }

    public static CellModel restore(State state, Axes axes, ModelConfig config) {
        CellModel model = new CellModel(
                state.kind(),
                new GridLayout(axes, config, state.grid(), state.laidOutAt(), state.differencing()),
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
                residuals.ownPastErrors().sigma(),
                z);
    }

    float[] offsets() {
        return offsets;
    }

    RecentLoadings recent() {
        return recent;
    }

    Lighting lighting(float[] deviations) {
        return kind.treatment().lighting(deviations, offsets, baseline, layout.grid());
    }

    Profile profile(Observation observation, List<Observation> window) {
        return baseline.cycle().profile(observation, window, this::fromCentres);
    }

    /** Returns a slab's deviations with the cycle left in. */
    public float[] fromCentres(Observation slab) {
        float[] deviations = baseline.deviations(layout.read(slab), slab.seq(), offsets);
        lighting(deviations).removeFrom(deviations);
        return deviations;
    }

    float[] presentSigma() {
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
}
