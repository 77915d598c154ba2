package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.algebra.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** The least noise that each cell is credited with, however still it has been. */
final class Floors {
    /** Of one unit, where values are whole numbers. */
    private static final double WHOLE = 0.45;

    /** Of its value, for a cell that never moves: above single-precision rounding. */
    private static final double STILL = 1e-6;

    /** Of its value, for any cell: above double-precision rounding. */
    private static final double ROUNDING = 1e-14;

    private static final double MOSTLY_ZERO = 0.7;
    private static final double LEAST = 1e-15;

    private Floors() {}

    /** Returns each cell's floor as a deviation, from a sample of the window. */
    static float[] of(Baseline baseline, List<Cells> sample) {
        double[] floors = resolution(baseline, baseline.scale().whole() ? WHOLE : 0);
        raiseForQuietCells(floors, baseline, sample);
        return asDeviations(floors, baseline);
    }

    /** Returns the same number of the user's units for every cell, as deviations. */
    static float[] ofUnits(Baseline baseline, double units) {
        return asDeviations(resolution(baseline, units), baseline);
    }

    /** Returns the floor of a cell that never moves, on the transformed scale. */
    static double still(Baseline baseline, int k) {
        return STILL * Math.max(Math.abs(baseline.centre()[k]), 1 / baseline.gain());
    }

    private static double[] resolution(Baseline baseline, double units) {
        double[] floors = new double[baseline.centre().length];
        for (int k = 0; k < floors.length; k++) {
            double centre = baseline.centre()[k];
            floors[k] = Math.max(units * baseline.scale().slope(centre), ROUNDING * Math.abs(centre));
        }
        return floors;
    }

    private static float[] asDeviations(double[] floors, Baseline baseline) {
        float[] deviations = new float[floors.length];
        for (int k = 0; k < floors.length; k++) {
            deviations[k] = (float) Math.max(LEAST, Math.min(1 / LEAST, floors[k] * baseline.gain()));
        }
        return deviations;
    }

    /** A cell that is mostly zero may take the values that such cells do take; one that never moves may be rounded. */
    private static void raiseForQuietCells(double[] floors, Baseline baseline, List<Cells> sample) {
        Scale scale = baseline.scale();
        boolean[] mostlyZero = new boolean[floors.length];
        DoubleStream.Builder events = DoubleStream.builder();
        double[] values = new double[sample.size()];
        for (int k = 0; k < floors.length; k++) {
            int count = 0;
            int zeros = 0;
            int changes = 0;
            double step = Double.POSITIVE_INFINITY;
            for (Cells slab : sample) {
                double value = slab.get(k);
                if (!Double.isNaN(value)) {
                    zeros += value == 0 ? 1 : 0;
                    if (count > 0 && value != values[count - 1]) {
                        changes++;
                        step = Math.min(step, Math.abs(value - values[count - 1]));
                    }
                    values[count++] = value;
                }
            }
            mostlyZero[k] = zeros >= MOSTLY_ZERO * count;
            if (mostlyZero[k] && zeros < count) {
                Arrays.stream(values, 0, count)
                        .filter(value -> value != 0)
                        .map(Math::abs)
                        .forEach(events);
            }
            if (changes >= 3 && changes < count - 1 - count / 10 && !scale.whole()) {
                // A cell that often repeats itself exactly is measured in steps, and one step is no news.
                floors[k] = Math.max(floors[k], WHOLE * step * scale.slope(baseline.centre()[k]));
            } else if (changes < 3 && !scale.whole()) {
                floors[k] = Math.max(floors[k], still(baseline, k));
            }
        }
        double[] seen = events.build().toArray();
        double usual = Quantiles.of(seen, 0.9);
        // The signs' histories can tell how large counts get only if most slabs have several.
        boolean common = scale.isCounts() && seen.length >= 3 * sample.size();
        double floor = Double.isNaN(usual) ? 0 : scale.apply(usual) / (common ? 2.3 : 1.25);
        for (int k = 0; k < floors.length; k++) {
            floors[k] = mostlyZero[k] ? Math.max(floors[k], floor) : floors[k];
        }
    }
}
