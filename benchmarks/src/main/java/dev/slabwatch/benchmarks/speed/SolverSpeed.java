package dev.slabwatch.benchmarks.speed;

import static dev.slabwatch.benchmarks.speed.SpeedTable.number;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.Solvers;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.fit.TuckerModel;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.settings.SolverSettings;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Batch fits, and the kernels beside the machine's limits. */
record SolverSpeed(Bench bench) {
    private static final int SWEEPS = 20;
    private static final Effort EFFORT = Effort.of(SWEEPS).withTolerance(0);
    private static final Solver IRALS = Solvers.of(SolverSettings.defaults());

    void run() {
        Tensor cube = uniformCube();
        double sweep = sweepMillis(cube, 8);
        bench.table().figure("IRALS sweep, 200³, rank 10", number(sweep) + " ms");
        twoCores(cube, sweep);
        kernel(cube);
        rtcur();
    }

    static Tensor uniformCube() {
        SplittableRandom random = new SplittableRandom(1);
        return Tensor.of(
                Shape.of(200, 200),
                Matrices.floatColumns(Stream.generate(() -> random.doubles(200).toArray())
                        .limit(40_000)
                        .toArray(double[][]::new)));
    }

    static double sweepMillis(Tensor cube, int runs) {
        return 1000 * Bench.fastest(runs, () -> IRALS.fit(cube, 10, EFFORT)) / SWEEPS;
    }

    private void twoCores(Tensor cube, double oneCore) {
        if (!IRALS.fit(cube, 10, EFFORT.withParallel(true))
                .objective()
                .equals(IRALS.fit(cube, 10, EFFORT).objective())) {
            throw Failure.of("the fit on all cores differs from the fit on one");
        }
        double sweep = 1000 * Bench.fastest(12, () -> IRALS.fit(cube, 10, EFFORT.withParallel(true))) / SWEEPS;
        String work = "The same on " + Runtime.getRuntime().availableProcessors() + " cores, same result";
        bench.table().beside(work, number(sweep) + " ms", "One core: " + number(oneCore), oneCore / sweep);
    }

    /** A sweep's two passes. The limit is the longer of the times that its arithmetic and its reading need. */
    private void kernel(Tensor cube) {
        float[][] basis = Arrays.copyOf(cube.slabs(), 10);
        double[][] loadings = Matrices.gaussian(10, 200, new SplittableRandom(1));
        float[][] pooled = new float[10][40_000];
        double arithmetic = 8e7 / bench.peer("python3", "peak");
        double reading = 32e6 / bench.peer("python3", "bandwidth");
        double limit = Math.max(arithmetic, reading);
        String bound = (arithmetic > reading ? "Multiply-add peak: " : "Memory bandwidth: ") + number(1000 * limit);
        double dots = Bench.fastest(50, () -> Kernels.BEST.dots(cube.slabs(), basis));
        double combine = Bench.fastest(50, () -> Kernels.BEST.combine(loadings, cube.slabs(), pooled, 0, 40_000));
        bench.table().beside("Kernel `dots`, one pass of that sweep", number(1000 * dots) + " ms", bound, limit / dots);
        bench.table()
                .beside("Kernel `combine`, the other pass", number(1000 * combine) + " ms", bound, limit / combine);
    }

    private void rtcur() {
        SplittableRandom random = new SplittableRandom(1);
        Grid grid = Grid.full(Shape.of(300, 300));
        TuckerModel planted = new TuckerModel(
                Matrices.gaussian(1, 27, random)[0],
                Stream.generate(() -> Matrices.gaussian(300, 3, random))
                        .limit(3)
                        .toList());
        float[][] truth = planted.slabs(grid);
        float[][] slabs = planted.slabs(grid);
        double typical = Arrays.stream(truth)
                .flatMapToDouble(slab -> IntStream.range(0, slab.length).mapToDouble(k -> Math.abs(slab[k])))
                .average()
                .orElseThrow();
        for (float[] slab : slabs) {
            for (int k = 0; k < slab.length; k++) {
                slab[k] += random.nextDouble() < 0.2 ? (float) random.nextDouble(-typical, typical) : 0;
            }
        }
        Solver solver = Solvers.of(SolverSettings.defaults().with("method", "rtcur"));
        Effort effort = Effort.of(100).withTolerance(1e-5);
        double seconds = Bench.fastest(8, () -> solver.fit(new Tensor(grid, slabs), 3, effort));
        double error = error(solver.fit(new Tensor(grid, slabs), 3, effort), grid, truth);
        String ours = number(seconds) + " s, error " + String.format(Locale.ROOT, "%.0e", error);
        bench.table().figure("RTCUR-FC, 300³, 20% outliers", ours);
    }

    private static double error(Fit fit, Grid grid, float[][] truth) {
        float[][] fitted = fit.model().slabs(grid);
        double error = 0;
        double energy = 0;
        for (int t = 0; t < truth.length; t++) {
            for (int k = 0; k < truth[t].length; k++) {
                error += Math.pow(fitted[t][k] - truth[t][k], 2);
                energy += Math.pow(truth[t][k], 2);
            }
        }
        return Math.sqrt(error / energy);
    }
}
