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
        this(kind, config, Axes.of(first), new Clock());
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
    public Aligned align(long seq, long time, Slab slab) {
        for (List<String> names : slab.names()) {
            if (names.size() > config.maxNames()) {
                throw RefusedSlabException.overLimit(
                        "slab is " + slab.shape() + " by name, but max-names is " + config.maxNames() + " an axis");
            }
        }
        WindowSize size = WindowSize.of(kind, config, slab, axes.shapeWith(slab, config.maxNames()));
        Observation observation =
                observation(seq, time, slab, axes.admit(slab, seq, config.maxNames(), config.missingValue()));
        Aligned aligned = new Aligned(observation.after(last), clock.advance(time), size.slabs());
        last = kind.mayHaveTrends() && !aligned.isEmpty() && !slab.isPartial() ? observation : last;
        return aligned;
    }

    /** Returns the observation of a slab that was aligned earlier, without the slab before it, for a restore. */
    public Observation realign(SlabReference reference, LongFunction<Slab> stored) {
        Slab slab = stored.apply(reference.seq());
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

    private Observation observation(long seq, long time, Slab slab, int[][] slots) {
        return Observation.of(seq, time, config.zone(), axes.share(slab, slots), slots, config.missingValue());
    }
}
