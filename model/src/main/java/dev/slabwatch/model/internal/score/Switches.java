package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.predict.Errors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Notices the cells that keep switching between levels, like a pump that is on or off. A <em>switch</em> is a step from
 * one slab to the next that is far beyond the cell's usual steps, and that is not taken back at once. Neither
 * prediction can foresee one, so such a cell's errors are measured against the size of its switches. Its
 * {@link ValueRange} still tells a level that it never had.
 *
 * <p>A switch that comes at the same time of day as the last one does not count. It is the cell's {@link Routine}, and
 * should alert at any other time.
 *
 * @param last each cell's last value, or NaN
 * @param noise the running mean size of its steps, without the switches
 * @param pending a large step that has not lasted yet, or 0
 * @param waiting the number of slabs for which that step must still last
 * @param counts the number of its switches, in which old ones fade
 * @param sizes the size of its larger switches
 * @param times for each cell the local time of its last switch up, and then for each that of its last switch down
 * @param slabs one figure: the number of slabs, which fades like the counts
 */
@SuppressWarnings("ArrayRecordComponent")
public record Switches(
        float[] last,
        float[] noise,
        float[] pending,
        float[] waiting,
        float[] counts,
        float[] sizes,
        double[] times,
        double[] slabs) {
    private static final double DAY = 86_400_000;

    static Switches none(int cells) {
        float[] last = new float[cells];
        double[] times = new double[2 * cells];
        Arrays.fill(last, Float.NaN);
        Arrays.fill(times, Double.NaN);
        return new Switches(
                last,
                new float[cells],
                new float[cells],
                new float[cells],
                new float[cells],
                new float[cells],
                times,
                new double[1]);
    }

    /** Says whether cell k switches often. */
    boolean isHabitual(int k) {
        return counts[k] >= ScoreTuning.LEAST_SWITCHES && counts[k] * ScoreTuning.SLABS_PER_SWITCH >= slabs[0];
    }

    /** Returns the errors with a higher floor for each cell that switches often. */
    List<Errors> withFloors(List<Errors> views) {
        if (!isHabitual(Rows.furthest(counts))) {
            return views;
        }
        float[] floors = views.get(0).floors().clone();
        for (int k = 0; k < floors.length; k++) {
            floors[k] = isHabitual(k) ? Math.max(floors[k], ScoreTuning.SWITCHING_FLOOR * sizes[k]) : floors[k];
        }
        return views.stream().map(view -> view.withFloors(floors)).toList();
    }

    /** Takes in a slab's values, which must be relative to a fixed anchor, and the floors on its cells' noise. */
    void learn(long localTime, float[] values, float[] floors) {
        slabs[0] += 1 - slabs[0] / ScoreTuning.SWITCH_MEMORY_SLABS;
        Rows.add(counts, -1 / ScoreTuning.SWITCH_MEMORY_SLABS, counts);
        float rate = (float) (1 / Math.min(slabs[0], ScoreTuning.STEP_MEMORY_SLABS));
        for (int k = 0; k < values.length; k++) {
            float step = values[k] - last[k];
            float size = Math.abs(step);
            float limit = ScoreTuning.SWITCH_STEPS * (noise[k] > floors[k] ? noise[k] : floors[k]);
            last[k] = values[k];
            if (size <= limit) {
                noise[k] += rate * (size - noise[k]);
                pending[k] += waiting[k] > 0 ? step : 0;
            } else if (size > limit) {
                begin(k, step);
            }
            if (waiting[k] > 0 && --waiting[k] == 0) {
                if (Math.abs(pending[k]) > limit) {
                    count(k, localTime);
                }
                pending[k] = 0;
            }
        }
    }

    Switches mapped(CellMapping mapping) {
        int cells = last.length;
        double[] bothWays = DoubleStream.concat(
                        DoubleStream.of(mapping.over(Arrays.copyOf(times, cells))),
                        DoubleStream.of(mapping.over(Arrays.copyOfRange(times, cells, 2 * cells))))
                .toArray();
        return new Switches(
                mapping.over(last, Float.NaN),
                mapping.over(noise),
                mapping.over(pending),
                mapping.over(waiting),
                mapping.over(counts),
                mapping.over(sizes),
                bothWays,
                slabs);
    }

    long bytes() {
        return 150 + 40L * last.length;
    }

    /**
     * A large step joins one that is pending. If it goes the other way, such steps count as noise for a while, and if
     * it takes most of the first back, the two were no switch.
     */
    private void begin(int k, float step) {
        if (step * pending[k] < 0) {
            noise[k] =
                    Math.max(noise[k], 2 * Math.min(Math.abs(step), Math.abs(pending[k])) / ScoreTuning.SWITCH_STEPS);
        }
        float sum = pending[k] + step;
        boolean undone = Math.abs(sum) < Math.abs(pending[k]) / 2;
        pending[k] = undone ? 0 : sum;
        waiting[k] = undone ? 0 : ScoreTuning.SWITCH_SLABS;
    }

    private void count(int k, long localTime) {
        int side = pending[k] > 0 ? k : last.length + k;
        double gap = (double) localTime - times[side];
        boolean daily = gap > DAY / 2 && Math.abs(Math.IEEEremainder(gap, DAY)) <= DAY / ScoreTuning.ROUTINE_BINS;
        float size = Math.abs(pending[k]);
        boolean first = counts[k] < ScoreTuning.FORGOTTEN_SWITCHES;
        if (!daily && (first || size > sizes[k] / ScoreTuning.SWITCH_SIZE_FACTOR)) {
            // One absurd switch must not blind its cell, so the size at most doubles.
            float followed = size > sizes[k]
                    ? Math.min(size, 2 * sizes[k])
                    : sizes[k] + ScoreTuning.SWITCH_SHRINKAGE * (size - sizes[k]);
            sizes[k] = first ? size : followed;
            counts[k]++;
        }
        times[side] = (double) localTime;
    }
}
