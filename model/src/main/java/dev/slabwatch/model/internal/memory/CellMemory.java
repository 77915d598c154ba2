package dev.slabwatch.model.internal.memory;

import dev.slabwatch.model.internal.algebra.Mechanism;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.Prediction;
import dev.slabwatch.model.internal.predict.Residuals;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Everything that the cells remember, in a stream whose cells have a long memory. {@link #measure} compares a slab with
 * it and changes nothing, and {@link #learn} takes the slab in.
 */
public final class CellMemory {

    private final Ledger ledger;
    private final SeriesMemory own;
    private final Envelope fastErrors;
    private final Envelope tensorErrors;
    private final MeanError tensorMean;
    private final Streak tensorStreak;
    private final Range range;
    private final NoiseLaw law;
    private final RunLengths runs;
    private final Slack slack;
    private final Variation variation;
    private final Jobs jobs;

    /**
     * What is saved of the memory.
     *
     * @param last each cell's last value
     */
    public record State(
            Ledger.State ledger,
            SavedArray<double[]> last,
            List<Fault> faults,
            Optional<Routine.State> routine,
            Beats.State beats) {}

    /**
     * One slab's errors in every view. NaN marks a cell that is not judged. Each error is cut to the share that counts
     * after the cell's routine and its present noise.
     *
     * @param levels the deviation that each cell has in the long run at this point of its cycle
     * @param grossSteps how far each cell's usual steps go beyond a gross error
     * @param tensor the errors of the tensor model's prediction, which also follows each cell's drift
     * @param tensorSigma the standard deviation of those errors
     * @param tensorStep the part of {@code tensorZ} that has lasted three slabs
     * @param positions each cell's deviation with the cycle left in
     * @param changes how far that is from the last slab's
     * @param excess how far that is outside the cell's range
     * @param outside the part of the excess that has lasted two slabs
     * @param runs the run that each cell is in, as {@link RunLengths} counts it
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Measures(
            SeriesMemory.Errors own,
            float[] levels,
            float[] grossSteps,
            float[] fastZ,
            float[] tensor,
            float[] tensorSigma,
            float[] tensorZ,
            float[] tensorStep,
            float[] positions,
            float[] changes,
            float[] excess,
            float[] outside,
            float[] runs) {}

    /**
     * The running mean errors of the tensor view and the slow mean with one more slab in them, the σ for their floors,
     * and the z of each.
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Means(float[] tensor, float[] drift, float[] sigma, List<float[]> z) {}

    /** Makes an empty memory for this many cells. */
    public CellMemory(int cells) {
        this(new Ledger(cells), Rows.unknown(cells), List.of(), new Jobs(new Beats(Beats.State.NONE), null));
    }

    public CellMemory(State state) {
        this(
                new Ledger(state.ledger()),
                state.last().array(),
                state.faults(),
                new Jobs(
                        new Beats(state.beats()),
                        state.routine().map(Routine::new).orElse(null)));
    }

    private CellMemory(Ledger ledger, double[] last, List<Fault> faults, Jobs jobs) {
        this.jobs = jobs;
        this.variation = new Variation(ledger);
        this.ledger = ledger;
        this.own = new SeriesMemory(ledger, faults);
        this.fastErrors = ledger.envelope("fast");
        this.tensorErrors = ledger.envelope("tensor");
        this.tensorMean = new MeanError(ledger, "tensor.mean");
        this.tensorStreak = new Streak(ledger, "tensor");
        this.range = new Range(ledger);
        this.law = new NoiseLaw(ledger);
        this.runs = new RunLengths(ledger, last);
        this.slack = new Slack(ledger);
    }

    public SeriesMemory own() {
        return own;
    }

    /** Returns the envelope of the fast mean's errors. */
    public Envelope fastErrors() {
        return fastErrors;
    }

    /** Returns the envelope of the tensor model's errors. */
    public Envelope tensorErrors() {
        return tensorErrors;
    }

    public Range range() {
        return range;
    }

    public Variation variation() {
        return variation;
    }

    public Beats beats() {
        return jobs.beats();
    }

    public RunLengths runs() {
        return runs;
    }

    /** Returns a copy of each cell's fast mean. */
    public float[] fastMeans() {
        return own.forecast().fast().clone();
    }

    /** Returns the cells whose accepted run goes on with these values. */
    public BitSet resting(double[] values) {
        return runs.resting(values);
    }

    /** Compares a slab with the memory. */
    public Measures measure(Prediction prediction) {
        Residuals residuals = prediction.residuals();
        float[] deviations = residuals.deviations();
        float[] sigma = sigma(residuals.floors());
        float[] grossSteps = grossSteps(sigma);
        float[] tensorSigma = tensorSigma(residuals, grossSteps);

        float[] levels = own.forecast().slow().clone();
        residuals.values().usual().addTo(levels);
        float[] present = presentSigma(sigma, levels, residuals.floors());
        float[] shares = new float[sigma.length];
        Rows.divide(sigma, present, Float.MAX_VALUE, shares);
        jobs.excuse(prediction.observation(), deviations, own, present, shares);

        SeriesMemory.Errors errors = own.measure(deviations, sigma, present, shares);
        float[] tensor = Rows.product(residuals.errors(), shares);
        float[] tensorZ = tensorErrors.standardise(tensor, tensorSigma, 1);
        float[] positions = residuals.withCycle();
        float[] excess = range.excess(positions);
        float[] runLengths = runs.after(residuals.modelled());
        return new Measures(
                errors,
                levels,
                grossSteps,
                fastErrors.standardise(errors.fast(), sigma, 1),
                tensor,
                tensorSigma,
                tensorZ,
                tensorStreak.lasting(tensorZ),
                positions,
                variation.changes(range.fromFixedPoints(positions), runLengths),
                excess,
                range.lasting(excess),
                runLengths);
    }

    /** Returns the running mean errors with this slab in them. Those of the cells in {@code restarted} start again. */
    public Means means(Measures slab, int[] restarted) {
        float[] tensor = tensorMean.with(slab.tensor(), slab.tensorZ(), restarted);
        float[] drift = own.drift(slab.own(), restarted);
        float[] sigma = slab.own().sigma().clone();
        Rows.extend(sigma, 1, slab.grossSteps());
        float[] tensorSigma = slab.tensorSigma().clone();
        Rows.extend(tensorSigma, 1, slab.grossSteps());

        // A cell that wanders stays on one side for whole blocks, so its reach in one direction says too little.
        float[] driftSigma = sigma.clone();
        Rows.extend(
                driftSigma,
                MemoryTuning.OTHER_SIDE_SHARE / MemoryTuning.MEAN_OF_NOISE,
                own.drifts().sizeScale());
        return new Means(
                tensor,
                drift,
                sigma,
                List.of(
                        tensorMean.envelope().standardise(tensor, tensorSigma, MemoryTuning.TENSOR_MEAN_OF_NOISE),
                        own.drifts().standardise(drift, driftSigma, MemoryTuning.MEAN_OF_NOISE)));
    }

    /**
     * Learns a slab. If the model was fitted to the slab, its errors are too small to
     * say anything of the tensor view.
     */
    public void learn(Prediction prediction, Measures slab, Means means, Lesson lesson, boolean fitted) {
        float[] fastError = Rows.sum(
                1, prediction.residuals().deviations(), -1, own.forecast().fast());
        law.learn(slab.levels(), lesson.learned(fastError), slab.own().reach());
        own.learn(slab.own(), means.drift(), lesson);
        fastErrors.observe(lesson.shown(slab.own().fast()));
        if (!fitted) {
            tensorErrors.observe(lesson.shown(slab.tensor()));
            tensorMean.learn(means.tensor(), slab.tensorZ(), lesson);
            tensorStreak.learn(slab.tensorZ());
        }
        range.learn(slab.positions(), slab.excess(), lesson);
        runs.learn(prediction.residuals().modelled(), slab.runs(), lesson);
        jobs.learnRoutine(prediction.observation(), slab.own().raw(), lesson);
        float[] positions = range.fromFixedPoints(slab.positions());
        beats().learn(
                        prediction.observation(),
                        positions,
                        slab.changes(),
                        variation.usual(),
                        slab.own().sigma(),
                        this::forgetPeaks);
        variation.learn(
                positions,
                slab.changes(),
                lesson.without(slab.changes(), 0),
                slab.own().sigma(),
                fastErrors.slabs());
        learnSlack(slab, lesson);
        if (!lesson.repeated()) {
            ledger.advance();
        }
    }

    /**
     * Makes cell k's present state normal.
     *
     * @param latest its deviation now, under the model that has accepted it
     * @param usual its deviation in the long run
     * @param slope its steady growth per slab
     * @param noisier the factor by which its errors are now larger than its envelopes say, or 1
     * @param still whether it has stopped moving or reporting, in which case it rests until that changes
     */
    public void accept(int k, float latest, float usual, float slope, float noisier, boolean still) {
        own.accept(k, latest, usual, slope);
        tensorMean.restart(k);
        tensorStreak.restart(k);
        range.restart(k);
        slack.set(k, noisier);
        variation.accept(k);
        beats().restart(k);
        if (still) {
            runs.rest(k);
        }
    }

    /**
     * Returns the standard deviation of the white noise that would give cell k the lasting errors that it has by habit.
     */
    public float usualNoise(int k, float floor) {
        float least =
                MemoryTuning.STEP_OF_NOISE * Math.max(floor, own.forecast().noise()[k]);
        return Math.max(own.steps().scale(k, true, least), own.steps().scale(k, false, least))
                / MemoryTuning.STEP_OF_NOISE;
    }

    /**
     * Takes note that cell k has jumped by this much to an earlier normal. That is no event, but if it keeps happening
     * it is a habit like any other.
     */
    public void noteJump(int k, float size) {
        own.steps().observe(k, size);
        fastErrors.observe(k, size);
    }

    /** Forgets cell k's errors of up to this size from before the latest so many slabs, since when a cycle with that swing has explained them. */
    public void explain(int k, float swing, int slabs) {
        for (Envelope envelope : List.of(fastErrors, tensorErrors, own.steps(), tensorMean.envelope(), own.drifts())) {
            envelope.forgetWithin(k, swing, slabs);
        }
        jobs.routine().ifPresent(routine -> {
            routine.forget(k, true, swing);
            routine.forget(k, false, swing);
        });
    }

    /** Keeps cell k's noise at no less than this, since its floor may fall with its new normal. */
    public void keepNoise(int k, float least) {
        own.forecast().noise()[k] = Math.max(own.forecast().noise()[k], least);
    }

    /** Follows a change of some cells' normal, which has moved their centres by these deviations. */
    public void recentre(float[] centreMoves) {
        Rows.add(own.forecast().slow(), -1, centreMoves);
        range.follow(centreMoves);
    }

    /** Ends the faults of these cells. */
    public void close(BitSet cells) {
        own.close(cells);
    }

    /**
     * Follows a fit to this window. The memory must already be on the model's grid.
     *
     * @param centreMoves how far the fit has moved the centres
     * @param levelMoves gives how far a running mean over so many slabs must move for its forecast to stay the same
     */
    public void follow(
            CellModel model, List<Observation> window, float[] centreMoves, IntFunction<float[]> levelMoves) {
        range.follow(centreMoves);
        law.follow(centreMoves, sigma(model.errors().floors()));
        own.forecast().shift(levelMoves);
        own.forecast().start(Rows.masked(model.subspace().stdDev(), model.innovationSigma()));
        jobs.follow(window, model.layout().config().findsCycles(), ledger.series());
    }

    /** Returns this memory with the routine and whichever envelopes an older memory of the same cells has filled. */
    public CellMemory withHabitsOf(CellMemory older) {
        return new CellMemory(
                ledger.withEnvelopesOf(older.ledger), runs.last(), own.faults(), jobs.withRoutineOf(older.jobs));
    }

    /** Returns this memory on a new grid. */
    public CellMemory mapped(CellMapping mapping) {
        return mapping.isIdentity()
                ? this
                : new CellMemory(
                        ledger.mapped(mapping),
                        mapping.over(runs.last()),
                        Fault.mapped(own.faults(), mapping),
                        jobs.mapped(mapping));
    }

    public long bytes() {
        return ledger.bytes() + jobs.bytes() + (long) Double.BYTES * ledger.series();
    }

    public State state() {
        return new State(
                ledger.state(),
                new SavedArray<>(runs.last()),
                own.faults(),
                jobs.routine().map(Routine::state),
                beats().state());
    }

    /** The peaks that showed a schedule were taken for faults or habits. They must not hide one that comes out of turn. */
    private void forgetPeaks(int k, float height) {
        for (Envelope envelope : List.of(fastErrors, tensorErrors, own.steps())) {
            envelope.forget(k, Peak.FOOT_SHARE * height);
        }
        jobs.routine().ifPresent(routine -> routine.forget(k, height > 0, Float.POSITIVE_INFINITY));
    }

    /** Returns each cell's mean noise. It is at least its floor, and a small share of its largest usual errors. */
    private float[] sigma(float[] floors) {
        float[] sigma = own.sigma(floors);
        Rows.extend(sigma, MemoryTuning.LEAST_SHARE_OF_FAR, fastErrors.eitherFar());
        return sigma;
    }

    /** Returns each cell's noise at its present level, widened by any slack that it has been given. */
    private float[] presentSigma(float[] sigma, float[] levels, float[] floors) {
        float[] room = Mechanism.NOISE_LAW.isOn() ? law.factors(levels) : Rows.filled(levels.length, 1);
        slack.widen(room);
        float[] present = Rows.product(sigma, room);
        Rows.extend(present, floors);
        return present;
    }

    /** Returns the least σ that each cell's errors under the tensor model are measured by. */
    private float[] tensorSigma(Residuals residuals, float[] grossSteps) {
        float[] sigma = tensorErrors.floors(residuals.sigma(), tensorFloorShare());
        Rows.extend(sigma, MemoryTuning.LEAST_SHARE_OF_FAR, fastErrors.eitherFar());
        Rows.extend(sigma, residuals.floors());
        Rows.extend(sigma, 1 / Sigmas.CLIP, grossSteps);
        return sigma;
    }

    /**
     * Returns how far each cell's usual steps go beyond a gross error, which is positive for a cell that switches
     * between levels. The tensor model and the running means are slow to follow such a step, so it sets a floor on
     * their noise.
     */
    private float[] grossSteps(float[] sigma) {
        return Rows.sum(1, own.steps().eitherFar(), -Sigmas.GROSS, sigma);
    }

    /** The tensor model's σ is cautious. Once the envelope of its errors is known, a part of σ is enough as a floor. */
    private float tensorFloorShare() {
        float age = tensorErrors.slabs() / MemoryTuning.TRUSTED_SLABS;
        return MemoryTuning.LEAST_SHARE_OF_SIGMA + (1 - MemoryTuning.LEAST_SHARE_OF_SIGMA) / (1 + age * age);
    }

    /**
     * Shows the envelopes the full size of the errors that slack has shrunk, so that they can become a habit, and
     * tightens the slack.
     */
    private void learnSlack(Measures slab, Lesson lesson) {
        int[] cells = slack.cells();
        if (cells.length == 0) {
            return;
        }
        float[] steps = lesson.shown(slab.own().step());
        float[] fast = lesson.shown(slab.own().fast());
        float[] level = lesson.learned(slab.own().level());
        for (int k : cells) {
            own.steps().observe(k, slack.factor(k) * steps[k]);
            fastErrors.observe(k, slack.factor(k) * fast[k]);
            float ownZ = level[k] / usualNoise(k, slab.own().sigma()[k]);
            slack.tighten(k, Math.max(Math.abs(ownZ), Math.abs(slab.tensorZ()[k])));
        }
    }
}
