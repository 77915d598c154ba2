package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.TuckerModel;
import dev.slabwatch.model.internal.align.Aligner;
import dev.slabwatch.model.internal.align.Clock;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.baseline.Scale;
import dev.slabwatch.model.internal.decide.IncidentTracker;
import dev.slabwatch.model.internal.kind.DenseSlabs;
import dev.slabwatch.model.internal.kind.RareEdgeModel;
import dev.slabwatch.model.internal.kind.SparseGraph;
import dev.slabwatch.model.internal.kind.StreamKind;
import dev.slabwatch.model.internal.kind.VideoFrames;
import dev.slabwatch.model.internal.learn.Learner;
import dev.slabwatch.model.internal.learn.Learner.SlabReference;
import dev.slabwatch.model.internal.learn.OnlineModel;
import dev.slabwatch.model.internal.learn.Quarantine;
import dev.slabwatch.model.internal.pipeline.StreamDetector;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.ErrorHistory;
import dev.slabwatch.model.internal.predict.PredictTuning;
import dev.slabwatch.model.internal.predict.RecentLevel;
import dev.slabwatch.model.internal.predict.Subspace;
import dev.slabwatch.model.internal.score.Scorer;
import dev.slabwatch.model.internal.score.Statistic;
import dev.slabwatch.model.internal.score.StatisticHistory;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.NamedAxis;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.IntStream;

/**
 * Turns a detector's saved state into the named arrays of a {@link Checkpoint}, and back. Each {@code write} method is
 * followed by the {@code read} method that undoes it.
 *
 * <p>The names of the parts, and the order of the values in them, are the stored format. They keep their released
 * spelling even where the code now uses another word. A change to them needs a new {@link Checkpoint#VERSION}, a
 * migration in {@link #fromParts}, and {@code Detector.restore} to accept the old version.
 */
public final class CheckpointMapper {
    private CheckpointMapper() {}

    public static SortedMap<String, Checkpoint.Part> toParts(StreamDetector.State state) {
        PartWriter out = new PartWriter();
        Learner.State learner = state.learner();
        out.longs(
                "watch",
                flag(state.kind() instanceof VideoFrames),
                learner.window().size(),
                learner.warmUpSlabs());
        out.longs(
                "watch.seqs",
                learner.slabs().stream().mapToLong(SlabReference::seq).toArray());
        out.longs(
                "watch.times",
                learner.slabs().stream().mapToLong(SlabReference::time).toArray());
        out.longs("incident", state.incident().offending(), state.incident().firstAlert());
        writeAligner(out, state.aligner());
        writeQuarantine(out, learner.quarantine());
        learner.online().ifPresent(online -> writeOnlineModel(out, online));
        return out.parts();
    }

    /**
     * Returns the state in a checkpoint, or throws {@link IllegalArgumentException} if a part is absent or of the wrong
     * size.
     */
    public static StreamDetector.State fromParts(Checkpoint checkpoint) {
        PartReader in = new PartReader(checkpoint);
        long[] head = in.longs("watch", 3);
        StreamKind kind = head[0] == 1 ? new VideoFrames() : new DenseSlabs();
        long[] seqs = in.longs("watch.seqs");
        long[] times = in.longs("watch.times", seqs.length);
        List<SlabReference> slabs = IntStream.range(0, seqs.length)
                .mapToObj(n -> new SlabReference(seqs[n], times[n]))
                .toList();
        int inWindow = (int) Math.min(head[1], slabs.size());
        long[] incident = in.longs("incident", 2);
        return new StreamDetector.State(
                kind,
                readAligner(in),
                new IncidentTracker.State(incident[0], incident[1]),
                new Learner.State(
                        slabs.subList(0, inWindow),
                        slabs.subList(inWindow, slabs.size()),
                        readQuarantine(in),
                        head[2],
                        in.has("learner") ? Optional.of(readOnlineModel(in, kind)) : Optional.empty()));
    }

    private static void writeAligner(PartWriter out, Aligner.State aligner) {
        Axes.State axes = aligner.axes();
        out.ints("axes.shape", axes.shape().lengths());
        for (int axis = 0; axis < axes.named().size(); axis++) {
            NamedAxis.State named = axes.named().get(axis);
            out.texts("axes." + axis + ".names", named.names());
            out.longs("axes." + axis + ".joined", named.joined());
            out.longs("axes." + axis + ".seen", named.seen());
            out.ints("axes." + axis + ".first", axes.firstOrder()[axis]);
        }
        Clock.State clock = aligner.clock();
        out.longs("clock", clock.newest(), clock.leap(), clock.gap(), clock.lateRun());
    }

