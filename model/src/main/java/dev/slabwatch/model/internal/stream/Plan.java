package dev.slabwatch.model.internal.stream;

import static dev.slabwatch.model.settings.DetectorSettings.MAX_NAMES;
import static dev.slabwatch.model.settings.DetectorSettings.MISSING_VALUE;
import static dev.slabwatch.model.settings.DetectorSettings.MUTE;
import static dev.slabwatch.model.settings.DetectorSettings.PERIOD;
import static dev.slabwatch.model.settings.DetectorSettings.STREAM_MEMORY;
import static dev.slabwatch.model.settings.DetectorSettings.TRANSFORM;
import static dev.slabwatch.model.settings.DetectorSettings.WARM_UP;
import static dev.slabwatch.model.settings.DetectorSettings.WINDOW;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.CellPattern;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;

/**
 * The model settings for one stream, and what each {@code auto} comes to.
 *
 * @param frames whether the slabs are pictures: height × width × channel, all in one unit
 * @param poisson whether the solver takes counts, not deviations
 * @param period 0 if there is none
 * @param missingValue NaN if there is none
 */
public record Plan(
        boolean frames,
        boolean poisson,
        Optional<Integer> chosenWindow,
        Optional<Integer> chosenWarmUp,
        Optional<Integer> chosenRank,
        DetectorSettings.Transform transform,
        int period,
        double missingValue,
        List<CellPattern> mute,
        int maxNames,
        long memory) {
    /** Up to this many cells, a sparse slab is modelled cell by cell like a dense one. */
    public static final int MOST_SMALL_CELLS = 40_000;

    /** The number of frames, from all over the window, that a fit uses. */
    public static final int FITTED_FRAMES = 15;

    static final int LEAST_FRAME_SIDE = 32;

    private static final int LEAST_WINDOW = 16;

    /** With fewer slabs than this a model still has much to learn, and refits more often and harder. */
    public static final int YOUNG = 300;

    /** Bytes a cell for the model's own arrays and for one slab's working copies, besides the basis. */
    private static final int MODEL_BYTES = 96;

    public static Plan of(Settings settings, boolean frames) {
        return new Plan(
                frames,
                settings.get(SolverSettings.METHOD) == SolverSettings.Method.CPAPR,
                settings.get(WINDOW),
                settings.get(WARM_UP),
                settings.get(SolverSettings.RANK),
                settings.get(TRANSFORM),
                settings.get(PERIOD).orElse(0),
                settings.get(MISSING_VALUE).orElse(Double.NaN),
                settings.get(MUTE),
                settings.get(MAX_NAMES),
                (long) settings.get(STREAM_MEMORY) << 20);
    }

    /** Says whether a slab is taken for a picture: at least 32 × 32, with one to four channels. */
    public static boolean isFrame(Slab slab) {
        Shape shape = slab.shape();
        return shape.axes() == 3
                && Math.min(shape.length(0), shape.length(1)) >= LEAST_FRAME_SIDE
                && shape.length(2) <= 4
                && slab.names().isEmpty()
                && !(slab.cells() instanceof Cells.Sparse);
    }

    /** Returns the window's length for slabs like this one, or refuses the slab if no window of them fits. */
    public int window(Slab slab, Shape stream) {
        return size(slab, stream).slabs();
    }

    /** Returns roughly the heap that a full window of such slabs and its refit take, or refuses as {@link #window}. */
    public long peakBytes(Slab slab, Shape stream) {
        return size(slab, stream).bytes();
    }

    private record Size(int slabs, long bytes) {}

    private Size size(Slab slab, Shape stream) {
        boolean large = slab.cells() instanceof Cells.Sparse && stream.cells() > MOST_SMALL_CELLS;
        long cells = large && slab.cells() instanceof Cells.Sparse sparse ? sparse.cells().length : stream.cells();
        boolean rearranged =
                slab.cells() instanceof Cells.Sparse || !slab.names().isEmpty();
        // A refit copies every slab of the window, but only a few frames.
        boolean thinned = frames && period == 0;
        double model = (double) cells
                * (MODEL_BYTES + 12 * rank(cells, Integer.MAX_VALUE) + (thinned ? 4 * FITTED_FRAMES : 0));
        double each = slab.cells().bytes() + (thinned ? 0 : rearranged ? 12.0 : 4.0) * cells + 200;
        int wanted = chosenWindow.orElse(
                Math.max(Math.max(frames || large ? 120 : 336, 4 * period), chosenWarmUp.orElse(0)));
        int least = chosenWindow.orElse(Math.max(LEAST_WINDOW, 2 * period));
        if (model + least * each > memory) {
            throw RefusedSlabException.overLimit("a window of " + least + " slabs of " + stream + " needs "
                    + (long) Math.ceil((model + least * each) / (1 << 20)) + " MB, but stream-memory is "
                    + (memory >> 20) + "; raise it, or lower window, "
                    + (frames ? "or set frame-width" : "or send smaller slabs"));
        }
        int slabs = (int) Math.min(wanted, (memory - model) / each);
        return new Size(slabs, (long) (model + slabs * each));
    }

    /** Returns the number of slabs to learn before judging, for slabs about {@code interval} milliseconds apart. */
    public int warmUp(int window, LongSupplier interval) {
        return chosenWarmUp.orElseGet(() -> {
            int plain = frames || interval.getAsLong() >= Duration.ofDays(7).toMillis() ? 24 : 48;
            return Math.min(window, Math.max(plain, 2 * period + Math.min(48, period)));
        });
    }

    /** Returns the rank for a window of this size. More patterns than it can pin down would only fit noise. */
    public int rank(long cells, int slabs) {
        long wanted = chosenRank.orElse(frames ? 3 : (int) Math.min(16, cells / 3));
        return (int) Math.max(1, Math.min(Math.min(wanted, cells), slabs / 4));
    }

    /** Returns the number of slabs to learn between refits: a fixed share, so cost a slab does not grow with the window. */
    public int stride(int slabs) {
        return Math.max(2, frames ? Math.max(12, slabs / 2) : slabs / (slabs < YOUNG ? 12 : 8));
    }
}
