package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.fit.TuckerModel;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.CellTreatment;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.kind.StreamKind;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.ErrorHistory;
import dev.slabwatch.model.internal.predict.RecentLoadings;
import dev.slabwatch.model.internal.predict.Subspace;
import dev.slabwatch.model.internal.solvers.WeightedSlabs;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.ModelConfig;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import dev.slabwatch.model.settings.SolverSettings.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Fits a {@link CellModel} to a window: it cleans the slabs with the last model, and lets the solver find their basis.
 * It changes nothing that it is given, so a fit that fails with an {@link ArithmeticException} leaves the last model
 * whole.
 */
public final class Trainer {
    private final StreamKind kind;
    private final Axes axes;
    private final Settings settings;
    private final ModelConfig config;
    private final Function<Settings, Solver> solverFactory;

    /** A model, and the solver's fit that the next refit starts from. There is no fit until a solver has run. */
    record Trained(CellModel model, @Nullable LowRank fit) {}

    /** Makes the trainer of a stream that started as this kind. */
    public Trainer(StreamKind kind, Axes axes, Settings settings, Function<Settings, Solver> solverFactory) {
        this.kind = kind;
        this.axes = axes;
        this.settings = settings;
        this.config = ModelConfig.of(settings);
        this.solverFactory = solverFactory;
    }

    StreamKind kind() {
        return kind;
    }

    Axes axes() {
        return axes;
    }

    ModelConfig config() {
        return config;
    }

    /**
     * Returns a model of the centres and spreads of the first {@code count} slabs, on a scale that suits them all. No
     * solver runs, so this cannot fail.
     */
    Trained baselineOnly(Cycle cycle, List<Observation> all, int count, long seq) {
        List<Observation> window = all.subList(0, count);
        StreamKind grown = kindFor(window);
        GridLayout plain = layOut(grown, window, seq);
        GridLayout layout = Counters.differenced(
                plain, plain, all, grown.remembersCells(plain.grid().size(), config), k -> true);
        List<Observation> fitted = grown.treatment().fitted(window, cycle);
        boolean counts = settings.get(SolverSettings.METHOD) == Method.CPAPR
                || (grown.mayHoldCounts() && FirstBaseline.holdsCounts(all));
        Baseline baseline = FirstBaseline.of(
                FirstBaseline.scale(config.transform(), counts, all),
                cycle,
                grown.treatment().firstLook(fitted).stream().map(layout::read).toList(),
                layout.grid().size());
        return withoutBasis(grown, layout, baseline, fitted);
    }

    /** Returns a model of centres and spreads alone, which keeps this model's grid and baseline. */
    Trained restart(CellModel model, List<Observation> window) {
        return withoutBasis(
                model.kind(),
                model.layout(),
                model.baseline(),
                model.kind().treatment().fitted(window, model.baseline().cycle()));
    }

    private static Trained withoutBasis(
            StreamKind grown, GridLayout layout, Baseline baseline, List<Observation> fitted) {
        int size = layout.grid().size();
        float[] zeros = new float[size];
        CellModel blank = new CellModel(
                grown,
                layout,
                baseline,
                new Subspace(new float[0][], zeros, zeros),
                ErrorHistory.unknown(size),
                zeros,
                new RecentLoadings(new double[0]));
        CleanWindow clean = new WindowCleaner(blank, layout, false).clean(fitted);
        return new Trained(model(grown, layout, clean, new Basis(new float[0][], new double[0][]), zeros), null);
    }

    /** Runs the first round of a cold start, from a {@link #baselineOnly} model. */
    Trained firstFit(Trained start, List<Observation> window) {
        return coldRound(start, window, kind.treatment().coldSweeps().get(0));
    }

    /** Runs a whole cold start. Each round cleans the window, and measures its noise, better than the round before. */
    Trained coldStart(Trained start, List<Observation> window) {
        Trained trained = start;
        for (int sweeps : kind.treatment().coldSweeps()) {
            trained = coldRound(trained, window, sweeps);
        }
        return trained;
    }

    /**
     * Refits from the last fit, after the slab with this seq. The grid is laid out again if it, or the cells' trends,
     * can have changed.
     *
     * @param atRecord says whether a cell of the last model is higher than it has been before
     */
    Trained warmStart(Trained last, List<Observation> window, long seq, IntPredicate atRecord) {
        CellModel model = last.model();
        boolean review = model.remembersCells()
                && Counters.isReviewDue(
                        model.layout().laidOutAt(),
                        seq,
                        window.get(0).seq(),
                        model.kind().defaultWindow());
        boolean sameGrid = model.kind().keepsGrid(axes) && !review;
        StreamKind grown = sameGrid ? model.kind() : kindFor(window);
        GridLayout layout = sameGrid
                ? model.layout()
                : Counters.differenced(layOut(grown, window, seq), model.layout(), window, review, atRecord);
        return fit(
                last,
                grown,
                new WindowCleaner(model, layout, grown.treatment().tracksErrors()),
                window,
                grown.treatment().warmSweeps(window.size()));
    }

