package dev.slabwatch.model.internal.kind;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import dev.slabwatch.model.settings.SolverSettings.Method;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A stream of pictures, each of height × width × channel. The model is their background. */
public record VideoFrames() implements StreamKind {
    /**
     * Says whether a slab could be a picture: it is dense, has no names, is at least 32 × 32, and has one to four
     * channels.
     */
    public static boolean hasFrameShape(Slab slab) {
        Shape shape = slab.shape();
        return shape.axes() == 3
                && Math.min(shape.length(0), shape.length(1)) >= KindTuning.LEAST_FRAME_SIDE
                && shape.length(2) <= KindTuning.MOST_CHANNELS
                && slab.names().isEmpty()
                && !(slab.cells() instanceof Cells.Sparse);
    }

    /** Says whether a slab is a picture, going by the {@code frames} setting. */
    public static boolean isFrame(Slab slab, DetectorSettings.Frames setting) {
        return switch (setting) {
            case AUTO -> looksLikeFrame(slab);
            case YES -> hasFrameShape(slab);
            case NO -> false;
        };
    }

    /**
     * Guesses whether a slab is a picture. Besides the shape, it needs the range of one byte, or else neighbours that
     * are much alike, as in a 16-bit or a thermal picture. Two layers are far more often two measures on a grid.
     */
    private static boolean looksLikeFrame(Slab slab) {
        if (!hasFrameShape(slab) || slab.shape().length(2) == 2) {
            return false;
        }
        long step = slab.shape().length(2);
        int[] cells = Sampling.cells((int) (slab.shape().cells() / step) - 1, Sampling.LARGE);
        double[] values = IntStream.of(cells)
                .mapToDouble(pixel -> slab.cells().get(pixel * step))
                .toArray();
        double median = Quantiles.median(values);
        if (!(median > KindTuning.WHITE)) {
            return true;
        }
        double neighbours = Quantiles.median(IntStream.of(cells)
                .mapToDouble(pixel -> Math.abs(
                        slab.cells().get((pixel + 1) * step) - slab.cells().get(pixel * step)))
                .toArray());
        return neighbours
                < KindTuning.NEIGHBOUR_SHARE
                        * Quantiles.median(DoubleStream.of(values)
                                .map(value -> Math.abs(value - median))
                                .toArray());
    }

    @Override
    public StreamKind grownTo(Shape shape, boolean listed) {
        return this;
    }

    @Override
    public CellTreatment treatment() {
        return PixelCells.INSTANCE;
    }

    @Override
    public int defaultWindow() {
        return KindTuning.SHORT_WINDOW;
    }

    @Override
    public int defaultWarmUp() {
        return KindTuning.SHORT_WARM_UP;
    }

    @Override
    public int defaultRank(long cells) {
        return KindTuning.FRAME_RANK;
    }

    @Override
    public String howToShrink() {
        return "set frame-width";
    }

    @Override
    public Method method(Settings settings) {
        return SolverSettings.method(settings, true);
    }

    @Override
    public boolean mayHoldCounts() {
        return false;
    }

    @Override
    public boolean mayHaveCounters() {
        return false;
    }

    @Override
    public boolean hasSeparatePlaces() {
        return false;
    }

    @Override
    public int independentCells(int cells) {
        return Math.min(cells, KindTuning.INDEPENDENT_PIXELS);
    }

    @Override
    public int refitInterval(int windowSlabs, boolean often) {
        return Math.max(KindTuning.LEAST_FRAMES_PER_REFIT, windowSlabs / KindTuning.FRAME_REFITS_PER_WINDOW);
    }

    /**
     * Measures each frame's median squared distance from the median frame. Passing objects are too small to move a
     * median.
     */
    @Override
    public Optional<SlabDistances> distancesWithoutModel(List<Observation> window) {
        int[] cells = Sampling.cells((int) window.get(0).shape().cells(), Sampling.LARGE);
        List<Cells> frames = window.stream().map(Observation::cells).toList();
        double[][] squares = new double[window.size()][cells.length];
        for (int n = 0; n < cells.length; n++) {
            int cell = cells[n];
            double[] values =
                    frames.stream().mapToDouble(frame -> frame.get(cell)).toArray();
            double median = Quantiles.median(values);
            for (int t = 0; t < values.length; t++) {
                squares[t][n] = (values[t] - median) * (values[t] - median) / KindTuning.SCREENING_VARIANCE;
            }
        }
        return Optional.of(new SlabDistances(
                Arrays.stream(squares).mapToDouble(Quantiles::median).toArray(), Sampling.LARGE));
    }

    @Override
    public CellRuns outliers(float[] z, boolean gaps, Shape shape, float cutoff, BitSet blamed) {
        CellRuns objects = FrameMask.flag(z, gaps, shape);
        return objects.runs() > 0 || blamed.isEmpty() ? objects : CellRuns.beyond(z, Float.POSITIVE_INFINITY, blamed);
    }
}
