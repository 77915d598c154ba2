package dev.slabwatch.benchmarks.speed;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Kernels;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import picocli.CommandLine.Command;

/** JMH timings of each product and its scalar twin, on a window of 336 slabs of 900 cells at rank 16. */
@Command(name = "kernels", description = "Times each kernel and its scalar twin with JMH.")
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class KernelTimings implements Callable<Integer> {
    private static final int CELLS = 900;

    @Param({"vector", "scalar"})
    public String kind = "vector";

    private final SplittableRandom random = new SplittableRandom(1);
    private final float[][] window = Matrices.floatColumns(Matrices.gaussian(CELLS, 336, random));
    private final float[][] basis = Matrices.floatColumns(Matrices.gaussian(CELLS, 16, random));
    private final double[][] loadings = Matrices.gaussian(16, 336, random);
    private final float[][] out = new float[16][CELLS];
    private Kernels kernels = Kernels.BEST;

    @Override
    public Integer call() throws RunnerException {
        new Runner(new OptionsBuilder()
                        .include(KernelTimings.class.getName())
                        .shouldFailOnError(true)
                        .build())
                .run();
        return 0;
    }

    @Setup
    public void choose() {
        kernels = Kernels.of(kind.equals("vector"));
    }

    @Benchmark
    public double[][] dots() {
        return kernels.dots(window, basis);
    }

    @Benchmark
    public float[][] combine() {
        kernels.combine(loadings, window, out, 0, CELLS);
        return out;
    }

    @Benchmark
    public double dot() {
        return kernels.dot(window[0], window[1]);
    }
}
