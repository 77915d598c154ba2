package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.algebra.Quantiles;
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

    /**
     * @param sigma the scale of each cell's surprise; NaN for a cell that is not judged yet
     *
     */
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

    /** Says whether the window has seen this entry's phase, without which there is nothing to compare it with. */
    public boolean knowsPhase(Entry entry, List<Entry> window) {
        return phases.period() == 0 || window.stream().anyMatch(past -> phases.of(past) == phases.of(entry));
    }

    /** Sets the entry's {@code values}, as the placement read them, against the model. Nothing is learned. */
    public Residuals compare(Entry entry, Cells values, List<Entry> window) {
        float[] deviations = baseline.deviations(values, entry.seq(), offsets);
        float[] usual = phases.period() == 0 ? new float[0] : profile(entry, window);
        if (usual.length > 0) {
            Rows.add(deviations, -1, usual);
        }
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
        float[] z = standardise(surprises);
        Residuals.Lesson lesson = new Residuals.Lesson(misfits, surprises, projection.loadings(), probes);
        Residuals.Levels levels = recent.levels(lesson, subspace.swing());
        return new Residuals(baseline, values, usual, predicted, z, levels, lesson);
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
        List<Residuals> compared = incident.subList(Math.max(0, incident.size() - 32), incident.size()).stream()
                .map(entry -> compare(entry, placement.read(entry), window))
                .toList();
        float[] offset = new float[sigma.length];
        float[] wider = sigma.clone();
        Noise widened = noise.carried(new Carry(null));
        double[] changes = new double[compared.size()];
        // A median of n values adds about 1.6/n to the variance of whatever it is subtracted from.
        float doubt = 1.6f / compared.size();
        for (int k = 0; k < offset.length; k++) {
            for (int t = 0; t < changes.length; t++) {
                Residuals slab = compared.get(t);
                float drift = noise.driftShare() * noise.drift()[k];
                changes[t] = slab.lesson().misfits()[k] + (whole ? slab.predicted()[k] - drift : 0);
            }
            double change = Quantiles.median(changes);
            if (Math.abs(change) > (whole ? 0 : 2.5 * Math.sqrt(doubt) * subspace.sigma()[k])) {
                offset[k] = (float) change;
                wider[k] *= (float) Math.sqrt(1 + doubt);
                widened.misfit()[k] *= 1 + doubt;
                widened.surprise()[k] *= 1 + doubt;
            }
        }
        Baseline moved = baseline.shifted(incident.get(0).seq(), offset);
        return new CellModel(placement, phases, moved, subspace, widened, wider, recent.copy());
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

    private float[] standardise(float[] surprises) {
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
        return Rows.quotient(surprises, scale, Baseline.LARGEST);
    }

    private float[] profile(Entry entry, List<Entry> window) {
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
