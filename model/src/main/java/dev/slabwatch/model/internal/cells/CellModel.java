package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.internal.kernels.Medians;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Phases;
import dev.slabwatch.model.internal.stream.Placement;
import java.util.List;

/** Predicts every cell of a slab, and says how surprising each is. {@link Training} makes a new one at each refit. */
public final class CellModel {

    private final Placement placement;
    private final Phases phases;
    private final Baseline baseline;
    private final Subspace subspace;
    private final Noise noise;
    private final float[] sigma;
    private final Recent recent;
    private final float[] offsets;

    /** The number of slabs since the last one learned. */
    private int missed;

    /** Takes as {@code sigma} the scale of each cell's surprise; NaN for a cell that is not judged yet. */
    CellModel(
            Placement placement,
            Phases phases,
            Baseline baseline,
            Subspace subspace,
            Noise noise,
            float[] sigma,
            Recent recent) {
        this.placement = placement;
        this.phases = phases;
        this.baseline = baseline;
        this.subspace = subspace;
        this.noise = noise;
        this.sigma = sigma;
        this.recent = recent;
        this.offsets = baseline.offsets();
    }

    public Placement placement() {
        return placement;
    }

    public Phases phases() {
        return phases;
    }

    public int rank() {
        return subspace.rank();
    }

    /** Says whether every cell of a stream that now has this shape is judged. */
    public boolean judgesAll(Shape shape) {
        return placement.grid().shape().equals(shape) && !Rows.hasMissing(sigma);
    }

    /** Says whether the window has seen this entry's phase, without which there is nothing to compare it with. */
    public boolean knowsPhase(Entry entry, List<Entry> window) {
        return phases.period() == 0 || window.stream().anyMatch(past -> phases.of(past) == phases.of(entry));
    }

    /** Sets the entry's {@code values}, as the placement read them, against the model. Nothing is learned. */
    public Residuals compare(Entry entry, Cells values, List<Entry> window) {
        float[] usual = profile(entry, window);
        float[] deviations = deviations(entry, values, usual);
        Subspace.Projection projection = subspace.projectRobustly(deviations);
        float[] predicted = projection.predicted();
        float[] probes = Recent.probes(deviations);
        float[] misfits = deviations;
        Rows.add(misfits, -1, predicted);

        float share = noise.driftShare();
        float[] surprises = share > 0 || baseline.scale().isCounts() ? misfits.clone() : misfits;
        if (share > 0) {
            Rows.add(predicted, share, noise.drift());
            Rows.add(surprises, -share, noise.drift());
        }
        if (baseline.scale().isCounts()) {
            toDeviance(surprises, predicted, usual);
        }
        float[] z = new float[sigma.length];
        standardise(surprises, z);
        Residuals.Lesson lesson = new Residuals.Lesson(misfits, surprises, projection.loadings(), probes);
        return new Residuals(
                baseline, values, usual, k -> predicted[k], z, recent.levels(lesson, subspace.swing()), lesson);
    }

    /**
     * As {@link #compare}, for a model that tracks no errors. With none to keep, a large slab is worked on in one array,
     * and a cell's prediction is made only if it is asked for.
     */
    public Residuals compareInPlace(Entry entry, Cells values, List<Entry> window) {
        if (!subspace.isSampled() || baseline.scale().isCounts()) {
            return compare(entry, values, window);
        }
        float[] usual = profile(entry, window);
        float[] z = deviations(entry, values, usual);
        float[] probes = Recent.probes(z);
        double[] loadings = subspace.takeOff(z);
        standardise(z, z);
        Residuals.Lesson lesson = new Residuals.Lesson(new float[0], new float[0], loadings, probes);
        return new Residuals(
                baseline,
                values,
                usual,
                k -> subspace.predict(loadings, k),
                z,
                recent.levels(lesson, subspace.swing()),
                lesson);
    }

    void learn(Residuals residuals, boolean tracksErrors) {
        Residuals.Lesson lesson = residuals.lesson();
        if (tracksErrors) {
            noise.learn(lesson.misfits(), lesson.surprises(), residuals.z(), subspace.sigma(), sigma);
        }
        recent.learn(lesson);
        missed = 0;
    }

    /** Takes note of a slab that was not learned. */
    public void miss() {
        missed++;
    }

