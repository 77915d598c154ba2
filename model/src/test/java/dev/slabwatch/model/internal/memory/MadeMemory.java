package dev.slabwatch.model.internal.memory;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.score.MadeScores;
import java.util.List;
import java.util.Map;

/** Makes parts of a memory with a known past. */
public final class MadeMemory {
    /** The lesson of an ordinary slab. */
    static final Lesson ORDINARY = new Lesson(List.of(), 0);

    /** A length of block at which an envelope is no longer young. */
    static final int BLOCK_SLABS = MemoryTuning.ENVELOPE.longest();

    private MadeMemory() {}

    /** Returns the envelope of one series that has risen and dropped this far in each of a full set of blocks. */
    public static Envelope envelope(float rise, float drop) {
        int blocks = MemoryTuning.ENVELOPE.blocks();
        return envelope(Rows.filled(blocks, rise), Rows.filled(blocks, drop));
    }

    public static Envelope emptyEnvelope() {
        return new Envelope(1);
    }

    /** Returns the envelope of one series with these maxima of long blocks, oldest first. */
    static Envelope envelope(float[] rises, float[] drops) {
        return new Envelope(new Envelope.State(maxima(rises), maxima(drops)));
    }

    /** Returns the range of one cell that has gone from one deviation to another in each of many blocks. */
    public static Range range(float lowest, float highest) {
        return new Range(new Ledger(new Ledger.State(
                1, Map.of(), Map.of("range", envelope(highest, -lowest).state()))));
    }

    /** Returns the lesson of a slab after which one series has been at fault for this many slabs. */
    static Lesson faultIn(int series, long slabs) {
        return new Lesson(List.of(MadeScores.fault(Fault.Scope.CELL, series, slabs)), 0);
    }

    private static BlockMaxima.State maxima(float[] blocks) {
        short[] closed = new short[blocks.length];
        for (int n = 0; n < blocks.length; n++) {
            closed[n] = (short) (Float.floatToIntBits(blocks[n]) >> Short.SIZE);
        }
        return new BlockMaxima.State(
                new SavedArray<>(closed), new SavedArray<>(new float[] {Float.NEGATIVE_INFINITY}), BLOCK_SLABS, 0);
    }
}
