package dev.slabwatch.model.internal.kind;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;

/** Cells that are counts or readings, whose rows and columns may be in different units. Outliers are rare. */
enum MeasurementCells implements CellTreatment {
    INSTANCE;

    @Override
    public boolean tracksErrors() {
        return true;
    }

    @Override
    public OptionalInt mostFittedSlabs(Cycle cycle) {
        return OptionalInt.empty();
    }

    @Override
    public List<Observation> firstLook(List<Observation> window) {
        return CellTreatment.sample(window);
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
                spreads[k] = (float) Quantiles.inPlace(sizes, count, KindTuning.SPREAD_QUANTILE);
            }
        }
        return spreads;
    }

    @Override
    public float[] floors(Baseline baseline, List<Cells> sample) {
        return NoiseFloors.of(baseline, sample);
    }

    @Override
    public float[] recentre(float[][] rows) {
        return new float[0];
    }

    /** Outliers stay, winsorised, so that a pattern that keeps coming is learned a little at each refit. */
    @Override
    public boolean keepsOutliers() {
        return true;
    }

    @Override
    public float[] pool(float[] own, Baseline baseline, GridLayout layout) {
        float[] sigma = RankOneFit.fit(own, layout);
        for (int k = 0; k < own.length; k++) {
            float prior = Math.min(sigma[k], KindTuning.MOST_POOLED_OVER_OWN * own[k]);
            sigma[k] = (float) Math.sqrt((1 - KindTuning.POOLED_VARIANCE_SHARE) * own[k] * own[k]
                    + KindTuning.POOLED_VARIANCE_SHARE * prior * prior);
        }
        return sigma;
    }

    /**
     * Scaling by one factor for each axis evens out the noise of rows and columns, and keeps a low-rank tensor
     * low-rank.
     */
    @Override
    public float[] units(float[] sigma, GridLayout layout) {
        return RankOneFit.fit(sigma, layout);
    }

    @Override
    public boolean usesSolverBasis() {
        return true;
    }

    @Override
    public Tensor forSolver(Grid grid, float[][] rows) {
        return new Tensor(grid, rows);
    }

    @Override
    public List<Integer> coldSweeps() {
        return KindTuning.COLD_SWEEPS;
    }

    @Override
    public int warmSweeps(int slabs) {
        return slabs < KindTuning.YOUNG_SLABS ? 2 : 1;
    }
}
