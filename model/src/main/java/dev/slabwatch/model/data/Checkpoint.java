package dev.slabwatch.model.data;

import java.util.List;
import java.util.SortedMap;

/**
 * A detector's state apart from its slabs. A store keeps the parts as they are and need not understand them.
 *
 * @param version the layout of the parts
 * @param nextSeq the seq of the first slab that this state has not seen
 * @param settings the settings that shaped the model, as text
 * @param retained the rising seqs of the earlier slabs that restoring needs; a store may drop the other earlier ones
 */
@SuppressWarnings("ArrayRecordComponent")
public record Checkpoint(int version, long nextSeq, String settings, long[] retained, SortedMap<String, Part> parts) {
    /** The version that this release writes. It also reads every earlier one. */
    public static final int VERSION = 3;

    /** One named array of the state. */
    public sealed interface Part {}

    /** Whole numbers. */
    public record Longs(long[] values) implements Part {}

    /** Double-precision numbers, kept bit for bit. */
    public record Doubles(double[] values) implements Part {}

    /** Single-precision numbers, kept bit for bit. */
    public record Floats(float[] values) implements Part {}

    /** Names. */
    public record Texts(List<String> values) implements Part {}
}
