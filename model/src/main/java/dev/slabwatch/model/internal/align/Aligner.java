package dev.slabwatch.model.internal.align;

import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.kind.StreamKind;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.ModelConfig;
import dev.slabwatch.model.internal.stream.Observation;

/** The align step. It matches a slab's names to the stream's axes, checks its size, and tells whether it is late. */
public final class Aligner {
    private final StreamKind kind;
    private final ModelConfig config;
    private final Axes axes;
    private final Clock clock;

    /** What is saved of the aligner. */
    public record State(Axes.State axes, Clock.State clock) {}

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
        if (slab.names().stream().anyMatch(names -> names.size() > config.maxNames())) {
            throw RefusedSlabException.overLimit(
                    "slab is " + slab.shape() + " by name, but max-names is " + config.maxNames() + " an axis");
        }
        WindowSize size = WindowSize.of(kind, config, slab, axes.shapeWith(slab, config.maxNames()));
        Observation observation = observation(seq, time, slab, axes.admit(slab, seq, config.maxNames()));
        return new Aligned(observation, clock.advance(time), size.slabs());
    }

    /** Returns the observation of a slab that was aligned earlier, for a restore. */
    public Observation realign(long seq, long time, Slab slab) {
        return observation(seq, time, slab, axes.find(slab, seq));
    }

    public Axes axes() {
        return axes;
    }

    public State state() {
        return new State(axes.state(), clock.state());
    }

    public static Aligner restore(State state, StreamKind kind, ModelConfig config) {
        return new Aligner(kind, config, Axes.restore(state.axes()), Clock.restore(state.clock()));
    }

    private Observation observation(long seq, long time, Slab slab, int[][] slots) {
        return Observation.of(seq, time, axes.share(slab, slots), slots, config.missingValue());
    }
}