    private static Aligner.State readAligner(PartReader in) {
        Shape shape = Shape.of(in.ints("axes.shape"));
        List<NamedAxis.State> named = new ArrayList<>();
        int[][] firstOrder = new int[in.has("axes.0.names") ? shape.axes() : 0][];
        for (int axis = 0; axis < firstOrder.length; axis++) {
            List<String> names = in.texts("axes." + axis + ".names");
            named.add(new NamedAxis.State(
                    names,
                    in.longs("axes." + axis + ".joined", names.size()),
                    in.longs("axes." + axis + ".seen", names.size())));
            firstOrder[axis] = in.ints("axes." + axis + ".first");
        }
        long[] clock = in.longs("clock", 4);
        return new Aligner.State(
                new Axes.State(shape, named, firstOrder), new Clock.State(clock[0], clock[1], clock[2], clock[3]));
    }

    private static void writeQuarantine(PartWriter out, Quarantine.State quarantine) {
        out.longs("withholding", quarantine.run(), flag(quarantine.open()), flag(quarantine.faint()));
        out.ints("withholding.recurrences", quarantine.recurrences());
    }

    private static Quarantine.State readQuarantine(PartReader in) {
        long[] run = in.longs("withholding", 3);
        return new Quarantine.State(run[0], run[1] == 1, run[2] == 1, in.ints("withholding.recurrences"));
    }

    private static void writeOnlineModel(PartWriter out, OnlineModel.State online) {
        Grid grid = online.cells().grid();
        out.longs("learner", online.sinceRefit(), online.cells().laidOutAt());
        out.ints("grid.shape", grid.shape().lengths());
        online.rareEdges().ifPresent(edges -> {
            out.longs(
                    "grid.cells",
                    IntStream.range(0, grid.size()).mapToLong(grid::cell).toArray());
            writeRareEdges(out, edges);
        });
        writeCellModel(out, online.cells());
        writeScorer(out, online.scorer());
        online.fit().ifPresent(fit -> writeFit(out, fit));
    }

    private static OnlineModel.State readOnlineModel(PartReader in, StreamKind first) {
        long[] counts = in.longs("learner", 2);
        Shape shape = Shape.of(in.ints("grid.shape"));
        boolean graph = in.has("grid.cells");
        Grid grid = graph ? Grid.listed(shape, in.longs("grid.cells")) : Grid.full(shape);
        return new OnlineModel.State(
                readCellModel(in, graph ? new SparseGraph() : first, grid, counts[1]),
                graph ? Optional.of(readRareEdges(in, shape)) : Optional.empty(),
                readScorer(in),
                readFit(in),
                (int) counts[0]);
    }

    private static void writeCellModel(PartWriter out, CellModel.State cells) {
        writeBaseline(out, cells.baseline());
        out.rows("subspace.basis", cells.subspace().basis());
        out.floats("subspace.swing", cells.subspace().stdDev());
        out.floats("subspace.sigma", cells.subspace().sigma());
        out.floats("noise.misfit", cells.errors().residualVariance());
        out.floats("noise.surprise", cells.errors().innovationVariance());
        out.floats("noise.seen", cells.errors().seen());
        out.floats("noise.drift", cells.errors().drift());
        out.doubles("noise.lingering", cells.errors().driftSums());
        out.floats("model.sigma", cells.sigma());
        out.doubles("recent.loadings", cells.recent().loadings());
        out.floats("recent.last", cells.recent().last());
        out.longs("model.missed", cells.skipped());
    }

    private static CellModel.State readCellModel(PartReader in, StreamKind kind, Grid grid, long laidOutAt) {
        int size = grid.size();
        float[][] basis = in.rows("subspace.basis", size);
        return new CellModel.State(
                kind,
                grid,
                laidOutAt,
                readBaseline(in, size),
                new Subspace.State(basis, in.floats("subspace.swing", size), in.floats("subspace.sigma", size)),
                new ErrorHistory(
                        in.floats("noise.misfit", size),
                        in.floats("noise.surprise", size),
                        in.floats("noise.seen", size),
                        in.floats("noise.drift", size),
                        in.doubles("noise.lingering", 2)),
                in.floats("model.sigma", size),
                new RecentLevel(
                        in.doubles("recent.loadings", basis.length),
                        in.floats("recent.last", Math.min(size, PredictTuning.PROBE_CELLS))),
                (int) in.longs("model.missed", 1)[0]);
    }

