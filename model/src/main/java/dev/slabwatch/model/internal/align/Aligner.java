package dev.slabwatch.model.internal.align;

import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.kind.StreamKind;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.ModelConfig;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.SlabReference;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The align step. It matches a slab's names to the stream's axes, checks its size, and tells whether it is late. */
public final class Aligner {
    private final StreamKind kind;
    private final ModelConfig config;
    private final Axes axes;
    private final Clock clock;

    /** The last slab that had values and was not partial, if the kind may need it to find the next one's changes. */
    private @Nullable Observation last;

    /** What is saved of the aligner. */
    public record State(Axes.State axes, Clock.State clock, Optional<SlabReference> last) {}

    /** Makes the aligner of a stream that starts with this slab. */
    public Aligner(StreamKind kind, ModelConfig config, Slab first) {
        this(kind, config, Axes.of(first, config.maxNames()), new Clock());
    }

    private Aligner(StreamKind kind, ModelConfig config, Axes axes, Clock clock) {
        this.kind = kind;
        this.config = config;
        this.axes = axes;
        this.clock = clock;
    }

    /**
     * Aligns the next slab, which the axes must accept.
     *
     * @throws RefusedSlabException if the slab is too large, in which case nothing has changed
     */
    public Aligned align(long seq, long time, Slab sent) {
        for (List<String> names : sent.names()) {
            if (names.size() > config.maxNames()) {
                throw RefusedSlabException.overLimit(
                        "slab is " + sent.shape() + " by name, but max-names is " + config.maxNames() + " an axis");
            }
        }
        Slab slab = axes.held(sent);
        // Where a name's absence means zeros, those are values that the window still holds.
        int patience = slab.impliesZeros() ? config.window().orElse(kind.defaultWindow()) : AlignTuning.LEAST_ABSENCE;
        Axes.Placement placement = axes.place(slab, seq, config.maxNames(), patience);
        WindowSize size;
        try {
            size = size(slab, placement);
        } catch (RefusedSlabException tooLarge) {
            // Memory allows no longer axes, so absent names make way as they do at max-names.
            placement = axes.place(slab, seq, 0, patience);
            size = size(slab, placement);
        }
        axes.admit(slab, placement, seq, config.missingValue());
        Observation observation = observation(seq, time, slab, placement.slots());
        Aligned aligned = new Aligned(observation.after(last), clock.advance(time), size.slabs());
        last = kind.mayHaveCounters() && !aligned.isEmpty() && !slab.isPartial() ? observation : last;
        return aligned;
    }

    /** Returns the observation of a slab that was aligned earlier, without the slab before it, for a restore. */
    public Observation realign(SlabReference reference, LongFunction<Slab> stored) {
        Slab slab = axes.held(stored.apply(reference.seq()));
        return observation(reference.seq(), reference.time(), slab, axes.find(slab, reference.seq()));
    }

    public Axes axes() {
        return axes;
    }

    public State state() {
        return new State(axes.state(), clock.state(), Optional.ofNullable(last).map(SlabReference::to));
    }

    /** Returns the aligner that had this state, given a function from a seq to its stored slab. */
    public static Aligner restore(State state, StreamKind kind, ModelConfig config, LongFunction<Slab> stored) {
        Aligner aligner = new Aligner(kind, config, Axes.restore(state.axes()), Clock.restore(state.clock()));
        aligner.last = state.last().map(slab -> aligner.realign(slab, stored)).orElse(null);
        return aligner;
    }

    private WindowSize size(Slab slab, Axes.Placement placement) {
        return WindowSize.of(kind, config, slab, axes.isNumbered() ? axes.outerShape() : placement.shape());
    }

    private Observation observation(long seq, long time, Slab slab, int[][] slots) {
        return Observation.of(seq, time, config.zone(), axes.share(slab, slots), slots, config.missingValue());
    }
}
