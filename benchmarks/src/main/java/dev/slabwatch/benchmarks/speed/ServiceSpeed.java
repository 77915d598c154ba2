package dev.slabwatch.benchmarks.speed;

import static dev.slabwatch.benchmarks.speed.SpeedTable.number;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.benchmarks.accuracy.Recording;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.schemas.SlabCodec;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The whole service, exactly once, with a real broker, the service and this client as three processes on loopback. */
record ServiceSpeed(Bench bench) {
    private static final int STREAMS = 16;
    private static final int SLABS = 30_000 * STREAMS;

    /**
     * Kafka Streams and the detector keep the JIT busy for most of a minute, so a service first runs at a gentle pace.
     */
    private static final int WARM_UP = 240_000;

    private static final int WARM_UP_RATE = 4000;

    void run() throws IOException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Launched broker = Launched.of(
                bench,
                "broker",
                "--kafka-port",
                port,
                "--data-dir",
                bench.scratch().resolve("broker"));
        try (broker) {
            String address = "127.0.0.1:" + port;
            List<byte[]> taxi = Recording.read(bench.taxi()).stream()
                    .map(SlabCodec::toProtobuf)
                    .toList();
            // A stream that never finishes warming is decoded, stored and answered, but its detector does no work.
            double idle =
                    slabs(new Traffic(address, "idle"), taxi, false, "--set", "window=8", "--set", "warm-up=100000");
            double busy = slabs(new Traffic(address, "busy"), taxi, true);
            bench.table()
                    .atLeast(
                            "Service, 30×30 Protobuf slabs, 16 streams",
                            number(busy) + " slabs/s",
                            "With an idle detector: " + number(idle),
                            busy / idle,
                            0.6);
            frames(new Traffic(address, "frames"));
        }
    }

    private double slabs(Traffic traffic, List<byte[]> records, boolean whole, Object... settings) {
        Launched service = start(traffic, settings);
        try (traffic;
                service) {
            traffic.delays(records, STREAMS, WARM_UP / 3, WARM_UP_RATE);
            if (whole) {
                // Now, before the broker has compacted any of it.
                changelog("slabs", traffic);
            }
            traffic.delays(records, STREAMS, WARM_UP - WARM_UP / 3, WARM_UP_RATE);
            double rate = traffic.rate(records, STREAMS, SLABS);
            if (whole) {
                delays(traffic.delays(records, STREAMS, 4000, 200));
            }
            return rate;
        }
    }

    private void delays(double[] delays) {
        double p99 = Quantiles.of(delays, 0.99);
        String figures = "median " + number(Quantiles.median(delays)) + " ms, p99 " + number(p99) + " ms";
        bench.table().limit("Slab sent to committed verdict read, at 200 slabs/s", figures, "p99 ≤ 250 ms", p99 <= 250);
    }

    private void changelog(String what, Traffic traffic) {
        double ratio = traffic.changelogRatio();
        bench.table().limit("Changelog bytes for each byte of those " + what, number(ratio), "< 2", ratio < 2);
    }

    private void frames(Traffic traffic) throws IOException {
        List<byte[]> jpegs = new ArrayList<>();
        try (Stream<Path> files = Files.list(bench.frames())) {
            for (Path file : files.sorted().toList()) {
                jpegs.add(Files.readAllBytes(file));
            }
        }
        if (jpegs.isEmpty()) {
            throw Failure.badInput(bench.frames() + " holds no frames");
        }
        int count = 15 * jpegs.size();
        Launched service = start(traffic);
        try (traffic;
                service) {
            double rate = traffic.rate(jpegs, 1, count);
            bench.table()
                    .limit(
                            "JPEG frames of 240×320 through the broker, 1 GB heap",
                            number(rate) + " frames/s",
                            "≥ 60",
                            rate >= 60);
            changelog("frames", traffic);
        }
    }

    private Launched start(Traffic traffic, Object... settings) {
        List<Object> command = new ArrayList<>(
                List.of("run", "--http-port", 0, "--data-dir", bench.scratch().resolve("service")));
        command.addAll(traffic.serviceOptions());
        command.addAll(List.of(settings));
        return Launched.of(bench, command.toArray());
    }
}
