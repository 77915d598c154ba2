package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Phases;
import dev.slabwatch.model.internal.stream.Placement;
import dev.slabwatch.model.internal.stream.Plan;
import java.util.Arrays;
import java.util.List;

/**
 * The window as the solver gets it: centred deviations, with outlying cells clipped to the last model's prediction and
 * missing ones filled with it. It also brings each cell's centre and noise up to date, and starts them for new cells.
 */
final class CleanWindow {
    /** A cell is judged once it has this many values. */
    private static final int LEAST_SEEN = 6;

    /** The share of a cell's variance that is taken from its row and column. */
    private static final float POOLED = 0.2f;

    /** No prediction is trusted to more digits of a cell's swing than single precision has. */
    private static final float EXACT = 1e-4f;

    private final Plan plan;
    private final Placement placement;
    private final Phases phases;
    private final Noise noise;
    private final float[][] rows;
    private final float[] floors;
    private final float[] swing;
    private final float[] misfitSigma;
    private final float[] surpriseSigma;
    private final Baseline baseline;

    /** @param cold whether no errors have been tracked yet, so that every cell's noise comes from the window itself */
    CleanWindow(Plan plan, CellModel last, Placement placement, List<Entry> window, boolean cold) {
        this.plan = plan;
        this.placement = placement;
        this.phases = last.phases();
        Carry carry = new Carry(placement == last.placement() ? null : placement.origins(last.placement()));
        this.noise = last.noise().carried(carry);
        List<Cells> sample = Sample.of(placement, window);
        Baseline carried = last.baseline().carried(carry, window.get(0).seq());
        Baseline old =
                carried.centredOn(sample, k -> Double.isNaN(carried.centre()[k]) || (!cold && noise.seen()[k] == 0));
        this.floors = Floors.of(old, sample, plan.frames());
        this.rows = window.stream()
                .map(entry -> old.deviations(placement.read(entry), entry.seq()))
                .toArray(float[][]::new);
        if (phases.period() > 0) {
            Seasons.remove(rows, window, phases);
        }
        float[] observed = observed();
        Subspace cleaner = cleaner(last.subspace(), carry, observed);
        float[] squares = clean(cleaner);
        float[] lastSigma = cold ? new float[floors.length] : carry.over(last.sigma());
        startNoise(squares, observed, cold ? cleaner.rank() : 0, cold);
        this.baseline = old.moved(centre());
        this.swing = swing(observed);
        this.misfitSigma = sigma(noise.misfit(), lastSigma);
        this.surpriseSigma = sigma(noise.surprise(), lastSigma);
        for (int k = 0; k < swing.length; k++) {
            swing[k] = Math.max(swing[k], misfitSigma[k]);
            surpriseSigma[k] = surpriseSigma[k] > 0 ? surpriseSigma[k] : Float.NaN;
        }
    }

    float[][] rows() {
        return rows;
    }

    /** Returns each cell's misfit σ; 0 for a cell that is not judged yet. */
    float[] sigma() {
        return misfitSigma;
    }

    /**
     * Returns the unit in which the solver should see each cell. It is one factor an axis, which evens out the noise of
     * rows and columns in different units and leaves a low-rank tensor low-rank.
     */
    float[] units() {
        if (plan.frames()) {
            float[] ones = new float[swing.length];
            Arrays.fill(ones, 1);
            return ones;
        }
        return Separable.fit(misfitSigma, placement);
    }

    CellModel model(float[][] basis, double[] recent) {
        return new CellModel(
                placement, phases, baseline, new Subspace(basis, swing, misfitSigma), noise, surpriseSigma, recent);
    }

    private float[] observed() {
        float[] observed = new float[floors.length];
        Arrays.fill(observed, rows.length);
        for (float[] row : rows) {
            for (int k = Rows.hasMissing(row) ? 0 : row.length; k < row.length; k++) {
                observed[k] -= Float.isNaN(row[k]) ? 1 : 0;
            }
        }
        return observed;
    }

