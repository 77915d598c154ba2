package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.memory.MemoryTuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The long memory of a large graph. Its edges come and go, so it remembers nodes instead: the two largest volumes that
 * each row, column and layer has had. A position's <em>volume</em> is the sum of its edges in one slab.
 */
public final class VolumeHabit {
    private final List<Axis> axes;

    /**
     * What is remembered along one axis.
     *
     * @param largest each position's largest volume
     * @param second each position's second largest volume, which one incident alone cannot raise
     * @param typical the running mean volume of the positions that have edges
     * @param slabs the number of slabs that the mean rests on
     */
    public record Axis(SavedArray<float[]> largest, SavedArray<float[]> second, double typical, long slabs) {
        static Axis of(float[] largest, float[] second, double typical, long slabs) {
            return new Axis(new SavedArray<>(largest), new SavedArray<>(second), typical, slabs);
        }
    }

    /** The position on an axis whose volume is highest beside the volume that is usual for it. */
    public record Peak(int axis, int position, double volume, double usual) {
        double ratio() {
            return volume / usual;
        }
    }

    VolumeHabit(List<Axis> axes) {
        this.axes = new ArrayList<>(axes);
    }

    /**
     * Returns the peak of each axis, given the volumes by axis and position.
     */
    List<Peak> peaks(float[][] volumes) {
        Peak[] peaks = new Peak[volumes.length];
        Arrays.setAll(peaks, axis -> peak(axis, volumes[axis]));
        return List.of(peaks);
    }

    /**
     * Forgets these positions of each axis. A new name may have taken the place of an old one there. Its first slab is still scored against the old one's volume.
     */
    void forget(int[][] positions) {
        for (int axis = 0; axis < Math.min(axes.size(), positions.length); axis++) {
            Axis known = axes.get(axis);
            IntStream.of(positions[axis])
                    .filter(i -> i < known.largest().array().length)
                    .forEach(i -> {
                        known.largest().array()[i] = 0;
                        known.second().array()[i] = 0;
                    });
        }
    }

    void learn(float[][] volumes) {
        for (int axis = 0; axis < volumes.length; axis++) {
            if (axis == axes.size()) {
                axes.add(Axis.of(new float[0], new float[0], 0, 0));
            }
            axes.set(axis, learned(axes.get(axis), volumes[axis]));
        }
    }

    long bytes() {
        return axes.stream()
                .mapToLong(axis -> 2L * Float.BYTES * axis.largest().array().length)
                .sum();
    }

    List<Axis> state() {
        return List.copyOf(axes);
    }

    private Peak peak(int axis, float[] volumes) {
        Peak peak = new Peak(axis, 0, 0, 1);
        if (axis >= axes.size() || axes.get(axis).typical() == 0) {
            return peak;
        }
        float[] second = axes.get(axis).second().array();
        double allowance = ScoreTuning.VOLUME_ALLOWANCE * axes.get(axis).typical();
        for (int i = 0; i < volumes.length; i++) {
            double usual = (i < second.length ? second[i] : 0) + allowance;
            if (volumes[i] / usual > peak.ratio()) {
                peak = new Peak(axis, i, volumes[i], usual);
            }
        }
        return peak;
    }

    private static Axis learned(Axis axis, float[] volumes) {
        float[] largest = Arrays.copyOf(axis.largest().array(), volumes.length);
        float[] second = Arrays.copyOf(axis.second().array(), volumes.length);
        float kept = 1 - 1f / MemoryTuning.LONG_MEMORY_SLABS;
        double sum = 0;
        int active = 0;
        for (int i = 0; i < volumes.length; i++) {
            second[i] = Math.max(kept * second[i], Math.min(kept * largest[i], volumes[i]));
            largest[i] = Math.max(kept * largest[i], volumes[i]);
            sum += volumes[i];
            active += volumes[i] > 0 ? 1 : 0;
        }
        if (active == 0) {
            return Axis.of(largest, second, axis.typical(), axis.slabs());
        }
        double mean = axis.slabs() == 0
                ? sum / active
                : Math.min(sum / active, ScoreTuning.LARGEST_VOLUME_RATIO * axis.typical());
        double typical =
                axis.typical() + (mean - axis.typical()) / Math.min(axis.slabs() + 1f, MemoryTuning.LONG_MEMORY_SLABS);
        return Axis.of(largest, second, typical, axis.slabs() + 1);
    }
}
