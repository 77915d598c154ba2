package dev.slabwatch.model.internal.kind;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.baseline.Lighting;
import dev.slabwatch.model.internal.kernels.ColumnQuantiles;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;

/**
 * The cells of a picture. They all have the same unit, and any of them may be covered by an object much of the time.
 */
enum PixelCells implements CellTreatment {
    INSTANCE;

    @Override
    public boolean tracksErrors() {
        return false;
    }

    /** Neighbouring frames say nearly the same, so a few from all over the window are enough. */
    @Override
    public OptionalInt mostFittedSlabs(Cycle cycle) {
        return cycle.allowsSubsampling() ? OptionalInt.of(KindTuning.FITTED_FRAMES) : OptionalInt.empty();
    }

    /** Three frames are enough, since every refit finds the medians again. */
    @Override
    public List<Observation> firstLook(List<Observation> window) {
        return List.of(window.get(0), window.get(window.size() / 2), window.get(window.size() - 1));
    }

    @Override
    public float[] spreads(float[][] rows, IntPredicate wanted) {
        float[][] sizes = new float[rows.length][rows[0].length];
        for (int t = 0; t < rows.length; t++) {
            for (int k = 0; k < sizes[t].length; k++) {
                sizes[t][k] = KindTuning.SIGMA_PER_MAD * Math.abs(rows[t][k]);
            }
        }
        return medians(sizes);
    }

    @Override
    public float[] floors(Baseline baseline, List<Cells> sample) {
        return baseline.scale().whole()
                ? NoiseFloors.ofUnits(baseline, KindTuning.PIXEL_NOISE_FLOOR)
                : NoiseFloors.of(baseline, sample);
    }

    /**
     * The background is found again at each refit, so that an object that has left does not remain in it as a ghost.
     */
    @Override
    public float[] recentre(float[][] rows) {
        return medians(rows);
    }

    @Override
    public Lighting lighting(float[] deviations, float[] offsets, Baseline baseline, Grid grid) {
        return LightMeter.measure(deviations, offsets, baseline, grid.shape().length(2));
    }

    /** What covers a pixel says nothing of the background, so it is dropped. */
    @Override
    public boolean keepsOutliers() {
        return false;
    }

    @Override
    public float[] pool(float[] own, Baseline baseline, GridLayout layout) {
        float[] sigma = ContrastClasses.typical(own, baseline, layout.grid().shape());
        for (int k = 0; k < own.length; k++) {
            sigma[k] = Math.max(sigma[k], Math.min(KindTuning.MOST_OWN_OVER_CLASS * sigma[k], own[k]));
        }
        return sigma;
    }

    @Override
    public float[] units(float[] sigma, GridLayout layout) {
        float[] ones = new float[sigma.length];
        Arrays.fill(ones, 1);
        return ones;
    }

    @Override
    public boolean usesSolverBasis() {
        return false;
    }

    /**
     * A picture's rows and columns have no low-rank structure, so frames are fitted as pixels × channel. A sample of
     * the pixels is enough to find the loadings.
     */
    @Override
    public Tensor forSolver(Grid grid, float[][] rows) {
        int channels = grid.shape().length(2);
        int[] pixels = Sampling.cells(grid.size() / channels, KindTuning.SAMPLED_PIXELS);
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
        return KindTuning.FRAME_COLD_SWEEPS;
    }

    @Override
    public int warmSweeps(int slabs) {
        return 1;
    }

    private static float[] medians(float[][] rows) {
        float[] medians = ColumnQuantiles.medians(rows);
        Rows.zeroMissing(medians);
        return medians;
    }
}
