package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.baseline.Scale;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Observation.Content;
import dev.slabwatch.model.settings.DetectorSettings.Transform;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses a stream's scale, centres and gain from a window, before any model exists. */
final class FirstBaseline {
    private FirstBaseline() {}

    /** Says whether most of the window's slabs hold whole numbers. Slabs of zeros say nothing either way. */
    static boolean holdsWholeNumbers(List<Observation> window) {
        return isMostly(Content.INTEGERS, window);
    }

    /** Says whether most of the window's slabs hold whole numbers from 0. */
    static boolean holdsCounts(List<Observation> window) {
        return isMostly(Content.COUNTS, window);
    }

    /**
     * Returns the scale that the user chose. If that is {@code auto}, counts are square-rooted and other values left as
     * they are.
     */
    static Scale scale(Transform chosen, boolean counts, List<Observation> window) {
        Transform auto = counts ? Transform.SQRT : Transform.NONE;
        return new Scale(chosen == Transform.AUTO ? auto : chosen, holdsWholeNumbers(window));
    }

    /** Returns the baseline whose centres are the medians of these slabs, which have {@code size} cells each. */
    static Baseline of(Scale scale, Cycle cycle, List<Cells> slabs, int size) {
        double[] unseen = new double[size];
        Arrays.fill(unseen, Double.NaN);
        double[] centre = new Baseline(scale, 1, unseen, List.of(), cycle)
                .centredOn(slabs, k -> true)
                .centre();
        return new Baseline(scale, gain(scale, centre, slabs), centre, List.of(), cycle);
    }

    /**
     * Returns the power of two that brings a typical deviation near 1, or a typical value if most cells are constant.
     */
    private static double gain(Scale scale, double[] centre, List<Cells> slabs) {
        int cells = Math.min(centre.length, LearnTuning.GAIN_CELLS);
        double[] deviations = IntStream.range(0, cells * slabs.size())
                .mapToDouble(n -> {
                    int k = (int) ((long) n / slabs.size() * centre.length / cells);
                    return Math.abs(scale.apply(slabs.get(n % slabs.size()).get(k)) - centre[k]);
                })
                .filter(deviation -> deviation > 0)
                .toArray();
        double level = Quantiles.median(Arrays.stream(centre).map(Math::abs).toArray());
        boolean moves = deviations.length > cells * slabs.size() / LearnTuning.VALUES_PER_MOVE;
        double typical = moves || (deviations.length > 0 && !(level > 0)) ? Quantiles.median(deviations) : level;
        // The inverse of a still smaller number would overflow.
        return typical > 1e-290 ? Math.scalb(1.0, -Math.getExponent(typical)) : 1;
    }

    private static boolean isMostly(Content widest, List<Observation> window) {
        int telling = 0;
        int matching = 0;
        for (Observation slab : window) {
            if (slab.content().compareTo(Content.ZEROS) > 0) {
                telling++;
                matching += slab.content().compareTo(widest) <= 0 ? 1 : 0;
            }
        }
        return matching >= LearnTuning.WHOLE_NUMBER_SHARE * telling;
    }
}
