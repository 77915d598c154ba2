package dev.slabwatch.model.internal.predict;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.algebra.SavedArray;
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
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.BitSet;
import java.util.List;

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
    private final int[] negativeCells;

    /**
     * What is saved of a cell model.
     *
     * @param laidOutAt the seq of the slab after which the grid was laid out
     */
    public record State(
            StreamKind kind,
            Grid grid,
            long laidOutAt,
            Differencing differencing,
            Baseline baseline,
            Subspace.State subspace,
            ErrorHistory.State errors,
            SavedArray<float[]> sigma,
            SavedArray<double[]> recentLoadings) {}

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
        this.negativeCells = Sampling.where(
                baseline.scale().isCounts() ? offsets.length : 0, k -> offsets[k] < -subspace.stdDev()[k]);
    }

    /** Predicts an observation, given its values as the layout has read them. */
    public Residuals predict(Observation observation, Cells sent, List<Observation> window, Exclusions exclusions) {
        return new CellPredictor(this).predict(observation, sent, window, exclusions);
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
     * Adds a slab's errors to the running estimates, but for those of the {@code held} cells. The basis learns from the
     * slab only at the next refit. If cells have a long memory, this returns the slab's deviations from the centres,
     * with gaps and held cells filled in and outliers winsorised.
     */
    public float[] track(Residuals residuals, BitSet held, boolean ordinary) {
        Residuals.Parts slab = residuals.parts();
        float[] z = Rows.without(residuals.z(), held);
        if (kind.treatment().tracksErrors() && ordinary) {
            errors.learn(slab.residuals(), slab.innovations(), z, subspace.residualSigma(), sigma);
        } else if (kind.treatment().tracksErrors()) {
            errors.followDrift(slab.residuals(), z, subspace.residualSigma());
        }
        if (ordinary) {
            recent.learn(slab.loadings());
        }
        if (!remembersCells()) {
            return new float[0];
        }
        float[] cleaned = ErrorHistory.clipped(slab.residuals(), subspace.residualSigma(), z);
        Rows.zeroMissing(cleaned);
        Rows.add(cleaned, 1, slab.projected());
        residuals.values().usual().addTo(cleaned);
        return cleaned;
    }

    /** Returns the part of the cycle that a running mean over this many slabs would hold if it were not taken off. */
    public Profile recentProfile(List<Observation> window, int slabs) {
        return baseline.cycle().recentProfile(window, slabs, this::fromCentres);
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
        // Each cell has 68 bytes of centre, scales and error history, and a float for each basis vector.
        long shifts = baseline.shifts().stream()
                .mapToLong(shift -> shift.before().bytes())
                .sum();
        return (long) sigma.length * (68 + 4 * rank)
                + 8L * (rank * rank + baseline.factors().array().length)
                + shifts;
    }

    public State state() {
        return new State(
                kind,
                layout.grid(),
                layout.laidOutAt(),
                layout.differencing(),
                baseline,
                subspace.state(),
                errors.state(),
                new SavedArray<>(sigma),
                recent.state());
    }

    public static CellModel restore(State state, Axes axes, ModelConfig config) {
        return new CellModel(
                state.kind(),
                new GridLayout(axes, config, state.grid(), state.laidOutAt(), state.differencing()),
                state.baseline(),
                Subspace.restore(state.subspace()),
                new ErrorHistory(state.errors()),
                state.sigma().array(),
                new RecentLoadings(state.recentLoadings().array()));
    }

    /** Returns the cells of a stream of counts whose centres are clearly below zero. */
    int[] negativeCells() {
        return negativeCells;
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
}
