package dev.slabwatch.model.internal.align;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.kind.StreamKind;
import dev.slabwatch.model.internal.stream.ModelConfig;
import java.util.OptionalInt;

/**
 * How long a stream's window can be within {@code stream-memory}.
 *
 * @param peakBytes roughly the heap that the full window takes during a refit
 */
public record WindowSize(int slabs, long peakBytes) {
    /** The bytes per cell of the model's own arrays and of one slab's working copies, without the basis. */
    private static final int MODEL_BYTES_PER_CELL = 96;

    /** During a refit there are three copies of the basis: the old one, the solver's and the new one. */
    private static final int BYTES_PER_BASIS_ENTRY = 3 * Float.BYTES;

    private static final int BYTES_PER_OBSERVATION = 200;

    /**
     * Returns the size of a window of slabs like this one, in a stream of this shape.
     *
     * @throws RefusedSlabException if not even the shortest window fits
     */
    public static WindowSize of(StreamKind first, ModelConfig config, Slab slab, Shape shape) {
        StreamKind kind = first.grownTo(shape, slab.cells() instanceof Cells.Sparse);
        long cells = kind.modelledCells(slab, shape);
        long rank = Math.max(1, Math.min(cells, config.rank().orElse(kind.defaultRank(cells))));
        // A refit copies the slabs that it uses to floats. Listed or named cells are first rearranged as doubles.
        OptionalInt fitted = kind.treatment().mostFittedSlabs(Cycle.of(config.period()));
        boolean rearranged =
                slab.cells() instanceof Cells.Sparse || !slab.names().isEmpty();
        double copyBytes = fitted.isPresent() ? 0 : Float.BYTES + (rearranged ? Double.BYTES : 0);
        double fixed = (double) cells
                * (MODEL_BYTES_PER_CELL + BYTES_PER_BASIS_ENTRY * rank + (long) Float.BYTES * fitted.orElse(0));
        double perSlab = slab.cells().bytes() + copyBytes * cells + BYTES_PER_OBSERVATION;

        int least =
                config.window().orElse(Math.max(KindTuning.LEAST_VALUES, KindTuning.LEAST_CYCLES * config.period()));
        double needed = fixed + least * perSlab;
        if (needed > config.memory()) {
            throw RefusedSlabException.overLimit("a window of " + least + " slabs of " + shape + " needs "
                    + (long) Math.ceil(needed / (1 << 20)) + " MB, but stream-memory is " + (config.memory() >> 20)
                    + "; raise it, or lower window, or " + kind.howToShrink());
        }
        double memory = kind.remembersCells(cells, config) ? (double) cells * KindTuning.MEMORY_BYTES_PER_CELL : 0;
        int slabs = (int) Math.max(least, Math.min(wanted(kind, config), (config.memory() - fixed - memory) / perSlab));
        return new WindowSize(slabs, (long) (fixed + memory + slabs * perSlab));
    }

    private static int wanted(StreamKind kind, ModelConfig config) {
        int forCycle = AlignTuning.CYCLES_PER_WINDOW * config.period();
        return config.window()
                .orElse(Math.max(
                        Math.max(kind.defaultWindow(), forCycle),
                        config.warmUp().orElse(0)));
    }
}
