package dev.slabwatch.benchmarks.speed;

import static dev.slabwatch.benchmarks.speed.SpeedTable.number;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.benchmarks.accuracy.Recording;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.schemas.SlabCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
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
        String address = Launched.freeAddress();
        Launched broker = Launched.broker(bench, address);
        try (broker) {
            slabs(new Traffic(address, "slabs"), Recording.read(bench.taxi()));
            frames(new Traffic(address, "frames"));
        }
    }

    private void slabs(Traffic traffic, List<Slab> slabs) {
        double bare = bareSeconds(slabs);
        List<byte[]> records = slabs.stream().map(SlabCodec::toProtobuf).toList();
        Launched service = Launched.service(bench, "1g", traffic);
        try (traffic;
                service) {
            traffic.delays(records, STREAMS, WARM_UP / 3, WARM_UP_RATE);
            // Now, before the broker has compacted any of it.
            changelog("slabs", traffic);
            traffic.delays(records, STREAMS, WARM_UP - WARM_UP / 3, WARM_UP_RATE);
            Traffic.Pace pace = traffic.pace(records, STREAMS, SLABS, service);
            bench.table()
                    .figure(
                            "Service, 30×30 Protobuf slabs, 16 streams",
                            number(pace.perSecond()) + " slabs per second");
            bench.table()
                    .beside(
                            "Its processor time",
                            number(1e6 * pace.processorSeconds()) + " µs per slab",
                            "Bare detectors: " + number(1e6 * bare),
                            pace.processorSeconds() / bare);
            delays(traffic.delays(records, STREAMS, 4000, 200));
        }
    }

    /** Returns the processor time per slab that this process takes to judge the same streams, with no Kafka. */
    private static double bareSeconds(List<Slab> slabs) {
        List<Detector> detectors = Stream.generate(() -> new Detector(DetectorSettings.defaults()))
                .limit(STREAMS)
                .toList();
        Duration before = Duration.ZERO;
        for (int n = 0; n < WARM_UP + SLABS / 4; n++) {
            before = n == WARM_UP ? processorTime() : before;
            detectors
                    .get(n % STREAMS)
                    .judge(slabs.get(Traffic.place(n, STREAMS, slabs.size())), System.currentTimeMillis());
        }
        return processorTime().minus(before).toNanos() / 1e9 / (SLABS / 4.0);
    }

    private static Duration processorTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    }

    private void delays(double[] delays) {
        double p99 = Quantiles.of(delays, 0.99);
        String figures = "median " + number(Quantiles.median(delays)) + " ms, p99 " + number(p99) + " ms";
        bench.table().figure("Slab sent to committed verdict read, at 200 per second", figures);
    }

    private void changelog(String what, Traffic traffic) {
        double ratio = traffic.changelogRatio();
        bench.table().figure("Changelog bytes for each byte of those " + what, number(ratio));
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
        Launched service = Launched.service(bench, "1g", traffic);
        try (traffic;
                service) {
            double rate = traffic.pace(jpegs, 1, count, service).perSecond();
            bench.table()
                    .figure(
                            "JPEG frames of 240×320 through the broker, 1 GB heap",
                            number(rate) + " frames per second");
            changelog("frames", traffic);
        }
    }
}
