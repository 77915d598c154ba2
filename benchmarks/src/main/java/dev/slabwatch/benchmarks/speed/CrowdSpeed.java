package dev.slabwatch.benchmarks.speed;

import static dev.slabwatch.benchmarks.speed.SpeedTable.number;

import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.schemas.SlabCodec;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** One instance with very many small streams: its rate once they are warm, and its time to come back after a kill. */
record CrowdSpeed(Bench bench) {
    private static final int STREAMS = 100_000;

    /** The number of slabs that each stream gets first, which takes it past its warm-up. */
    private static final int WARM_UP = 50;

    /** The rate is taken over the second half of this many further slabs, which hold one refit of every stream. */
    private static final int TIMED = 8;

    void run() throws IOException {
        String address = Launched.freeAddress();
        List<byte[]> records = records();
        Launched broker = Launched.broker(bench, address);
        try (broker;
                Traffic traffic = new Traffic(address, "crowd")) {
            Launched first = start(traffic);
            try (first) {
                traffic.pace(records, STREAMS, WARM_UP * STREAMS, first);
                Traffic.Pace pace = traffic.pace(records, STREAMS, TIMED * STREAMS, first);
                bench.table()
                        .figure(
                                String.format(Locale.ROOT, "%,d warm streams of 4×4, 16 GB heap", STREAMS),
                                number(pace.perSecond()) + " slabs per second");
                first.kill();
            }
            Launched second = start(traffic);
            try (second) {
                double[] delays = traffic.delays(records, STREAMS, STREAMS, 0);
                bench.table()
                        .figure("After `kill -9` and a restart, the first verdict", number(delays[0] / 1000) + " s");
                bench.table().figure("A verdict for every stream", number(Quantiles.of(delays, 1) / 1000) + " s");
            }
        }
    }

    private Launched start(Traffic traffic) {
        return Launched.service(bench, "16g", traffic, "--set", "cache-memory=11000");
    }

    private static List<byte[]> records() {
        SplittableRandom random = new SplittableRandom(1);
        return IntStream.range(0, 2400)
                .mapToObj(t -> SlabCodec.toProtobuf(SizingCommand.slab(4, t, random)))
                .toList();
    }
}
