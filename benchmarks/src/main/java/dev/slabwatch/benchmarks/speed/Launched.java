package dev.slabwatch.benchmarks.speed;

import dev.slabwatch.app.internal.failure.Failure;
import java.io.IOException;
import java.util.stream.Stream;

/** A {@code slabwatch} command that runs as its own process in a 1 GB heap, until it is closed. */
record Launched(Process process) implements AutoCloseable {
    static Launched of(Bench bench, Object... arguments) {
        ProcessBuilder builder = Bench.command(
                        Stream.concat(Stream.of(bench.checkout().resolve("slabwatch")), Stream.of(arguments))
                                .toArray())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        bench.scratch().resolve("processes.log").toFile()));
        builder.environment().put("JAVA_OPTS", "-Xmx1g");
        try {
            return new Launched(builder.start());
        } catch (IOException e) {
            throw Failure.of("cannot run " + builder.command(), e);
        }
    }

    long processorNanos() {
        return process.info().totalCpuDuration().orElseThrow().toNanos();
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
