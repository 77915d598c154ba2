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

    /** Of one grey level, for sensor noise and compression. */
    private static final double PIXEL = 2;

    /** Of its value, for a cell that never moves: above single-precision rounding. */
    private static final double STILL = 1e-6;

    /** Of its value, for any cell: above double-precision rounding. */
    private static final double ROUNDING = 1e-14;

    private static final double MOSTLY_ZERO = 0.7;
    private static final double LEAST = 1e-15;

    private Floors() {}

    /** Returns each cell's floor as a deviation, from a sample of the window. */
    static float[] of(Baseline baseline, List<Cells> sample, boolean frames) {
        Scale scale = baseline.scale();
        double[] centre = baseline.centre();
        double[] floors = new double[centre.length];
        for (int k = 0; k < floors.length; k++) {
            double unit = scale.whole() ? (frames ? PIXEL : WHOLE) * scale.slope(centre[k]) : 0;
            floors[k] = Math.max(unit, ROUNDING * Math.abs(centre[k]));
        }
        if (!(frames && scale.whole())) {
            raiseForQuietCells(floors, baseline, sample);
        }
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
            for (Cells slab : sample) {
                double value = slab.get(k);
                if (!Double.isNaN(value)) {
                    zeros += value == 0 ? 1 : 0;
                    changes += count > 0 && value != values[count - 1] ? 1 : 0;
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
            if (changes <= count / 10 && !scale.whole()) {
                floors[k] = Math.max(floors[k], STILL * Math.max(Math.abs(baseline.centre()[k]), 1 / baseline.gain()));
            }
        }
        double usual = Quantiles.of(events.build().toArray(), 0.75);
        double floor = Double.isNaN(usual) ? 0 : scale.apply(usual) / (scale.isCounts() ? 2.5 : 1.25);
        for (int k = 0; k < floors.length; k++) {
            floors[k] = mostlyZero[k] ? Math.max(floors[k], floor) : floors[k];
        }
    }
}
