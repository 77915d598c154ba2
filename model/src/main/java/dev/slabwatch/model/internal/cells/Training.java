package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Phases;
import dev.slabwatch.model.internal.stream.Placement;
import dev.slabwatch.model.internal.stream.Plan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Fits a {@link CellModel} to a window: clean the slabs with the last model, centre them, let the solver find their
 * patterns. Nothing that it is given is changed, so a failure leaves the last model whole.
 */
public record Training(Plan plan, Solver denseSolver, Solver sparseSolver) {
    private static final double TOLERANCE = 1e-3;

    /** A model, and the solver's fit that the next refit starts from. */
    public record Result(CellModel model, @Nullable LowRank fit) {}

    /** Returns a model of centres and spreads alone. No solver runs, so this cannot fail. */
    public Result plain(Placement placement, Phases phases, List<Entry> window) {
        int size = placement.grid().size();
        List<Entry> fitted = kind().fitted(window);
        Baseline baseline = Baseline.of(
                Scale.of(plan, window),
                kind().firstLook(fitted).stream().map(placement::read).toList(),
                size);
        float[] none = new float[size];
        Subspace empty = new Subspace(new float[0][], none, none);
        CellModel blank = new CellModel(
                placement, phases, baseline, empty, Noise.unknown(size), none, new Recent(new double[0], none));
        CleanWindow clean = new CleanWindow(kind(), blank, placement, fitted, false);
        return new Result(clean.model(new float[0][], none, new double[0]), null);
    }

    /** Fits the first patterns. */
    public Result rough(Result plain, List<Entry> window) {
        return fit(
                plain,
                plain.model().placement(),
                window,
                true,
                kind().coldSweeps().get(0));
    }

    /** Fits from a {@link #plain} model. Each round cleans the window, and measures its noise, better than the last. */
    public Result cold(Result plain, List<Entry> window) {
        Result result = rough(plain, window);
        for (int sweeps : kind().coldSweeps().stream().skip(1).toList()) {
            result = fit(result, result.model().placement(), window, true, sweeps);
        }
        return result;
    }

    /** Refits from the last result, on a grid that may have changed. */
    public Result warm(Result last, Placement placement, List<Entry> window) {
        return fit(last, placement, window, false, kind().warmSweeps(window.size()));
    }

    /** Learns an ordinary slab's errors. Its patterns are learned at the next refit. */
    public void learn(CellModel model, Residuals residuals) {
        model.learn(residuals, kind().tracksErrors());
    }

    /** Says whether the values have stopped being the whole numbers that the model took them for. */
    public boolean outgrown(CellModel model, List<Entry> window) {
        return model.baseline().scale().whole() && !Scale.of(plan, window).whole();
    }

    private Result fit(Result last, Placement placement, List<Entry> window, boolean cold, int sweeps) {
        CellKind kind = kind();
        CleanWindow clean =
                new CleanWindow(kind, last.model(), placement, kind.fitted(window), !cold && kind.tracksErrors());
        Grid grid = placement.grid();
        // A fit of counts is on another scale than the deviations, so only its loadings carry over.
        boolean poisson = plan.poisson() && grid.isFull();
        float[][] rows = poisson ? clean.counts() : clean.rows();
        float[] units = kind.units(clean.sigma(), placement);
        float[] precision = clean.measureIn(units);

        Tensor data = kind.forSolver(grid, rows);
        LowRank fit = solve(data, last.fit(), sweeps);
        double[][] loadings = poisson ? Matrices.centred(fit.loadings()) : fit.loadings();
        // A first fit's σ is only a guess, too rough to correct the solver by.
        float[] trusted = last.fit() == null ? new float[units.length] : precision;
        Patterns patterns = poisson || !kind.takesPatterns()
                ? Patterns.regressed(loadings, clean.rows(), precision)
                : Patterns.of(loadings, fit.basis(grid), clean.rows(), trusted);

        float[] moves = clean.latecomers().regress(patterns, clean.rows());
        Rows.multiply(moves, units);
        for (float[] pattern : patterns.basis()) {
            Rows.multiply(pattern, units);
        }
        return new Result(clean.model(patterns.basis(), moves, patterns.recent()), fit);
    }

    private LowRank solve(Tensor data, @Nullable LowRank previous, int sweeps) {
        Solver solver = data.grid().isFull() ? denseSolver : sparseSolver;
        int rank = plan.rank(data.grid().size(), data.length(0));
        Effort effort = Effort.of(previous == null ? kind().coldSweeps().get(0) : sweeps)
                .withTolerance(TOLERANCE);
        return (previous == null ? solver.fit(data, rank, effort) : solver.refit(data, rank, previous, effort)).model();
    }

    private CellKind kind() {
        return CellKind.of(plan);
    }
}
