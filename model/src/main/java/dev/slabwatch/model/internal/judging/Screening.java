package dev.slabwatch.model.internal.judging;

import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.cells.CellModel;
import dev.slabwatch.model.internal.cells.Sample;
import dev.slabwatch.model.internal.cells.Training;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Phases;
import dev.slabwatch.model.internal.stream.Placement;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the garbage in a warm-up, where there is no model yet to judge by. */
final class Screening {
    private static final double MOST_GARBAGE = 0.3;

    /** Times the median slab's error. A stream's own busy hours lie far from its centres too, so this is generous. */
    private static final double FAR_FROM_CENTRES = 30;

    private static final double FAR_FROM_PATTERNS = 6;

    private static final int PIXELS = 500;

    /** In grey levels: frames nearer than this to the median one are never garbage. */
    private static final double PIXEL_VARIANCE = 400;

    private Screening() {}

    /** Returns the slabs that are neither far from the cells' centres, nor far from the patterns of the others. */
    static List<Entry> ordinary(Training training, Placement placement, Phases phases, List<Entry> window) {
        if (training.plan().frames()) {
            return within(FAR_FROM_CENTRES, frameErrors(window), PIXELS, window);
        }
        // With a period, a phase that is unlike all the others is no garbage: it takes three cycles to tell.
        if (window.size() < 3 * phases.period()) {
            return window;
        }
        Training.Result plain = training.plain(placement, phases, window);
        List<Entry> near = within(FAR_FROM_CENTRES, plain.model(), window);
        try {
            return phases.period() > 0
                    ? near
                    : within(FAR_FROM_PATTERNS, training.rough(plain, near).model(), near);
        } catch (ArithmeticException e) {
            return near;
        }
    }

    /** Returns each frame's median squared distance from the median frame, over a sample of cells. Traffic is too small to move it. */
    private static double[] frameErrors(List<Entry> window) {
        int[] cells = Sample.cells((int) window.get(0).slab().shape().cells(), PIXELS);
        double[][] squares = new double[window.size()][cells.length];
        for (int n = 0; n < cells.length; n++) {
            int cell = cells[n];
            double[] values = window.stream()
                    .mapToDouble(entry -> entry.slab().cells().get(cell))
                    .toArray();
            double median = Quantiles.median(values);
            for (int t = 0; t < values.length; t++) {
                squares[t][n] = (values[t] - median) * (values[t] - median) / PIXEL_VARIANCE;
            }
        }
        return Arrays.stream(squares).mapToDouble(Quantiles::median).toArray();
    }

    private static List<Entry> within(double ratio, CellModel model, List<Entry> window) {
        double[] errors = window.stream()
                .mapToDouble(entry -> error(model, entry, window))
                .toArray();
        return within(ratio, errors, model.placement().grid().size(), window);
    }

    private static List<Entry> within(double ratio, double[] errors, int cells, List<Entry> window) {
        double chance = 60.0 / cells;
        double limit = Math.max(
                (ratio + chance) * Quantiles.median(errors), Math.max(1, Quantiles.of(errors, 1 - MOST_GARBAGE)));
        return IntStream.range(0, errors.length)
                .filter(t -> !(errors[t] > limit))
                .mapToObj(window::get)
                .toList();
    }

    /** The mean z², each clipped so that one absurd cell does not condemn a large slab. */
    private static double error(CellModel model, Entry entry, List<Entry> window) {
        double sum = 0;
        int count = 0;
        for (float z :
                model.compare(entry, model.placement().read(entry), window).z()) {
            if (!Float.isNaN(z)) {
                sum += Math.min(z * z, 400);
                count++;
            }
        }
        return sum / count;
    }
}
