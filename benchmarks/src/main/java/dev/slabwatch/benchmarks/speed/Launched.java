package dev.slabwatch.benchmarks.speed;

import dev.slabwatch.app.internal.failure.Failure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A {@code slabwatch} command that runs as its own process, until it is closed. */
record Launched(Process process) implements AutoCloseable {
    /** Returns an address on loopback that nothing listens on. */
    static String freeAddress() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return "127.0.0.1:" + free.getLocalPort();
        }
    }

    static Launched broker(Bench bench, String address) {
        return of(
                bench,
                "1g",
                "broker",
                "--kafka-port",
                address.substring(address.indexOf(':') + 1),
                "--data-dir",
                bench.scratch().resolve("broker"));
    }

    static Launched service(Bench bench, String heap, Traffic traffic, String... settings) {
        List<Object> command = new ArrayList<>(
                List.of("run", "--http-port", 0, "--data-dir", bench.scratch().resolve("service")));
        command.addAll(traffic.serviceOptions());
        command.addAll(List.of(settings));
        return of(bench, heap, command.toArray());
    }

    private static Launched of(Bench bench, String heap, Object... arguments) {
        ProcessBuilder builder = Bench.command(
                        Stream.concat(Stream.of(bench.checkout().resolve("slabwatch")), Stream.of(arguments))
                                .toArray())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        bench.scratch().resolve("processes.log").toFile()));
        builder.environment().put("JAVA_OPTS", "-Xmx" + heap);
        try {
            return new Launched(builder.start());
        } catch (IOException e) {
            throw Failure.of("cannot run " + builder.command(), e);
        }
    }

    long processorNanos() {
        return process.info().totalCpuDuration().orElseThrow().toNanos();
    }

    void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
