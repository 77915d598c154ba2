package dev.slabwatch.model;

import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.internal.align.WindowSize;
import dev.slabwatch.model.internal.decide.AlertRules;
import dev.slabwatch.model.internal.decide.DecideTuning;
import dev.slabwatch.model.internal.decide.QuietWindows;
import dev.slabwatch.model.internal.decide.Signature;
import dev.slabwatch.model.internal.decide.Steering;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.kind.StreamKind;
import dev.slabwatch.model.internal.learn.WarmUp;
import dev.slabwatch.model.internal.pipeline.Step;
import dev.slabwatch.model.internal.pipeline.StreamDetector;
import dev.slabwatch.model.internal.state.CheckpointMapper;
import dev.slabwatch.model.internal.state.SettingsFingerprint;
import dev.slabwatch.model.internal.state.SteeringParts;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.ModelConfig;
import dev.slabwatch.model.internal.stream.Numbering;
import dev.slabwatch.model.internal.stream.SlabReference;
import dev.slabwatch.model.settings.CellPattern;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Setting;
import dev.slabwatch.model.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Watches one stream of slabs, and gives a verdict on each. It is not thread-safe.
 *
 * <p>Verdicts depend only on the slabs, their times, the settings, and what the detector is told between slabs, such as {@link #quiet}. So a detector can be rebuilt from a {@link
 * #checkpoint}, the slabs that it retains, and a {@link #replay} of the slabs since, and it then carries on as if it
 * had never stopped. Take a checkpoint after telling it anything, since a replay holds only slabs.
 *
 * <p>This class numbers the slabs and handles changes of shape. The detection itself is in {@link StreamDetector#step}.
 */
public final class Detector {
    /** The number of a stream's latest incidents that {@link #mark} knows. */
    public static final int MARKABLE_INCIDENTS = DecideTuning.MOST_SIGNATURES;

    /** A checkpoint costs as much as some tens of slabs; a longer gap between checkpoints would make a restore slow. */
    private static final int SLABS_PER_CHECKPOINT = 128;

    private final Function<Settings, Solver> solvers;
    private final Framing framing;
    private Settings settings;
    private Map<String, String> labels;
    private Steering steering = new Steering(Steering.State.NONE);
    private @Nullable StreamDetector stream;
    private @Nullable Misfits misfits;
    private long nextSeq;
    private boolean checkpointDue;
    private boolean lastRefitted;

    /** A run of slabs that were refused for their shape, all of one layout. */
    public record Misfits(String layout, int count) {}

    /** Takes {@link DetectorSettings}, and throws {@code SettingException} if they contradict each other. */
    public Detector(Settings settings) {
        this(settings, Solvers::of);
    }

    Detector(Settings settings, Function<Settings, Solver> solvers) {
        DetectorSettings.check(settings);
        this.settings = settings;
        this.solvers = solvers;
        this.framing = new Framing(settings);
        this.labels = settings.get(DetectorSettings.LABELS);
    }

    /** Says which kernels make the passes over the data, such as "vector, 512 bits" or "scalar". */
    public static String kernels() {
        return Kernels.BEST.describe();
    }

    /**
     * Returns roughly the most heap that a stream of slabs like this one takes, in bytes: a full window, during a
     * refit. It is 0 if such a slab is refused as too large for {@code stream-memory}.
     */
    public static long peakBytes(Settings settings, Slab sent) {
        ModelConfig config = ModelConfig.of(settings);
        Slab slab = new Framing(settings).shrink(sent);
        try {
            return WindowSize.of(StreamKind.of(slab, config), config, slab, slab.shape())
                    .peakBytes();
        } catch (RefusedSlabException e) {
            return 0;
        }
    }

    /** Returns the number of slabs in the warm-up of a dense stream whose slabs are this many milliseconds apart. */
    public static int warmUp(Settings settings, long interval) {
        ModelConfig config = ModelConfig.of(settings);
        return WarmUp.length(
                config, StreamKind.dense(), interval, config.window().orElse(Integer.MAX_VALUE));
    }

    /** As {@link #judge(Slab, long)}; a slab without a time gets its seq as seconds since 1970. */
    public Verdict judge(Slab slab) {
        return judge(slab, 1000 * nextSeq);
    }

    /**
     * Judges the stream's next slab, and then learns from the cells that are neither at fault nor quiet.
     *
     * @param receivedAt the time of a slab that has none, in milliseconds since 1970 UTC
     * @throws RefusedSlabException if the slab has the wrong shape or is too large; it then takes no seq
     */
    public Verdict judge(Slab slab, long receivedAt) {
        return judge(slab, receivedAt, comparison -> {});
    }

    /**
     * As {@link #judge(Slab, long)}. If the slab alerts, {@code onAlert} is offered its comparison, which is worked out
     * only if it is asked for, and only during that call.
     */
    public Verdict judge(Slab sent, long receivedAt, Consumer<Supplier<Comparison>> onAlert) {
        return judge(sent, receivedAt, onAlert, expectations -> {});
    }

    /**
     * As {@link #judge(Slab, long, Consumer)}. {@code onJudged} is given what was expected of the slab's cells, unless
     * the stream is warming up, or its slabs are frames or otherwise too large for each cell to be remembered.
     */
    public Verdict judge(
            Slab sent, long receivedAt, Consumer<Supplier<Comparison>> onAlert, Consumer<Expectations> onJudged) {
        Judgement judgement = examine(sent, receivedAt);
        judgement
                .comparison()
                .filter(unused -> judgement.verdict().status() == Verdict.Status.ALERT)
                .ifPresent(onAlert);
        judgement.expectations().ifPresent(onJudged);
        return judgement.verdict();
    }

    /** As {@link #judge(Slab, long)}, and returns all that comes of the slab. {@link Incidents} makes incidents of that. */
    public Judgement examine(Slab sent, long receivedAt) {
        checkpointDue = false;
        Slab slab = shrink(sent);
        if (stream != null && !stream.axes().accepts(slab)) {
            refuseUnlessLasting(stream.axes(), slab);
        }
        return accept(nextSeq, slab, receivedAt, sent.legend().withLabels(labels));
    }

    /**
     * Runs a stored slab through the detector again, under the seq it had. Seqs must rise, and may have gaps. A slab
     * that today's settings refuse as too large is skipped, and one of a new shape restarts the stream.
     */
    public void replay(long seq, Slab slab, long receivedAt) {
        try {
            accept(seq, shrink(slab), receivedAt, Legend.NONE);
        } catch (RefusedSlabException e) {
            nextSeq = seq + 1;
        }
    }

    /**
     * Has these cells neither alert nor be learned in the slabs whose times lie from one time up to another. No cells stand for
     * the whole stream. It returns false if the detector knew this window already. A window that was resumed then holds again.
     */
    public boolean quiet(List<CellPattern> cells, long from, long until) {
        return steering.windows.add(new QuietWindows.Entry(cells, from, until, false));
    }

    /** Says whether {@link #quiet} has been given this window, even if it has been resumed since. */
    public boolean knowsWindow(List<CellPattern> cells, long from, long until) {
        return steering.windows.contains(new QuietWindows.Entry(cells, from, until, false));
    }

    /** Ends, for these cells and from this time on, every window that {@link #quiet} has been given so far. */
    public void resume(List<CellPattern> cells, long from) {
        steering.windows.resume(cells, from);
    }

    /** Makes what these cells do in the next 16 slabs their new normal. They do not alert meanwhile. During the warm-up it does nothing. */
    public void relearn(List<CellPattern> cells) {
        if (stream != null && stream.isWarm()) {
            steering.relearn(cells);
        }
    }

    /**
     * Marks an incident. The like of an expected one no longer alerts, and the like of a real one always alerts and is never learned. It
     * returns false if the incident is not among the {@link #MARKABLE_INCIDENTS} latest, or those marked before.
     */
    public boolean mark(long incident, boolean real) {
        return steering.marks.mark(
                incident,
                real ? Signature.Mark.REAL : Signature.Mark.EXPECTED,
                stream != null && stream.isOpen(incident));
    }

    /** Takes the {@link DetectorSettings#RULES} of these settings from the next slab on. All that has been learned stays. */
    public void useRules(Settings other) {
        Settings changed = settings;
        for (Setting<?> rule : DetectorSettings.RULES) {
            changed = changed.with(rule.name(), other.text(rule));
        }
        DetectorSettings.check(changed);
        settings = changed;
        labels = changed.get(DetectorSettings.LABELS);
        if (stream != null) {
            stream.use(AlertRules.of(changed));
        }
    }

    /**
     * Takes over a checkpoint's quiet windows, marks and relearning. For one that does not {@link #fits fit}, call this before its slabs are
     * replayed, so that what was quiet is not learned, and again afterwards, to undo what the replay has counted.
     */
    public void keepCommands(Checkpoint checkpoint) {
        steering = new Steering(SteeringParts.read(checkpoint));
    }

    /** Says whether a store should take a checkpoint after the last slab, to keep its replay short. */
    public boolean checkpointDue() {
        return checkpointDue;
    }

    /** Says whether the last slab to get a verdict also had the model fitted or refitted, which takes far longer. */
    public boolean lastRefitted() {
        return lastRefitted;
    }

    /** Returns the present state. It can be taken after any slab. */
    public Checkpoint checkpoint() {
        Optional<StreamDetector.State> state = Optional.ofNullable(stream).map(StreamDetector::state);
        long[] retained = state.map(StreamDetector.State::retained).orElse(new long[0]);
        SortedMap<String, Checkpoint.Part> parts = SteeringParts.write(steering.state());
        state.ifPresent(
                saved -> parts.putAll(CheckpointMapper.toParts(saved, settings.get(DetectorSettings.TIME_ZONE))));
        return new Checkpoint(Checkpoint.VERSION, nextSeq, SettingsFingerprint.of(settings), retained, parts);
    }

    /**
     * Says whether a checkpoint can be restored under these settings. It cannot if they read or fit its slabs in
     * another way, since all that it has learned is then wrong. In that case, replay its slabs into a new detector.
     */
    public static boolean fits(Settings settings, Checkpoint checkpoint) {
        return SettingsFingerprint.suits(checkpoint.settings(), settings);
    }

    /**
     * Returns the detector that made this checkpoint.
     *
     * @param stored gives the slab for each seq that the checkpoint retains
     * @throws IllegalArgumentException if the checkpoint is damaged, of a later version, or does not fit the settings
     */
    public static Detector restore(Settings settings, Checkpoint checkpoint, LongFunction<Slab> stored) {
        if (checkpoint.version() > Checkpoint.VERSION || !fits(settings, checkpoint)) {
            throw new IllegalArgumentException("the checkpoint is of version " + checkpoint.version()
                    + " with settings \"" + checkpoint.settings() + "\", not of " + Checkpoint.VERSION + " with \""
                    + SettingsFingerprint.of(settings) + "\"");
        }
        Detector detector = new Detector(settings);
        detector.keepCommands(checkpoint);
        if (!SteeringParts.areAll(checkpoint)) {
            detector.restore(CheckpointMapper.fromParts(checkpoint, settings.get(DetectorSettings.TIME_ZONE)), stored);
        }
        detector.nextSeq = checkpoint.nextSeq();
        return detector;
    }

    /**
     * Release 0.2.0 held every declared position, so a stream with very long axes could never finish its warm-up. Such
     * a stream has learned nothing but its slabs, and goes through them again.
     */
    private void restore(StreamDetector.State state, LongFunction<Slab> stored) {
        List<SlabReference> window = state.learner().window();
        if (state.learner().online().isEmpty()
                && state.aligner().axes().named().isEmpty()
                && !window.isEmpty()
                && Numbering.suits(stored.apply(window.get(0).seq()), settings.get(DetectorSettings.MAX_NAMES))) {
            window.forEach(slab -> replay(slab.seq(), stored.apply(slab.seq()), slab.time()));
        } else {
            stream = StreamDetector.restore(state, settings, solvers, seq -> shrink(stored.apply(seq)));
        }
    }

    /** Returns the present run of refused shapes. Refused slabs are not stored, so a store keeps this on its own. */
    public Optional<Misfits> misfits() {
        return Optional.ofNullable(misfits);
    }

    /** Takes up a run of refused shapes again, after any replay. */
    public void resume(Misfits run) {
        misfits = run;
    }

    /** Returns the usual time between the stream's slabs in milliseconds, or 0 if that is not known yet. */
    public long usualInterval() {
        return stream == null ? 0 : stream.usualInterval();
    }

    public long nextSeq() {
        return nextSeq;
    }

    /** Returns roughly the heap that the detector holds between slabs, in bytes. */
    public long bytes() {
        return 500 + steering.marks.bytes() + (stream == null ? 0 : stream.bytes());
    }

    private Judgement accept(long seq, Slab slab, long receivedAt, Legend legend) {
        boolean reshaped = stream != null && !stream.axes().accepts(slab);
        StreamDetector next =
                stream == null || reshaped ? StreamDetector.startingWith(slab, settings, solvers) : stream;
        Step step = next.step(seq, slab.time().orElse(receivedAt), slab, legend, steering);
        stream = next;
        lastRefitted = step.update().refitted();
        misfits = null;
        nextSeq = seq + 1;
        checkpointDue = reshaped || nextSeq % SLABS_PER_CHECKPOINT == 0;
        return reshaped ? step.afterReshaping() : step.judgement();
    }

    private Slab shrink(Slab slab) {
        // The window would otherwise hold a copy of the legend for each slab.
        Slab plain = slab.legend().equals(Legend.NONE) ? slab : slab.withLegend(Legend.NONE);
        return framing.shrink(plain);
    }

    private void refuseUnlessLasting(Axes axes, Slab slab) {
        String layout = Axes.layout(slab);
        int refused = misfits != null && misfits.layout().equals(layout) ? misfits.count() : 0;
        int patience = settings.get(DetectorSettings.RESHAPE_AFTER);
        if (refused < patience) {
            misfits = new Misfits(layout, refused + 1);
            throw new RefusedSlabException(
                    RefusedSlabException.Kind.WRONG_SHAPE,
                    "slab is " + layout + " but the stream is " + axes.layout() + " (refusal " + (refused + 1) + " of "
                            + patience + " in a row, after which the stream starts again in the new shape)");
        }
    }
}
