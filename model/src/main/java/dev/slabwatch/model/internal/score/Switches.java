package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.predict.Errors;
import dev.slabwatch.model.internal.predict.Residuals;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Notices the cells that keep switching between levels, like a pump that is on or off. A <em>switch</em> is a step from
 * one slab to the next that is far beyond the cell's usual steps, and that is not taken back at once. Neither
 * prediction can foresee one, so such a cell's errors are measured against the size of its switches. A level far beyond
 * those that it has switched to is a {@link Symptom}.
 *
 * <p>A switch that comes at the same time of day as the last one does not count. It is the cell's {@link Routine}, and
 * should alert at any other time.
 *
 * @param last each cell's last value as measured from its anchor, or NaN
 * @param noise the running mean size of its steps, without the switches
 * @param pending a large step that has not lasted yet, or 0
 * @param waiting the number of slabs for which that step must still last
 * @param counts the number of its switches less its bursts, in which old ones fade
 * @param sizes the size of its larger switches
 * @param times for each cell the local time of its last switch up, and then for each that of its last switch down
 * @param slabs one figure: the number of slabs, which fades like the counts
 */
@SuppressWarnings("ArrayRecordComponent")
public record Switches(
        Anchors anchors,
        Extremes highs,
        Extremes lows,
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
                Anchors.unknown(cells),
                Extremes.none(cells),
                Extremes.none(cells),
                last,
                new float[cells],
                new float[cells],
                new float[cells],
                new float[cells],
                new float[cells],
                times,
                new double[1]);
    }

    /** Says whether any cell switches often. */
    boolean areHabitual() {
        return habitual().length > 0;
    }

    /** Returns the errors with a higher floor for each cell that switches often. */
    List<Errors> withFloors(List<Errors> views) {
        int[] switching = habitual();
        if (switching.length == 0) {
            return views;
        }
        float[] floors = views.get(Errors.FULL).floors().clone();
        for (int k : switching) {
            floors[k] = Math.max(floors[k], RoutineTuning.SWITCHING_FLOOR * sizes[k]);
        }
        return views.stream().map(view -> view.withFloors(floors)).toList();
    }

    /**
     * Returns the symptoms of the switching cells that are beyond their levels. A cell with fixed levels is never much
     * further from its forecast than one switch, so one that has been further twice has no such symptom. Nothing is
     * learned.
     */
    List<Symptom> check(Residuals residuals, ErrorMemory forecast) {
        int[] switching = habitual();
        if (switching.length == 0) {
            return List.of();
        }
        float[] values = anchors.measure(residuals.deviations());
        return IntStream.of(switching)
                .filter(k -> counts[k] > RoutineTuning.SWITCHES_FOR_LEVELS && overshoot(k, values[k]) > 1)
                .filter(k -> !(forecast.farthest()[k] > RoutineTuning.FARTHEST_SWITCHES * sizes[k]))
                .mapToObj(k -> new Symptom(
                        Optional.empty(),
                        k,
                        Math.sqrt(overshoot(k, values[k])),
                        residuals.ownPastErrors().expected().applyAsDouble(k)))
                .toList();
    }

    /** Accepts cell k's last value as normal. If that is beyond its levels, they are learned anew. */
    void accept(int k) {
        if (overshoot(k, last[k]) > RoutineTuning.NEW_LEVEL_MARGINS) {
            highs.forget(k);
            lows.forget(k);
        }
    }

    void learn(long localTime, Residuals residuals) {
        float[] values = anchors.measure(residuals.deviations());
        float[] floors = residuals.ownPastErrors().floors();
        slabs[0] += 1 - slabs[0] / RoutineTuning.SWITCH_MEMORY_SLABS;
        Rows.add(counts, -1 / RoutineTuning.SWITCH_MEMORY_SLABS, counts);
        float rate = (float) (1 / Math.min(slabs[0], RoutineTuning.STEP_MEMORY_SLABS));
        float[] steps = Rows.sum(1, values, -1, last);
        System.arraycopy(values, 0, last, 0, last.length);
        float[] usual = noise.clone();
        Rows.extend(usual, floors);
        float[] changes = new float[steps.length];
        for (int k = 0; k < changes.length; k++) {
            changes[k] = Math.abs(steps[k]);
        }
        for (int k : Rows.beyond(steps, usual, RoutineTuning.SWITCH_STEPS)) {
            begin(k, steps[k]);
            steps[k] = 0;
            changes[k] = Float.NaN;
        }
        Rows.add(changes, -1, noise);
        Rows.zeroMissing(changes);
        Rows.add(noise, rate, changes);
        for (int k : Rows.beyond(waiting, 0)) {
            await(k, steps[k], RoutineTuning.SWITCH_STEPS * usual[k], localTime);
        }
    }

    /**
     * Counts cell k's pending step as a switch if it has now lasted, and the small steps since have not worn it down.
     */
    private void await(int k, float step, float limit, long localTime) {
        pending[k] += Float.isNaN(step) ? 0 : step;
        if (--waiting[k] == 0) {
            if (Math.abs(pending[k]) > limit && !Float.isNaN(step)) {
                count(k, localTime);
            } else {
                // What is left of the step says nothing of its first size, so it counts as a burst of full size.
                countBurst(k, sizes[k]);
            }
            pending[k] = 0;
        }
    }

    Switches mapped(CellMapping mapping) {
        int cells = last.length;
        double[] bothWays = DoubleStream.concat(
                        DoubleStream.of(mapping.over(Arrays.copyOf(times, cells))),
                        DoubleStream.of(mapping.over(Arrays.copyOfRange(times, cells, 2 * cells))))
                .toArray();
        return new Switches(
                anchors.mapped(mapping),
                highs.mapped(mapping),
                lows.mapped(mapping),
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
        // Each cell has eleven floats and three doubles.
        return 300 + (11L * Float.BYTES + 3 * Double.BYTES) * last.length;
    }

    /** Returns the cells that switch often. */
    private int[] habitual() {
        return Rows.beyond(
                counts, (float) Math.max(RoutineTuning.LEAST_SWITCHES, slabs[0] / RoutineTuning.SLABS_PER_SWITCH));
    }

    /** Returns how far a value is beyond cell k's levels, as a multiple of the margin that it has there. */
    private float overshoot(int k, float value) {
        return Math.max(highs.excess(k, value), lows.excess(k, -value))
                / (RoutineTuning.SWITCH_MARGIN * sizes[k] + RoutineTuning.SWITCH_MARGIN_STEPS * noise[k]);
    }

    /**
     * A large step joins one that is pending. If it goes the other way, such steps count as noise for a while, and if
     * it takes most of the first back, the two were no switch.
     */
    private void begin(int k, float step) {
        if (step * pending[k] < 0) {
            noise[k] =
                    Math.max(noise[k], 2 * Math.min(Math.abs(step), Math.abs(pending[k])) / RoutineTuning.SWITCH_STEPS);
        }
        float sum = pending[k] + step;
        boolean undone = Math.abs(sum) < Math.abs(pending[k]) / 2;
        if (undone) {
            countBurst(k, step);
        }
        pending[k] = undone ? 0 : sum;
        waiting[k] = undone ? 0 : RoutineTuning.SWITCH_SLABS;
    }

    /** A large step that does not last counts against the switches, since a cell that bursts has no fixed levels. */
    private void countBurst(int k, float step) {
        counts[k] = Math.abs(step) > sizes[k] / RoutineTuning.SWITCH_SIZE_FACTOR
                ? Math.max(0, counts[k] - RoutineTuning.SWITCHES_PER_BURST)
                : counts[k];
    }

    private void count(int k, long localTime) {
        int side = pending[k] > 0 ? k : last.length + k;
        double gap = (double) localTime - times[side];
        boolean daily = gap > DAY / 2 && Math.abs(Math.IEEEremainder(gap, DAY)) <= DAY / RoutineTuning.ROUTINE_BINS;
        float size = Math.abs(pending[k]);
        boolean first = counts[k] < RoutineTuning.FORGOTTEN_SWITCHES;
        if (!daily && (first || size > sizes[k] / RoutineTuning.SWITCH_SIZE_FACTOR)) {
            // One absurd switch must not blind its cell, so the size at most doubles.
            float followed = size > sizes[k]
                    ? Math.min(size, 2 * sizes[k])
                    : sizes[k] + RoutineTuning.SWITCH_SHRINKAGE * (size - sizes[k]);
            sizes[k] = first ? size : followed;
            if (first) {
                highs.forget(k);
                lows.forget(k);
            }
            (pending[k] > 0 ? highs : lows)
                    .learn(k, Math.signum(pending[k]) * last[k], RoutineTuning.EXTREME_FADE * sizes[k]);
            counts[k]++;
        }
        times[side] = (double) localTime;
    }
}