    /**
     * Returns this model with the lasting change in these slabs made part of the baseline.
     *
     * @param whole whether the part of the change that the patterns explain counts too
     */
    public CellModel shifted(List<Entry> incident, List<Entry> window, boolean whole) {
        float[][] latest = incident.subList(Math.max(0, incident.size() - 32), incident.size()).stream()
                .map(entry -> change(entry, window, whole))
                .toArray(float[][]::new);
        float[] offset = new float[sigma.length];
        float[] wider = sigma.clone();
        Noise widened = noise.carried(new Carry(null));
        float[] changes = Medians.of(latest);
        // A median of n values adds about 1.6/n to the variance of whatever it is subtracted from.
        float doubt = 1.6f / latest.length;
        for (int k = 0; k < offset.length; k++) {
            float change = changes[k];
            if (Math.abs(change) > (whole ? 0 : 2.5 * Math.sqrt(doubt) * subspace.sigma()[k])) {
                offset[k] = change;
                wider[k] *= (float) Math.sqrt(1 + doubt);
                widened.misfit()[k] *= 1 + doubt;
                widened.surprise()[k] *= 1 + doubt;
            }
        }
        Baseline moved = baseline.shifted(incident.get(0).seq(), offset);
        return new CellModel(placement, phases, moved, subspace, widened, wider, recent.copy());
    }

    /** Returns a slab's whole deviations, or its misfits. */
    private float[] change(Entry entry, List<Entry> window, boolean whole) {
        float[] change = deviations(entry, placement.read(entry), profile(entry, window));
        if (!whole) {
            Rows.add(change, -1, subspace.projectRobustly(change).predicted());
        }
        return change;
    }

    /** Returns roughly the heap that the model takes, in bytes. */
    public long bytes() {
        return (long) sigma.length * (64 + 4 * (rank() + baseline.shifts().size())) + 8L * rank() * rank();
    }

    public void save(StateWriter state) {
        state.longs("phases", phases.period(), phases.anchor(), phases.interval());
        baseline.save(state);
        subspace.save(state);
        noise.save(state);
        state.floats("model.sigma", sigma);
        recent.save(state);
        state.longs("model.missed", missed);
    }

    public static CellModel load(StateReader state, Placement placement) {
        int size = placement.grid().size();
        long[] phases = state.longs("phases", 3);
        Subspace subspace = Subspace.load(state, size);
        CellModel model = new CellModel(
                placement,
                new Phases((int) phases[0], phases[1], phases[2]),
                Baseline.load(state, size),
                subspace,
                Noise.load(state, size),
                state.floats("model.sigma", size),
                Recent.load(state, subspace.rank(), size));
        model.missed = (int) state.longs("model.missed", 1)[0];
        return model;
    }

    Baseline baseline() {
        return baseline;
    }

    Subspace subspace() {
        return subspace;
    }

    Noise noise() {
        return noise;
    }

    float[] sigma() {
        return sigma;
    }

    private float[] deviations(Entry entry, Cells values, float[] usual) {
        float[] deviations = baseline.deviations(values, entry.seq(), offsets);
        if (usual.length > 0) {
            Rows.add(deviations, -1, usual);
        }
        return deviations;
    }

    private void standardise(float[] surprises, float[] z) {
        float[] scale = sigma;
        if (missed > 0) {
            // While nothing is learned the drift goes stale, and the surprise grows towards the whole misfit.
            float stale = Math.min(1, missed / 3f);
            float[] misfitSigma = subspace.sigma();
            scale = new float[sigma.length];
            for (int k = 0; k < scale.length; k++) {
                scale[k] = sigma[k] + stale * Math.max(0, misfitSigma[k] - sigma[k]);
            }
        }
        Rows.divide(surprises, scale, Baseline.LARGEST, z);
    }

    /** Returns what is usual at the entry's phase; nothing if there is no period. */
    private float[] profile(Entry entry, List<Entry> window) {
        if (phases.period() == 0) {
            return new float[0];
        }
        int phase = phases.of(entry);
        return Seasons.profile(window.stream()
                .filter(past -> phases.of(past) == phase)
                .map(past -> baseline.deviations(placement.read(past), past.seq(), offsets))
                .toList());
    }

    /**
     * Turns differences of square roots into Poisson deviance residuals, which judge a small count fairly. Their ratio
     * depends only on q = (√x − √μ) / (√x + √μ), and a cubic in q is close enough.
     */
    private void toDeviance(float[] surprises, float[] predicted, float[] usual) {
        float offset = (float) (Scale.ROOT_OFFSET * baseline.gain());
        for (int k = 0; k < surprises.length; k++) {
            float root = offsets[k] + (usual.length == 0 ? 0 : usual[k]) + predicted[k];
            float surprise = surprises[k] + Math.min(0, root);
            float q = Math.max(
                    -1, Math.min(1, surprise / (2 * (Math.max(0, root) + offset) + Math.max(surprise, -root))));
            surprises[k] = surprise * (1 + q * (0.333f + q * (0.12f + q * 0.08f)));
        }
    }
}
