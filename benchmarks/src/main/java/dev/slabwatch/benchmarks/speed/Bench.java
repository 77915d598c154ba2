package dev.slabwatch.benchmarks.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.cli.Console;
import dev.slabwatch.app.internal.cli.SlabwatchCommand;
import dev.slabwatch.app.internal.failure.Failure;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Where the measurements find their inputs, and how they time work and run other programs.
 *
 * @param checkout the repository, for the launcher and the Python peers
 * @param data holds the public data sets
 *
 */
record Bench(Path checkout, Path data, Path scratch, SpeedTable table) {
    /** Debian's, which is the one that has OpenCV. */
    static final String SYSTEM_PYTHON = "/usr/bin/python3";

    Path taxi() {
        return data.resolve("nyc-taxi.npy");
    }

    Path frames() {
        return data.resolve("highway/frames");
    }

    /** Returns the least time of several runs, in seconds. The first ones also serve to warm the JIT up. */
    static double fastest(int runs, Runnable work) {
        double least = Double.POSITIVE_INFINITY;
        for (int run = 0; run < runs; run++) {
            long start = System.nanoTime();
            work.run();
            least = Math.min(least, (System.nanoTime() - start) / 1e9);
        }
        return least;
    }

    /** Returns the bytes of heap that a full collection leaves. */
    static double liveHeap() {
        ManagementFactory.getMemoryMXBean().gc();
        return (double) ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
    }

    /** Returns the figure that one of the Python peers prints. */
    double peer(String python, Object... arguments) {
        List<Object> command = new ArrayList<>(List.of(python, "-B", checkout.resolve("benchmarks/peers/measure.py")));
        command.addAll(List.of(arguments));
        return Double.parseDouble(output(command.toArray()).strip());
    }

    /** Runs a program to its end, and returns what it printed. BLAS gets one thread and picks its own kernels. */
    String output(Object... command) {
        return output(Map.of(), command);
    }

    /** Does the same with some more variables in its environment. */
    String output(Map<String, String> variables, Object[] command) {
        Path errors = scratch.resolve("errors");
        ProcessBuilder builder = command(command).redirectError(errors.toFile());
        builder.environment().keySet().removeAll(List.of("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"));
        builder.environment().put("OPENBLAS_NUM_THREADS", "1");
        builder.environment().putAll(variables);
        try {
            Process process = builder.start();
            String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
            if (process.waitFor() != 0) {
                throw Failure.of(builder.command() + " failed: " + Files.readString(errors));
            }
            return printed;
        } catch (IOException | InterruptedException e) {
            throw Failure.of("cannot run " + builder.command(), e);
        }
    }

    /** Runs a {@code slabwatch} command in this process. */
    void runHere(Object... words) {
        StringWriter log = new StringWriter();
        Console console = new Console(
                new PrintWriter(Writer.nullWriter()), new PrintWriter(log), Map.of(), CompletableFuture::new);
        if (SlabwatchCommand.execute(
                        console, Stream.of(words).map(String::valueOf).toArray(String[]::new))
                != 0) {
            throw Failure.of(List.of(words) + " failed: " + log);
        }
    }

    static ProcessBuilder command(Object... words) {
        return new ProcessBuilder(Stream.of(words).map(String::valueOf).toList());
    }
}
