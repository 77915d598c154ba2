package dev.slabwatch.model;

import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.internal.cells.Training;
import dev.slabwatch.model.internal.judging.Rules;
import dev.slabwatch.model.internal.judging.Watch;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Plan;
import dev.slabwatch.model.internal.stream.Thumbnails;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Watches one stream of slabs, and gives a verdict on each. It is not thread-safe.
 *
 * <p>Verdicts depend only on the slabs and the settings. So a detector can be rebuilt from a {@link #checkpoint}, the
 * slabs that this names, and a {@link #replay} of the slabs since, and it then carries on as if it had never stopped.
 */
public final class Detector {
    /** A checkpoint costs as much as some tens of slabs; more than this many would make a restore slow. */
    private static final int SLABS_PER_CHECKPOINT = 128;

    private final Settings settings;
    private final Function<Settings, Solver> solvers;
    private final int frameWidth;
    private @Nullable Watch watch;
    private @Nullable Misfits misfits;
    private long nextSeq;
    private boolean checkpointDue;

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
        this.frameWidth = settings.get(DetectorSettings.FRAME_WIDTH).orElse(Integer.MAX_VALUE);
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
        Slab slab = Thumbnails.shrink(
                sent, settings.get(DetectorSettings.FRAME_WIDTH).orElse(Integer.MAX_VALUE));
        try {
            return Plan.of(settings, Plan.isFrame(slab)).peakBytes(slab, slab.shape());
        } catch (RefusedSlabException e) {
            return 0;
        }
    }

    /** As {@link #judge(Slab, long)}; a slab without a time gets its seq as seconds since 1970. */
    public Verdict judge(Slab slab) {
        return judge(slab, 1000 * nextSeq);
    }

    /**
     * Judges the stream's next slab, and then learns it if it was ordinary.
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
        checkpointDue = false;
        Slab slab = shrink(sent);
        if (watch != null && !watch.axes().accepts(slab)) {
            refuseUnlessLasting(watch.axes(), slab);
        }
        return accept(nextSeq, slab, receivedAt, onAlert);
    }

    /**
     * Runs a stored slab through the detector again, under the seq it had. Seqs must rise, and may have gaps. A slab
     * that today's settings refuse is skipped.
     */
    public void replay(long seq, Slab slab, long receivedAt) {
        try {
            accept(seq, shrink(slab), receivedAt, comparison -> {});
        } catch (RefusedSlabException e) {
            nextSeq = seq + 1;
        }
    }

    /** Says whether a store should take a checkpoint after the last slab, to keep its replay short. */
    public boolean checkpointDue() {
        return checkpointDue;
    }

    /** Says whether the last slab to get a verdict also had the model fitted or refitted, which takes far longer. */
    public boolean lastRefitted() {
        return watch != null && watch.lastRefitted();
    }

    /** Returns the present state. It can be taken after any slab. */
    public Checkpoint checkpoint() {
        StateWriter state = new StateWriter();
        long[] retained = new long[0];
        if (watch != null) {
            watch.save(state);
            retained = watch.entries().mapToLong(Entry::seq).sorted().toArray();
        }
        return new Checkpoint(Checkpoint.VERSION, nextSeq, fingerprint(settings), retained, state.parts());
    }

    /**
     * Says whether a checkpoint was made under the same model settings. If not, replay its slabs into a new detector.
     */
    public static boolean fits(Settings settings, Checkpoint checkpoint) {
        return checkpoint.settings().equals(fingerprint(settings));
    }

    /**
     * Returns the detector that made this checkpoint.
     *
     * @param stored gives the slab for each seq that the checkpoint retains
     * @throws IllegalArgumentException if the checkpoint is damaged, of another version, or does not fit the settings
     */
    public static Detector restore(Settings settings, Checkpoint checkpoint, LongFunction<Slab> stored) {
        if (checkpoint.version() != Checkpoint.VERSION || !fits(settings, checkpoint)) {
            throw new IllegalArgumentException(
                    "the checkpoint is of version " + checkpoint.version() + " with settings \"" + checkpoint.settings()
                            + "\", not of " + Checkpoint.VERSION + " with \"" + fingerprint(settings) + "\"");
        }
        Detector detector = new Detector(settings);
        detector.nextSeq = checkpoint.nextSeq();
        if (!checkpoint.parts().isEmpty()) {
            StateReader state = new StateReader(checkpoint);
            detector.watch = Watch.load(
                    state,
                    detector.training(Watch.wasOfFrames(state)),
                    Rules.of(settings),
                    seq -> detector.shrink(stored.apply(seq)));
        }
        return detector;
    }

    /** Returns the present run of refused shapes. Refused slabs are not stored, so a store keeps this on its own. */
    public Optional<Misfits> misfits() {
        return Optional.ofNullable(misfits);
    }

    /** Takes up a run of refused shapes again, after any replay. */
    public void resume(Misfits run) {
        misfits = run;
    }

    public long nextSeq() {
        return nextSeq;
    }

    /** Returns roughly the heap that the detector holds between slabs, in bytes. */
    public long bytes() {
        return 500 + (watch == null ? 0 : watch.bytes());
    }

    private Verdict accept(long seq, Slab slab, long receivedAt, Consumer<Supplier<Comparison>> onAlert) {
        boolean reshaped = watch != null && !watch.axes().accepts(slab);
        Watch next = watch == null || reshaped
                ? new Watch(Axes.of(slab), training(Plan.isFrame(slab)), Rules.of(settings))
                : watch;
        Verdict verdict = next.judge(
                seq,
                slab.time().orElse(receivedAt),
                slab,
                reshaped ? Set.of(Verdict.Note.RESHAPED) : Set.of(),
                onAlert);
        watch = next;
        misfits = null;
        nextSeq = seq + 1;
        checkpointDue = reshaped || nextSeq % SLABS_PER_CHECKPOINT == 0;
        return verdict;
    }

    private Slab shrink(Slab slab) {
        return Thumbnails.shrink(slab, frameWidth);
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

    private Training training(boolean frames) {
        Solver irals = solvers.apply(settings.with(SolverSettings.METHOD.name(), "irals"));
        Solver chosen = solvers.apply(settings.with(
                SolverSettings.METHOD.name(),
                SolverSettings.method(settings, frames).name()));
        return new Training(Plan.of(settings, frames), chosen, irals);
    }

    /** Only settings that differ from their defaults count, so that a setting added later changes nothing. */
    private static String fingerprint(Settings settings) {
        return DetectorSettings.MODEL.stream()
                .filter(settings::isChanged)
                .map(setting -> setting.name() + "=" + settings.text(setting))
                .sorted()
                .collect(Collectors.joining("\n"));
    }
}
