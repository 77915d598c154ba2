package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.algebra.Quantiles;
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
        double[][] slabs = sample.stream().map(Baseline::values).toArray(double[][]::new);
        raiseForMostlyZero(floors, baseline.scale(), slabs);
        if (!baseline.scale().whole()) {
            raiseForStill(floors, baseline, slabs);
        }
    }

    private static void raiseForMostlyZero(double[] floors, Scale scale, double[][] slabs) {
        int[] quiet = mostlyZero(slabs);
        DoubleStream.Builder events = DoubleStream.builder();
        for (double[] slab : slabs) {
            for (int k : quiet) {
                if (Math.abs(slab[k]) > 0) {
                    events.add(Math.abs(slab[k]));
                }
            }
        }
        double[] seen = events.build().toArray();
        // The signs' histories can tell how large counts get only if most slabs have several.
        boolean common = scale.isCounts() && seen.length >= 3 * slabs.length;
        double floor =
                seen.length == 0 ? 0 : scale.apply(Quantiles.inPlace(seen, seen.length, 0.9)) / (common ? 2.3 : 1.25);
        for (int k : quiet) {
            floors[k] = Math.max(floors[k], floor);
        }
    }

    private static int[] mostlyZero(double[][] slabs) {
        int[] zeros = new int[slabs[0].length];
        int[] missing = new int[zeros.length];
        for (double[] slab : slabs) {
            for (int k = 0; k < slab.length; k++) {
                // Only the bits of 0 turn negative here. A branch would be mispredicted for every small count.
                zeros[k] += (int) ((Double.doubleToRawLongBits(Math.abs(slab[k])) - 1) >>> 63);
                if (Double.isNaN(slab[k])) {
                    missing[k]++;
                }
            }
        }
        return Sample.where(zeros.length, k -> zeros[k] >= MOSTLY_ZERO * (slabs.length - missing[k]));
    }

    private static void raiseForStill(double[] floors, Baseline baseline, double[][] slabs) {
        for (int k = 0; k < floors.length; k++) {
            int changes = 0;
            int repeats = 0;
            double step = Double.POSITIVE_INFINITY;
            double last = Double.NaN;
            for (double[] slab : slabs) {
                double change = Math.abs(slab[k] - last);
                changes += change > 0 ? 1 : 0;
                repeats += change == 0 ? 1 : 0;
                step = change > 0 && change < step ? change : step;
                last = Double.isNaN(slab[k]) ? last : slab[k];
            }
            if (changes < 3) {
                floors[k] = Math.max(floors[k], still(baseline, k));
            } else if (repeats > (changes + repeats + 1) / 10) {
                // A cell that often repeats itself exactly is measured in steps, and one step is no news.
                floors[k] = Math.max(floors[k], WHOLE * step * baseline.scale().slope(baseline.centre()[k]));
            }
        }
    }
}