    private static void writeBaseline(PartWriter out, Baseline baseline) {
        out.texts("baseline.transform", List.of(baseline.scale().transform().name()));
        out.doubles("baseline.scale", flag(baseline.scale().whole()), baseline.gain());
        out.doubles("baseline.centre", baseline.centre());
        out.longs(
                "baseline.since",
                baseline.shifts().stream().mapToLong(Baseline.Shift::since).toArray());
        out.rows(
                "baseline.shifts",
                baseline.shifts().stream().map(Baseline.Shift::offset).toArray(float[][]::new));
        out.longs(
                "phases",
                baseline.cycle() instanceof Cycle.Periodic cycle
                        ? new long[] {cycle.period(), cycle.anchor(), cycle.interval()}
                        : new long[3]);
    }

    private static Baseline readBaseline(PartReader in, int size) {
        DetectorSettings.Transform transform =
                DetectorSettings.Transform.valueOf(String.join("", in.texts("baseline.transform")));
        double[] scale = in.doubles("baseline.scale", 2);
        float[][] offsets = in.rows("baseline.shifts", size);
        long[] since = in.longs("baseline.since", offsets.length);
        long[] cycle = in.longs("phases", 3);
        return new Baseline(
                new Scale(transform, scale[0] == 1),
                scale[1],
                in.doubles("baseline.centre", size),
                IntStream.range(0, since.length)
                        .mapToObj(n -> new Baseline.Shift(since[n], offsets[n]))
                        .toList(),
                Cycle.of((int) cycle[0], cycle[1], cycle[2]));
    }

    private static void writeRareEdges(PartWriter out, RareEdgeModel edges) {
        RareEdgeModel.Usual usual = edges.usual();
        out.doubles("strays", usual.meanCount(), usual.countVariance(), usual.medianSize(), usual.sizeSpread());
        for (int axis = 0; axis < edges.rates().length; axis++) {
            out.rows("strays." + axis, new float[][] {edges.rates()[axis], edges.dispersions()[axis]});
        }
    }

    private static RareEdgeModel readRareEdges(PartReader in, Shape shape) {
        List<float[][]> axes = IntStream.range(0, shape.axes())
                .mapToObj(axis -> in.rows("strays." + axis, shape.length(axis)))
                .toList();
        double[] usual = in.doubles("strays", 4);
        return new RareEdgeModel(
                axes.stream().map(axis -> axis[0]).toArray(float[][]::new),
                axes.stream().map(axis -> axis[1]).toArray(float[][]::new),
                new RareEdgeModel.Usual(usual[0], usual[1], usual[2], usual[3]));
    }

    private static void writeScorer(PartWriter out, Scorer.State scorer) {
        writeHistory(out, "history.error", scorer.errors());
        scorer.statistics().forEach((statistic, history) -> writeHistory(out, partName(statistic), history));
    }

    private static Scorer.State readScorer(PartReader in) {
        Map<Statistic, StatisticHistory.State> histories = new EnumMap<>(Statistic.class);
        for (Statistic statistic : Statistic.values()) {
            if (in.has(partName(statistic))) {
                histories.put(statistic, readHistory(in, partName(statistic)));
            }
        }
        return new Scorer.State(readHistory(in, "history.error"), histories);
    }

    private static void writeHistory(PartWriter out, String name, StatisticHistory.State history) {
        out.longs(name + ".counts", history.added(), history.summarised(), history.values().length);
        out.doubles(name + ".summary", history.median(), history.spread());
        out.floats(name, history.values());
    }

    private static StatisticHistory.State readHistory(PartReader in, String name) {
        long[] counts = in.longs(name + ".counts", 3);
        double[] summary = in.doubles(name + ".summary", 2);
        return new StatisticHistory.State(
                in.floats(name, (int) counts[2]), counts[0], summary[0], summary[1], (int) counts[1]);
    }

    private static String partName(Statistic statistic) {
        return "history."
                + statistic
                        .name()
                        .replace("RARE_EDGE_SIZE", "STRAY_CELL")
                        .replace("RARE_EDGE", "STRAY")
                        .toLowerCase(Locale.ROOT);
    }

    /** The loadings are stored as one row of zeros, since a warm start finds its own. */
    private static void writeFit(PartWriter out, LowRank fit) {
        out.matrix("fit.0", new double[1][fit.loadings()[0].length]);
        for (int mode = 1; mode < fit.factors().size(); mode++) {
            out.matrix("fit." + mode, fit.factors().get(mode));
        }
        if (fit instanceof TuckerModel tucker) {
            out.doubles("fit.core", tucker.core());
        }
    }

    private static Optional<LowRank> readFit(PartReader in) {
        List<double[][]> factors = new ArrayList<>();
        while (in.has("fit." + factors.size())) {
            factors.add(in.matrix("fit." + factors.size()));
        }
        if (factors.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(
                in.has("fit.core") ? new TuckerModel(in.doubles("fit.core"), factors) : new CpModel(factors));
    }

    private static int flag(boolean value) {
        return value ? 1 : 0;
    }
}