    private Trained coldRound(Trained last, List<Observation> window, int sweeps) {
        CellModel model = last.model();
        return fit(last, model.kind(), new WindowCleaner(model, model.layout(), false), window, sweeps);
    }

    private Trained fit(Trained last, StreamKind grown, WindowCleaner cleaner, List<Observation> window, int sweeps) {
        CellTreatment cells = grown.treatment();
        GridLayout layout = cleaner.layout();
        CleanWindow clean =
                cleaner.clean(cells.fitted(window, last.model().baseline().cycle()));
        float[][] rows = clean.matrix().rows();

        // CPAPR fits the counts themselves. That is another scale than the deviations, so only its loadings are used.
        boolean fitsCounts = grown.method(settings) == Method.CPAPR;
        float[][] solverRows = fitsCounts ? clean.matrix().asCounts(clean.baseline()) : rows;
        float[] units = cells.units(clean.residualSigma(), layout);
        float[] inverseSigma = clean.matrix().rescale(units, clean.residualSigma());
        LowRank fit = solve(
                grown,
                cells.forSolver(layout.grid(), solverRows),
                clean.matrix().weights(),
                last.fit(),
                sweeps);

        double[][] loadings = fitsCounts ? Matrices.centred(fit.loadings()) : fit.loadings();
        // Before the first fit, σ is too rough a guess to correct the solver's basis by.
        float[] trusted = last.fit() == null ? new float[units.length] : inverseSigma;
        Basis basis = fitsCounts || !cells.usesSolverBasis()
                ? Basis.regressed(loadings, clean.matrix(), inverseSigma)
                : Basis.of(loadings, fit.basis(layout.grid()), clean.matrix(), trusted);
        float[] centreMoves = clean.newCells().regress(basis, rows);

        Rows.multiply(centreMoves, units);
        for (float[] vector : basis.vectors()) {
            Rows.multiply(vector, units);
        }
        clean.newCells().keepPatterns(basis.vectors());
        return new Trained(model(grown, layout, clean, basis, centreMoves), withoutLoadings(fit));
    }

    /** A warm start finds its own loadings, so one row of zeros stands for them. */
    private static LowRank withoutLoadings(LowRank fit) {
        List<double[][]> factors = new ArrayList<>(fit.factors());
        factors.set(0, new double[1][fit.loadings()[0].length]);
        return fit instanceof TuckerModel tucker ? new TuckerModel(tucker.core(), factors) : new CpModel(factors);
    }

    private LowRank solve(StreamKind grown, Tensor data, double[] weights, @Nullable LowRank previous, int sweeps) {
        int cells = data.grid().size();
        if (data.grid().shape().cells() == 1 && grown.method(settings) != Method.CPAPR) {
            return ofOneCell(data);
        }
        Solver solver = WeightedSlabs.of(
                solverFactory.apply(settings.with(
                        SolverSettings.METHOD.name(), grown.method(settings).name())),
                weights);
        int wanted = config.rank().orElse(grown.defaultRank(cells));
        int rank = Math.max(1, Math.min(Math.min(wanted, cells), data.length(0) / LearnTuning.SLABS_PER_RANK));
        Effort effort = Effort.of(
                        previous == null ? grown.treatment().coldSweeps().get(0) : sweeps)
                .withTolerance(LearnTuning.SOLVER_TOLERANCE);
        return (previous == null ? solver.fit(data, rank, effort) : solver.refit(data, rank, previous, effort)).model();
    }

    /** One cell is its own loading, so it needs no solver. */
    private static LowRank ofOneCell(Tensor data) {
        List<double[][]> factors = new ArrayList<>();
        factors.add(Matrices.transpose(Matrices.fromColumns(data.slabs())));
        while (factors.size() < data.order()) {
            factors.add(new double[][] {{1}});
        }
        return new CpModel(factors);
    }

    private static CellModel model(
            StreamKind kind, GridLayout layout, CleanWindow clean, Basis basis, float[] centreMoves) {
        return new CellModel(
                kind,
                layout,
                clean.baseline().moved(centreMoves),
                new Subspace(basis.vectors(), clean.stdDev(), clean.residualSigma()),
                clean.errors(),
                clean.innovationSigma(),
                new RecentLoadings(basis.recent()));
    }

    private StreamKind kindFor(List<Observation> window) {
        return kind.grownTo(
                axes.outerShape(),
                Sampling.latest(KindTuning.LATEST_SLABS, window).stream().noneMatch(Observation::hasOwnOrder));
    }

    private GridLayout layOut(StreamKind grown, List<Observation> window, long seq) {
        return new GridLayout(axes, config, grown.grid(axes, config, window, seq), seq);
    }
}
