package dev.slabwatch.model.internal.kind;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Scale;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Sampling;
import dev.slabwatch.model.internal.stream.Values;
import java.util.List;
import java.util.stream.DoubleStream;

/** Floors on the σ of each cell, so that a cell that has hardly moved does not alert on a tiny change. */
public final class NoiseFloors {

    private NoiseFloors() {}

    /** Returns each cell's floor as a deviation, from a sample of the window. */
    static float[] of(Baseline baseline, List<Cells> sample) {
        double[] floors = resolution(baseline, baseline.scale().whole() ? KindTuning.FLOOR_IN_STEPS : 0);
        raiseForQuietCells(floors, baseline, sample);
        return asDeviations(floors, baseline);
    }

    /** Returns the same number of the user's units for every cell, as deviations. */
    static float[] ofUnits(Baseline baseline, double units) {
        return asDeviations(resolution(baseline, units), baseline);
    }

    /** Returns the floor of a cell that never moves, on the transformed scale. */
    public static double ofConstantCell(Baseline baseline, int k) {
        return KindTuning.CONSTANT_CELL_FLOOR * Math.max(Math.abs(baseline.centre(k)), 1 / baseline.gain(k));
    }

    private static double[] resolution(Baseline baseline, double units) {
        double[] floors = new double[baseline.size()];
        for (int k = 0; k < floors.length; k++) {
            double centre = baseline.centre(k);
            floors[k] = Math.max(units * baseline.scale().slope(centre), KindTuning.ROUNDING_FLOOR * Math.abs(centre));
        }
        return floors;
    }

    private static float[] asDeviations(double[] floors, Baseline baseline) {
        float[] deviations = new float[floors.length];
        for (int k = 0; k < floors.length; k++) {
            deviations[k] = (float) Math.max(
                    KindTuning.LEAST_FLOOR, Math.min(1 / KindTuning.LEAST_FLOOR, floors[k] * baseline.gain(k)));
        }
        return deviations;
    }

    /** Raises the floors of cells that are mostly zero, that never move, or that move in steps. */
    private static void raiseForQuietCells(double[] floors, Baseline baseline, List<Cells> sample) {
        double[][] slabs = sample.stream().map(Values::listed).toArray(double[][]::new);
        raiseForMostlyZero(floors, baseline.scale(), slabs);
        if (!baseline.scale().whole()) {
            raiseForConstantOrStepped(floors, baseline, slabs);
        }
    }

    /** A cell that is mostly zero has a robust spread of 0. This makes it ordinary for such a cell to take the values that other such cells take. */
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
        // Scoring learns how large such counts get only if most slabs have several of them.
        boolean common = scale.isCounts() && seen.length >= 3 * slabs.length;
        double floor = seen.length == 0
                ? 0
                : scale.apply(Quantiles.inPlace(seen, seen.length, KindTuning.LARGE_EVENT_QUANTILE))
                        / (common ? KindTuning.COMMON_EVENT_Z : KindTuning.RARE_EVENT_Z);
        for (int k : quiet) {
            floors[k] = Math.max(floors[k], floor);
        }
    }

    private static int[] mostlyZero(double[][] slabs) {
        int[] zeros = new int[slabs[0].length];
        int[] missing = new int[zeros.length];
        for (double[] slab : slabs) {
            for (int k = 0; k < slab.length; k++) {
                zeros[k] += Rows.oneIfZero(slab[k]);
                if (Double.isNaN(slab[k])) {
                    missing[k]++;
                }
            }
        }
        return Sampling.where(zeros.length, k -> zeros[k] >= KindTuning.CLEAR_MAJORITY * (slabs.length - missing[k]));
    }

    private static void raiseForConstantOrStepped(double[] floors, Baseline baseline, double[][] slabs) {
        double[] meanChanges = new double[floors.length];
        for (int k = 0; k < floors.length; k++) {
            int changes = 0;
            int repeats = 0;
            double step = Double.POSITIVE_INFINITY;
            double last = Double.NaN;
            for (double[] slab : slabs) {
                double change = Math.abs(slab[k] - last);
                changes += change > 0 ? 1 : 0;
                meanChanges[k] += change > 0 ? change : 0;
                repeats += change == 0 ? 1 : 0;
                step = change > 0 && change < step ? change : step;
                last = Double.isNaN(slab[k]) ? last : slab[k];
            }
            double slope = baseline.scale().slope(baseline.centre(k));
            meanChanges[k] *= changes < 3 ? Double.NaN : slope / (changes + repeats);
            if (changes < 3) {
                floors[k] = Math.max(floors[k], ofConstantCell(baseline, k));
            } else if (repeats > (changes + repeats + 1) / 10) {
                // A cell that often repeats itself exactly is measured in steps, and a change of one step is ordinary.
                floors[k] = Math.max(floors[k], KindTuning.FLOOR_IN_STEPS * step * slope);
            }
        }
        raiseForConstantAmongMoving(floors, baseline, meanChanges);
    }

    /**
     * A constant cell says nothing of how far it may move, so it is allowed a little of its value, and about as much as
     * the others move. Its mean change is NaN.
     */
    private static void raiseForConstantAmongMoving(double[] floors, Baseline baseline, double[] meanChanges) {
        double ofPeers = KindTuning.CONSTANT_SHARE_OF_PEERS * Quantiles.median(meanChanges);
        for (int k = 0; ofPeers > 0 && k < floors.length; k++) {
            if (Double.isNaN(meanChanges[k])) {
                floors[k] = Math.max(
                        floors[k],
                        Math.max(ofPeers, KindTuning.CONSTANT_SHARE_OF_VALUE * Math.abs(baseline.centre(k))));
            }
        }
    }
}
