package dev.slabwatch.schemas.internal.state;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * The hourly streams whose checkpoints are in {@code checkpoints-v2}. Release 0.2.0 took those after {@link #STORED}
 * slabs, with the default settings. {@link Random} and {@link StrictMath} are fixed by their specifications, so the
 * slabs are the same in every release.
 */
final class OldStreams {
    static final int STORED = 3000;

    private static final int SLABS = STORED + 400;

    private OldStreams() {}

    /**
     * In "habits", the cells have a daily cycle. Cell 1 also runs a nightly job, and cell 2 has a long gap less often
     * than once in a window. Cell 3 was 60 lower until shortly before the checkpoint, and is again soon after it. In
     * "walks", cells 0 and 1 wander, and cell 2 is a counter.
     */
    static List<Slab> slabs(String name) {
        Random random = new Random(1);
        List<Slab> slabs = new ArrayList<>();
        double[] sums = new double[3];
        for (int t = 0; t < SLABS; t++) {
            double[] values = new double[4];
            for (int k = 0; k < values.length; k++) {
                values[k] = 100 + 20 * StrictMath.sin(Math.PI * t / 12 + k) + random.nextGaussian();
            }
            if (name.equals("habits")) {
                values[1] += t % 24 == 3 ? 40 : 0;
                values[2] = t % 500 >= 110 && t % 500 < 140 ? Double.NaN : values[2];
                values[3] += t >= STORED - 150 && t < STORED + 100 ? 60 : 0;
            } else {
                for (int k = 0; k < sums.length; k++) {
                    sums[k] += random.nextGaussian() + (k == 2 ? 50 : 0);
                    values[k] = 1000 + sums[k];
                }
            }
            slabs.add(Slab.dense(Shape.of(values.length), values).withTime(t * 3_600_000L));
        }
        return slabs;
    }
}
