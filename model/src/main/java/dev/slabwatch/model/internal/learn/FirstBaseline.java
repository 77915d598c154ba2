package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.baseline.Scale;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Observation.Content;
import dev.slabwatch.model.internal.stream.Sampling;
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
        double[] centre = new Baseline(
                        scale,
                        1,
                        new SavedArray<>(Rows.unknown(size)),
                        new SavedArray<>(new double[0]),
                        List.of(),
                        cycle)
                .centredOn(slabs, k -> true)
                .centres()
                .array();
        double gain = gain(scale, centre, slabs);
        return new Baseline(
                scale,
                gain,
                new SavedArray<>(centre),
                new SavedArray<>(factors(scale, gain, centre, slabs)),
                List.of(),
                cycle);
    }

    /** Gives a unit of its own to each cell whose deviations would otherwise be too large or too small. */
    private static double[] factors(Scale scale, double gain, double[] centre, List<Cells> slabs) {
        double[] factors = new double[0];
        for (int k = 0; k < centre.length; k++) {
            int cell = k;
            if (isExtreme(Math.abs(centre[k]), gain)) {
                double spread = Quantiles.median(slabs.stream()
                        .mapToDouble(slab -> Math.abs(scale.apply(slab.get(cell)) - centre[cell]))
                        .toArray());
                double size = spread > 0 ? spread : Math.abs(centre[k]);
                factors = factors.length == 0 ? Rows.unknown(centre.length) : factors;
                factors[k] = isExtreme(size, gain) ? powerOfTwo(Math.getExponent(size) + Math.getExponent(gain)) : 1;
            }
        }
        return Baseline.unlessAllOne(factors);
    }

    private static boolean isExtreme(double size, double gain) {
        return size > 0 && (size * gain > LearnTuning.OWN_UNIT_FACTOR || size * gain < 1 / LearnTuning.OWN_UNIT_FACTOR);
    }

    /** The exponent is held where both the power and its inverse are finite. */
    private static double powerOfTwo(int exponent) {
        return Math.scalb(1.0, Math.max(Double.MIN_EXPONENT, Math.min(-Double.MIN_EXPONENT, exponent)));
    }

    /**
     * Returns the power of two that brings a typical deviation near 1, or a typical value if most cells are constant.
     */
    private static double gain(Scale scale, double[] centre, List<Cells> slabs) {
        int cells = Math.min(centre.length, Sampling.SMALL);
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
        return typical > 0 ? powerOfTwo(-Math.getExponent(typical)) : 1;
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
        return matching >= KindTuning.CLEAR_MAJORITY * telling;
    }
}
