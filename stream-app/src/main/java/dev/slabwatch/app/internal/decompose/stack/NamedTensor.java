package dev.slabwatch.app.internal.decompose.stack;

import dev.slabwatch.app.internal.input.files.SlabFile;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A whole file as one tensor, with what its positions stand for.
 *
 * @param tensor the transformed values. Frames are time × pixel × channel
 * @param slabShape a slab as the user knows it. It numbers cells as the tensor's grid does
 * @param names each slab axis's names, or no lists
 * @param stamps one a slab
 * @param skipped the number of bad rows and slabs that were left out
 */
public record NamedTensor(
        Tensor tensor,
        Shape slabShape,
        boolean frames,
        List<List<String>> names,
        List<Stamp> stamps,
        Transform transform,
        long skipped) {

    /** A slab's own time and identifier. */
    public record Stamp(OptionalLong time, Optional<String> id) {}

    /**
     * Reads the rest of the file, or throws a {@code Failure} that says why it makes no tensor.
     *
     * @param settings detector settings, of which {@code missing-value}, {@code frame-width} and {@code method} count
     * @param notes hears of what is skipped
     */
    public static NamedTensor read(SlabFile file, Settings settings, Transform transform, Notes notes) {
        return new Stacker(settings, transform, notes, Heap.ofProcess()).read(file::next);
    }

    /** Returns the name of a position on a slab's axis, or else its number. */
    public String name(int axis, int position) {
        return names.isEmpty() ? Integer.toString(position) : names.get(axis).get(position);
    }
}
