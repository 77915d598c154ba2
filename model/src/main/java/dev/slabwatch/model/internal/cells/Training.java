package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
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
    private static final Effort COLD = Effort.of(24).withTolerance(1e-3);
    private static final Effort SETTLING = Effort.of(4).withTolerance(1e-3);
    private static final Effort YOUNG = Effort.of(2).withTolerance(1e-3);
    private static final Effort WARM = Effort.of(1).withTolerance(1e-3);
    private static final int SETTLING_ROUNDS = 3;

    /** A model, and the solver's fit that the next refit starts from. */
    public record Result(CellModel model, @Nullable LowRank fit) {}

    /** Returns a model of centres and spreads alone. No solver runs, so this cannot fail. */
    public Result plain(Placement placement, Phases phases, List<Entry> window) {
        int size = placement.grid().size();
        List<Entry> fitted = CellKind.of(plan).fitted(window);
        Baseline baseline = Baseline.of(
                Scale.of(plan, window),
                CellKind.of(plan).firstLook(fitted).stream()
                        .map(placement::read)
                        .toList(),
                size);
        float[] none = new float[size];
        Subspace empty = new Subspace(new float[0][], none, none);
        CellModel blank = new CellModel(
                placement, phases, baseline, empty, Noise.unknown(size), none, new Recent(new double[0], none));
        CleanWindow clean = new CleanWindow(CellKind.of(plan), blank, placement, fitted, false);
        return new Result(clean.model(new float[0][], none, new double[0]), null);
    }

    /** Fits the first patterns, as the solver gives them. */
    public Result rough(Result plain, List<Entry> window) {
        return fit(plain, plain.model().placement(), window, true, COLD);
    }

    /** Fits from a {@link #plain} model. Each round cleans the window, and measures its noise, better than the last. */
    public Result cold(Result plain, List<Entry> window) {
        Result result = rough(plain, window);
        for (int round = 0; round < (plan.frames() ? 1 : SETTLING_ROUNDS); round++) {
            result = fit(result, result.model().placement(), window, true, plan.frames() ? WARM : SETTLING);
        }
        return result;
    }

    /** Refits from the last result, on a grid that may have changed. */
    public Result warm(Result last, Placement placement, List<Entry> window) {
        return fit(last, placement, window, false, window.size() < Plan.YOUNG && !plan.frames() ? YOUNG : WARM);
    }

    /** Learns an ordinary slab's errors. Its patterns are learned at the next refit. */
    public void learn(CellModel model, Residuals residuals) {
        model.learn(residuals, CellKind.of(plan).tracksErrors());
    }

    /** Says whether the values have stopped being the whole numbers that the model took them for. */
    public boolean outgrown(CellModel model, List<Entry> window) {
        return model.baseline().scale().whole() && !Scale.of(plan, window).whole();
    }

    private Result fit(Result last, Placement placement, List<Entry> window, boolean cold, Effort effort) {
        CellKind kind = CellKind.of(plan);
        CleanWindow clean =
                new CleanWindow(kind, last.model(), placement, kind.fitted(window), !cold && kind.tracksErrors());
        float[] units = kind.units(clean.sigma(), placement);
        float[] perUnit = new float[units.length];
        float[] precision = new float[units.length];
        for (int k = 0; k < units.length; k++) {
            perUnit[k] = 1 / units[k];
            precision[k] =
                    clean.sigma()[k] > 0 && (last.fit() != null || plan.poisson()) ? units[k] / clean.sigma()[k] : 0;
        }
        Grid grid = kind.solverGrid(placement.grid());
        boolean poisson = plan.poisson() && grid.isFull();
        Tensor data = new Tensor(grid, poisson ? clean.counts() : clean.rows());
        for (float[] row : clean.rows()) {
            Rows.multiply(row, perUnit);
        }
        Solver solver = grid.isFull() ? denseSolver : sparseSolver;
        int rank = plan.rank(units.length, clean.rows().length);
        LowRank fit = (last.fit() == null
                        ? solver.fit(data, rank, plan.frames() ? YOUNG : COLD)
                        : solver.refit(data, rank, last.fit(), effort))
                .model();
        // A fit of counts is on another scale than the deviations, so only its loadings carry over.
        Patterns patterns = poisson
                ? Patterns.of(Matrices.centred(fit.loadings()), new float[rank][units.length], clean.rows(), precision)
                : Patterns.of(fit.loadings(), fit.basis(grid), clean.rows(), precision);
        float[] moves = clean.latecomers().regress(patterns, clean.rows());
        Rows.multiply(moves, units);
        for (float[] pattern : patterns.basis()) {
            Rows.multiply(pattern, units);
        }
        return new Result(clean.model(patterns.basis(), moves, patterns.recent()), fit);
    }
}
