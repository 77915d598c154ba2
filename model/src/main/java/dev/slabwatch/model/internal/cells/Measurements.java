package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Placement;
import dev.slabwatch.model.internal.stream.Plan;
import java.util.List;
import java.util.function.IntPredicate;

/** Cells that are counts or readings, whose rows and columns may be in different units. Outliers are rare. */
record Measurements() implements CellKind {
    /** The share of a cell's variance that is taken from its row and column. */
    private static final float POOLED = 0.2f;

    /** A cell that has been still is credited with this share of the σ that its row and column suggest. */
    private static final float LEAST_OF_POOLED = 0.02f;

    @Override
    public boolean tracksErrors() {
        return true;
    }

    @Override
    public List<Entry> fitted(List<Entry> window) {
        return window;
    }

    @Override
    public List<Entry> firstLook(List<Entry> window) {
        return Sample.of(window);
    }

    @Override
    public float[] spreads(float[][] rows, IntPredicate wanted) {
        float[] spreads = new float[rows[0].length];
        double[] sizes = new double[rows.length];
        for (int k = 0; k < spreads.length; k++) {
            if (wanted.test(k)) {
                int count = 0;
                for (float[] row : rows) {
                    sizes[count] = Math.abs(row[k]);
                    count += Float.isNaN(row[k]) ? 0 : 1;
                }
                spreads[k] = (float) Quantiles.inPlace(sizes, count, 0.7);
            }
        }
        return spreads;
    }

    @Override
    public float[] floors(Baseline baseline, List<Cells> sample) {
        return Floors.of(baseline, sample);
    }

    @Override
    public float[] recentre(float[][] rows) {
        return new float[0];
    }

    /** Clipped misfits stay, so a pattern that keeps coming is learned step by step. */
    @Override
    public boolean keepsOutliers() {
        return true;
    }

    @Override
    public float[] pool(float[] own, Baseline baseline, Placement placement) {
        float[] sigma = Separable.fit(own, placement);
        for (int k = 0; k < own.length; k++) {
            float prior = Math.min(sigma[k], 3 * own[k]);
            float blended = (float) Math.sqrt((1 - POOLED) * own[k] * own[k] + POOLED * prior * prior);
            sigma[k] = Math.max(blended, LEAST_OF_POOLED * sigma[k]);
        }
        return sigma;
    }

    /** One factor an axis evens out the noise of rows and columns, and leaves a low-rank tensor low-rank. */
    @Override
    public float[] units(float[] sigma, Placement placement) {
        return Separable.fit(sigma, placement);
    }

    @Override
    public boolean takesPatterns() {
        return true;
    }

    @Override
    public Tensor forSolver(Grid grid, float[][] rows) {
        return new Tensor(grid, rows);
    }

    @Override
    public List<Integer> coldSweeps() {
        return List.of(24, 4, 4, 4);
    }

    @Override
    public int warmSweeps(int slabs) {
        return slabs < Plan.YOUNG ? 2 : 1;
    }
}
