package dev.slabwatch.model.internal.state;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.baseline.Normals;
import dev.slabwatch.model.internal.baseline.Scale;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.kind.RareEdgeModel;
import dev.slabwatch.model.internal.kind.SparseGraph;
import dev.slabwatch.model.internal.kind.StreamKind;
import dev.slabwatch.model.internal.learn.CycleFinder;
import dev.slabwatch.model.internal.learn.CycleSearch;
import dev.slabwatch.model.internal.learn.EarlierNormal;
import dev.slabwatch.model.internal.learn.OnlineModel;
import dev.slabwatch.model.internal.learn.SavedFit;
import dev.slabwatch.model.internal.predict.CellModel;
import dev.slabwatch.model.internal.predict.ErrorHistory;
import dev.slabwatch.model.internal.predict.Subspace;
import dev.slabwatch.model.internal.stream.Differencing;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The parts of a checkpoint that hold a warm stream's model. Each {@code write} method is followed by the {@code read}
 * method that undoes it.
 */
final class ModelParts {
    private ModelParts() {}

    static void write(PartWriter out, OnlineModel.State online) {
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
        ScorerParts.write(out, online.memory());
        CycleParts.write(out, online.search());
        for (int n = 0; n < online.earlier().size(); n++) {
            writeEarlierNormal(out, "earlier." + n, online.earlier().get(n));
        }
        online.fit().ifPresent(fit -> writeFit(out, fit));
    }

    static OnlineModel.State read(PartReader in, StreamKind first) {
        long[] counts = in.longs("learner", 2);
        Shape shape = Shape.of(in.ints("grid.shape"));
        boolean graph = in.has("grid.cells");
        Grid grid = graph ? Grid.listed(shape, in.longs("grid.cells")) : Grid.full(shape);
        CycleSearch.State search = CycleParts.read(in, grid.size());
        long[] phases = in.longs("phases", 3);
        Cycle cycle = search.finders().isEmpty()
                ? Cycle.of((int) phases[0], phases[1], phases[2])
                : Cycle.of(
                        grid.size(),
                        search.finders().stream().map(CycleFinder.State::season).toList());
        return new OnlineModel.State(
                readCellModel(in, graph ? new SparseGraph() : first, grid, counts[1], cycle),
                graph ? Optional.of(readRareEdges(in, shape)) : Optional.empty(),
                ScorerParts.read(in, grid),
                search,
                IntStream.iterate(0, n -> in.has("earlier." + n + ".cells"), n -> n + 1)
                        .mapToObj(n -> readEarlierNormal(in, "earlier." + n))
                        .toList(),
                in.has("fit.0") ? Optional.of(readFit(in)) : Optional.empty(),
                (int) counts[0]);
    }

    private static void writeCellModel(PartWriter out, CellModel.State cells) {
        writeBaseline(out, cells.baseline());
        out.rows("subspace.basis", cells.subspace().basis().array());
        out.floats("subspace.swing", cells.subspace().stdDev().array());
        out.floats("subspace.sigma", cells.subspace().sigma().array());
        writeErrors(out, cells.errors());
        out.floats("model.sigma", cells.sigma().array());
        out.doubles("recent.loadings", cells.recentLoadings().array());

        writeDifferencing(out, cells.differencing(), cells.grid().size());
    }

    private static CellModel.State readCellModel(
            PartReader in, StreamKind kind, Grid grid, long laidOutAt, Cycle cycle) {
        int size = grid.size();
        float[][] basis = in.rows("subspace.basis", size);
        return new CellModel.State(
                kind,
                grid,
                laidOutAt,
                readDifferencing(in),
                readBaseline(in, size, cycle),
                new Subspace.State(
                        new SavedArray<>(basis),
                        new SavedArray<>(in.floats("subspace.swing", size)),
                        new SavedArray<>(in.floats("subspace.sigma", size))),
                readErrors(in, size),
                new SavedArray<>(in.floats("model.sigma", size)),
                new SavedArray<>(in.doubles("recent.loadings", basis.length)));
    }

    /** A counter's anchor is 0, and any other cell's is NaN. A stream without counters has no anchors. */
    private static void writeDifferencing(PartWriter out, Differencing differencing, int cells) {
        double[] anchors = Rows.unknown(differencing.counters().isEmpty() ? 0 : cells);
        differencing.counters().stream().forEach(k -> anchors[k] = 0);
        out.doubles("differencing.anchors", anchors);
        out.longs("differencing.interval", differencing.interval());
    }

    private static Differencing readDifferencing(PartReader in) {
        double[] anchors = in.doubles("differencing.anchors");
        BitSet counters = new BitSet();
        IntStream.range(0, anchors.length).filter(k -> anchors[k] == 0).forEach(counters::set);
        return new Differencing(counters, in.longs("differencing.interval", 1)[0]);
    }

    private static void writeErrors(PartWriter out, ErrorHistory.State errors) {
        out.floats("noise.misfit", errors.residualVariance().array());
        out.floats("noise.surprise", errors.innovationVariance().array());
        out.floats("noise.seen", errors.seen().array());
        out.floats("noise.drift", errors.drift().array());
        out.doubles("noise.lingering", errors.driftSums().array());
        out.floats("noise.floors", errors.floors().array());
    }