    /** Returns the last subspace on this grid. A cell that it does not know gets a robust spread and no pattern. */
    private Subspace cleaner(Subspace last, Carry carry, float[] observed) {
        float[] sigma = carry.over(last.sigma());
        float[] swing = carry.over(last.swing());
        boolean changed = carry.origins() != null;
        double[] sizes = new double[rows.length];
        for (int k = 0; k < sigma.length; k++) {
            if (sigma[k] == 0 && observed[k] >= leastSeen()) {
                int count = 0;
                for (float[] row : rows) {
                    sizes[count] = Math.abs(row[k]);
                    count += Float.isNaN(row[k]) ? 0 : 1;
                }
                double spread =
                        Quantiles.inPlace(sizes, count, plan.frames() ? 0.5 : 0.7) / (plan.frames() ? 0.67 : 1.04);
                swing[k] = (float) Math.max(spread, floors[k]);
                sigma[k] = plan.frames() ? swing[k] : 2 * swing[k];
                changed = true;
            }
        }
        return changed
                ? new Subspace(Arrays.stream(last.basis()).map(carry::over).toArray(float[][]::new), swing, sigma)
                : last;
    }

    /** Cleans the rows in place, and returns each cell's sum of squared, clipped misfits. */
    private float[] clean(Subspace cleaner) {
        float[] squares = new float[floors.length];
        for (float[] row : rows) {
            float[] predicted = cleaner.project(row).predicted();
            Rows.add(row, -1, predicted);
            Rows.clip(row, cleaner.sigma(), Noise.CLIP, row);
            Rows.zeroMissing(row);
            Rows.addProduct(squares, row, row);
            Rows.add(row, 1, predicted);
        }
        return squares;
    }

    /** Gives cells that have no tracked errors the window's own, widened because a fit flatters the slabs it saw. */
    private void startNoise(float[] squares, float[] observed, int rank, boolean cold) {
        for (int k = 0; k < squares.length; k++) {
            if ((cold || noise.seen()[k] == 0) && observed[k] >= leastSeen()) {
                double fitted = Math.min(0.5, (rank + Math.max(1.0, phases.period())) / observed[k]);
                noise.misfit()[k] = (float) (squares[k] / observed[k] * (1 + fitted) / (1 - fitted));
                noise.surprise()[k] = noise.misfit()[k];
                noise.seen()[k] = Math.min(observed[k], 16) / 2;
            }
        }
    }

    /** Takes the mean off the rows, and returns it. */
    private float[] centre() {
        float[] mean = new float[floors.length];
        for (float[] row : rows) {
            Rows.add(mean, 1f / rows.length, row);
        }
        for (float[] row : rows) {
            Rows.add(row, -1, mean);
        }
        return mean;
    }

    private float[] swing(float[] observed) {
        float[] swing = new float[floors.length];
        for (float[] row : rows) {
            Rows.addProduct(swing, row, row);
        }
        for (int k = 0; k < swing.length; k++) {
            swing[k] = (float) Math.sqrt(swing[k] / Math.max(1, observed[k]));
        }
        return swing;
    }

    /** σ may at most halve in one refit, so a cell that leaves its floor does not alert on the way. */
    private float[] sigma(float[] variance, float[] last) {
        float[] own = new float[variance.length];
        for (int k = 0; k < own.length; k++) {
            own[k] = (float) Math.sqrt(variance[k]);
        }
        float[] pooled = plan.frames() ? own : Separable.fit(own, placement);
        float[] sigma = new float[own.length];
        for (int k = 0; k < own.length; k++) {
            float prior = Math.min(pooled[k], 3 * own[k]);
            float blended = (float) Math.sqrt((1 - POOLED) * variance[k] + POOLED * prior * prior);
            float least = Math.max(Math.max(floors[k], EXACT * swing[k]), last[k] > 0 ? last[k] / 2 : 0);
            sigma[k] = noise.seen()[k] > 0 ? Math.max(blended, least) : 0;
        }
        return sigma;
    }

    private int leastSeen() {
        return Math.min(LEAST_SEEN + phases.period(), (rows.length + 1) / 2);
    }
}
