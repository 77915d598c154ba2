package dev.slabwatch.model.internal.signs;

import dev.slabwatch.model.internal.signs.Readings.Reading;
import dev.slabwatch.model.internal.strays.StrayResiduals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The signs of a large sparse slab's strays. */
public final class StrayReadings {
    private static final List<Sign> BY_AXIS = List.of(Sign.STRAY_ROW, Sign.STRAY_COLUMN, Sign.STRAY_LAYER);

    /** A block is seen once this many of its strays are crowded. */
    private static final int BLOCK = 9;

    private StrayReadings() {}

    /** Returns the grid's readings with the strays' added. */
    public static Readings add(Readings grid, StrayResiduals strays) {
        List<Reading> signs = new ArrayList<>();
        signs.add(new Reading(Sign.STRAY_TOTAL, square(strays.totalZ()), -1, new NoiseLaw(1, 1, 1, 1, 1)));
        // Rounded, so that streams share the tables of their laws.
        long usual = Long.highestOneBit(Math.max(16, (long) strays.usualTotal()));
        signs.add(worst(Sign.STRAY_CELL, strays.sizeZ(), new NoiseLaw(usual, 1, 1, 1, 0.5)));
        double error = 0;
        for (int axis = 0; axis < strays.z().length; axis++) {
            float[] z = strays.z()[axis];
            long positions = Long.highestOneBit(Math.max(16, z.length));
            signs.add(worst(BY_AXIS.get(axis), z, new NoiseLaw(positions, 1, 1, 1, 0.5)));
            for (float position : z) {
                error += square(position) / z.length / strays.z().length;
            }
        }
        double[] top = new double[BLOCK];
        for (int n = 0; n < strays.sizeZ().length; n++) {
            if (strays.crowding(n) > top[0]) {
                top[0] = strays.crowding(n);
                Arrays.sort(top);
            }
        }
        // That two independent z are both over c is about as rare as one being over √2 c.
        signs.add(new Reading(
                Sign.STRAY_BLOCK, strays.z().length * square(top[0]), -1, new NoiseLaw(usual, 3, 1, 1, 0.5)));
        int judged = grid.judged() + strays.z()[0].length;
        return new Readings(
                Stream.concat(grid.signs().stream(), signs.stream()).toList(),
                (grid.error() * grid.judged() + error * strays.z()[0].length) / judged + square(strays.totalZ()) / 100,
                judged);
    }

    /** Finds the largest rise; for a row or column, also the largest drop. */
    private static Reading worst(Sign sign, float[] z, NoiseLaw law) {
        int worst = -1;
        for (int n = 0; n < z.length; n++) {
            worst = worst < 0 || Math.abs(z[n]) > Math.abs(z[worst]) ? n : worst;
        }
        return new Reading(sign, worst < 0 ? 0 : square(z[worst]), worst, law);
    }

    private static double square(double value) {
        return value * value;
    }
}