    private static ErrorHistory.State readErrors(PartReader in, int size) {
        return new ErrorHistory.State(
                new SavedArray<>(in.floats("noise.misfit", size)),
                new SavedArray<>(in.floats("noise.surprise", size)),
                new SavedArray<>(in.floats("noise.seen", size)),
                new SavedArray<>(in.floats("noise.drift", size)),
                new SavedArray<>(in.doubles("noise.lingering", 2)),
                new SavedArray<>(in.floats("noise.floors", size)));
    }

    static void writeEarlierNormal(PartWriter out, String name, EarlierNormal normal) {
        out.longs(name, normal.until());
        writeNormals(out, name, normal.normals());
        out.floats(name + ".spreads", normal.spreads().array());
        out.ints(name + ".returns", normal.returns().array());
    }

    private static EarlierNormal readEarlierNormal(PartReader in, String name) {
        Normals normals = readNormals(in, name);
        return new EarlierNormal(
                in.longs(name, 1)[0],
                normals,
                new SavedArray<>(in.floats(name + ".spreads", normals.size())),
                new SavedArray<>(in.ints(name + ".returns")));
    }

    static void writeNormals(PartWriter out, String name, Normals normals) {
        out.ints(name + ".cells", normals.cells().array());
        out.doubles(name + ".centre", normals.centres().array());
        out.doubles(name + ".factors", normals.factors().array());
    }

    private static Normals readNormals(PartReader in, String name) {
        int[] cells = in.ints(name + ".cells");
        return Normals.of(
                cells, in.doubles(name + ".centre", cells.length), in.doubles(name + ".factors", cells.length));
    }

    private static void writeBaseline(PartWriter out, Baseline baseline) {
        out.texts("baseline.transform", List.of(baseline.scale().transform().name()));
        out.doubles("baseline.scale", PartWriter.flag(baseline.scale().whole()), baseline.gain());
        out.doubles("baseline.centre", baseline.centres().array());
        out.longs(
                "baseline.since",
                baseline.shifts().stream().mapToLong(Baseline.Shift::since).toArray());
        out.doubles("baseline.factors", baseline.factors().array());
        for (int n = 0; n < baseline.shifts().size(); n++) {
            writeNormals(out, "baseline.before." + n, baseline.shifts().get(n).before());
        }
        out.longs(
                "phases",
                baseline.cycle() instanceof Cycle.Periodic cycle
                        ? new long[] {cycle.period(), cycle.anchor(), cycle.interval()}
                        : new long[3]);
    }

    private static Baseline readBaseline(PartReader in, int size, Cycle cycle) {
        DetectorSettings.Transform transform =
                DetectorSettings.Transform.valueOf(String.join("", in.texts("baseline.transform")));
        double[] scale = in.doubles("baseline.scale", 2);
        long[] since = in.longs("baseline.since");

        return new Baseline(
                new Scale(transform, scale[0] == 1),
                scale[1],
                new SavedArray<>(in.doubles("baseline.centre", size)),
                new SavedArray<>(in.doubles("baseline.factors")),
                IntStream.range(0, since.length)
                        .mapToObj(n -> new Baseline.Shift(since[n], readNormals(in, "baseline.before." + n)))
                        .toList(),
                cycle);
    }

    private static void writeRareEdges(PartWriter out, RareEdgeModel edges) {
        RareEdgeModel.Usual usual = edges.usual();
        out.doubles("strays", usual.meanCount(), usual.countVariance(), usual.medianSize(), usual.sizeSpread());
        for (int axis = 0; axis < edges.rates().array().length; axis++) {
            out.rows("strays." + axis, new float[][] {
                edges.rates().array()[axis], edges.dispersions().array()[axis]
            });
        }
    }

    private static RareEdgeModel readRareEdges(PartReader in, Shape shape) {
        List<float[][]> axes = IntStream.range(0, shape.axes())
                .mapToObj(axis -> in.rows("strays." + axis, shape.length(axis)))
                .toList();
        double[] usual = in.doubles("strays", 4);
        return new RareEdgeModel(
                new SavedArray<>(axes.stream().map(axis -> axis[0]).toArray(float[][]::new)),
                new SavedArray<>(axes.stream().map(axis -> axis[1]).toArray(float[][]::new)),
                new RareEdgeModel.Usual(usual[0], usual[1], usual[2], usual[3]));
    }

    private static void writeFit(PartWriter out, SavedFit fit) {
        for (int mode = 0; mode < fit.factors().size(); mode++) {
            out.matrix("fit." + mode, fit.factors().get(mode).array());
        }
        fit.core().ifPresent(core -> out.doubles("fit.core", core.array()));
    }

    private static SavedFit readFit(PartReader in) {
        return new SavedFit(
                IntStream.iterate(0, mode -> in.has("fit." + mode), mode -> mode + 1)
                        .mapToObj(mode -> new SavedArray<>(in.matrix("fit." + mode)))
                        .toList(),
                in.has("fit.core") ? Optional.of(new SavedArray<>(in.doubles("fit.core"))) : Optional.empty());
    }
}
