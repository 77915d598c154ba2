package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.kernels.Medians;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Placement;
import dev.slabwatch.model.internal.stream.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The cells of a picture. They share one unit, and any of them may be covered by something much of the time. */
record Pixels(boolean periodic) implements CellKind {

    /** In grey levels, for sensor noise and compression. */
    private static final double LEAST_NOISE = 2;

    /** Leaves may be this much noisier than other pixels of their contrast; beyond that, it is traffic. */
    private static final float MOST_OF_POOLED = 2;

    private static final int SOLVED_PIXELS = 4096;

    @Override
    public boolean tracksErrors() {
        return false;
    }

    /** Neighbouring frames say nearly the same, so a few from all over the window are enough. */
    @Override
    public List<Entry> fitted(List<Entry> window) {
        int count = periodic ? window.size() : Math.min(window.size(), Plan.FITTED_FRAMES);
        return IntStream.rangeClosed(1, count)
                .mapToObj(n -> window.get((int) ((long) n * window.size() / count) - 1))
                .toList();
    }

    /** Three will do, since every refit finds the medians anew. */
    @Override
    public List<Entry> firstLook(List<Entry> window) {
        return List.of(window.get(0), window.get(window.size() / 2), window.get(window.size() - 1));
    }

    @Override
    public float[] spreads(float[][] rows, IntPredicate wanted) {
        float[][] sizes = new float[rows.length][rows[0].length];
        for (int t = 0; t < rows.length; t++) {
            for (int k = 0; k < sizes[t].length; k++) {
                sizes[t][k] = 1.5f * Math.abs(rows[t][k]);
            }
        }
        return medians(sizes);
    }

    @Override
    public float[] floors(Baseline baseline, List<Cells> sample) {
        return baseline.scale().whole() ? Floors.ofUnits(baseline, LEAST_NOISE) : Floors.of(baseline, sample);
    }

    /** Whatever covered a pixel in the last fit must not linger as a ghost, so the background is found anew. */
    @Override
    public float[] recentre(float[][] rows) {
        return medians(rows);
    }

    /** What covers a pixel says nothing of the background, so it is dropped. */
    @Override
    public boolean keepsOutliers() {
        return false;
    }

    @Override
    public float[] pool(float[] own, Baseline baseline, Placement placement) {
        float[] sigma = Contrast.typical(own, baseline, placement.grid().shape());
        for (int k = 0; k < own.length; k++) {
            sigma[k] = Math.max(sigma[k], Math.min(MOST_OF_POOLED * sigma[k], own[k]));
        }
        return sigma;
    }

    @Override
    public float[] units(float[] sigma, Placement placement) {
        float[] ones = new float[sigma.length];
        Arrays.fill(ones, 1);
        return ones;
    }

    @Override
    public boolean takesPatterns() {
        return false;
    }

    /**
     * A picture's rows and columns have no low-rank structure, so frames are fitted as pixels × channel. Some thousands of
     * pixels say all there is to say of the loadings.
     */
    @Override
    public Tensor forSolver(Grid grid, float[][] rows) {
        int channels = grid.shape().length(2);
        int[] pixels = Sample.cells(grid.size() / channels, SOLVED_PIXELS);
        Arrays.sort(pixels);
        int[] cells = new int[pixels.length * channels];
        Arrays.setAll(cells, n -> pixels[n / channels] * channels + n % channels);
        float[][] picked = new float[rows.length][cells.length];
        for (int t = 0; t < rows.length; t++) {
            for (int n = 0; n < cells.length; n++) {
                picked[t][n] = rows[t][cells[n]];
            }
        }
        return Tensor.of(Shape.of(pixels.length, channels), picked);
    }

    @Override
    public List<Integer> coldSweeps() {
        return List.of(2, 1);
    }

    @Override
    public int warmSweeps(int slabs) {
        return 1;
    }

    private static float[] medians(float[][] rows) {
        float[] medians = Medians.of(rows);
        Rows.zeroMissing(medians);
        return medians;
    }
}
