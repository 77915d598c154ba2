package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.memory.BlockMaxima;
import dev.slabwatch.model.internal.memory.Envelope;

/**
 * Turns what format 2 knew of runs into an envelope. It kept only each series' longest ordinary run, so that becomes
 * the maximum of every block. A gap that comes less often than once in a window is then still no fault.
 *
 * @param blocks the number of blocks that the envelope gets
 * @param length the number of slabs in each
 */
record Format2Runs(int blocks, int length) {
    /** Format 2 took a series' present run as normal, however long, while its count of breaks was below this. */
    private static final float LEAST_BREAKS = 24;

    /** An envelope shows a run that keeps growing only once this many blocks have seen it. */
    private static final int LAG_BLOCKS = 3;

    /** Returns the envelope of the runs in the parts of this name. */
    Envelope.State envelope(PartReader in, String name, int series) {
        return new Envelope.State(maxima(in, name + ".repeats", series), maxima(in, name + ".missing", series));
    }

    private BlockMaxima.State maxima(PartReader in, String name, int series) {
        float[] longest = in.floats(name + ".usual", series);
        float[] current = in.floats(name + ".current", series);
        float[] breaks = in.floats(name + ".breaks", series);
        for (int k = 0; k < series; k++) {
            if (breaks[k] < LEAST_BREAKS && current[k] > longest[k]) {
                longest[k] = current[k] + LAG_BLOCKS * length;
            }
        }
        short[] closed = new short[blocks * series];
        for (int at = 0; at < closed.length; at++) {
            closed[at] = (short) (Float.floatToIntBits(longest[at % series]) >> Short.SIZE);
        }
        return new BlockMaxima.State(new SavedArray<>(closed), new SavedArray<>(longest), length, 0);
    }
}
