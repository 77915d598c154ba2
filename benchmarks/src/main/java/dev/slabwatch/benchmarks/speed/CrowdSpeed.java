package dev.slabwatch.benchmarks.speed;

import dev.slabwatch.schemas.SlabCodec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;

/** One instance with very many small streams, whose windows are full: what each costs, and how long all take to come back after a kill. */
record CrowdSpeed(Bench bench, int streams) {
    /** The youngest stream gets this many slabs, which fill its window. */
    private static final int LEAST_SLABS = 352;

    private static final int BACKLOG_MINUTES = 6;
    private static final int PACED_MINUTES = 2;

    void run() throws IOException {
        String address = Launched.freeAddress();
        List<byte[]> records = records();
        Launched broker = Launched.broker(bench, address);
        try (broker;
                Traffic traffic = new Traffic(address, "crowd").minutely(LEAST_SLABS + 2 * Traffic.AGES)) {
            try (Launched service = start(traffic)) {
                int slabs =
                        Traffic.ORIGINALS * (LEAST_SLABS + Traffic.AGES) - Traffic.ORIGINALS * (Traffic.AGES - 1) / 2;
                traffic.pace(records, Traffic.ORIGINALS, slabs, service);
            }
            traffic.multiply(streams);
            long killed;
            long started = System.nanoTime();
            try (Launched service = start(traffic)) {
                traffic.judgeEach(records, streams);
                figure(
                        "From a start with only the changelog until every stream has been judged",
                        (System.nanoTime() - started) / 1e9,
                        "s");
                Traffic.Pace pace = traffic.pace(records, streams, BACKLOG_MINUTES * streams, service);
                figure(
                        String.format(Locale.ROOT, "A backlog of %,d streams of 4×4", streams),
                        pace.perSecond(),
                        "slabs per second");
                figure("Its processor time", 1e6 * pace.processorSeconds(), "µs per slab");
                paced(traffic, records, service);
                figure("Live heap of the service", liveHeap(service) / 1e3 / streams, "kB per stream");
                service.kill();
                killed = System.nanoTime();
            }
            Launched again = start(traffic);
            try (again) {
                traffic.judgeEach(records, streams);
                figure(
                        "From `kill -9` until every stream has been judged again",
                        (System.nanoTime() - killed) / 1e9,
                        "s");
            }
        }
    }

    private void paced(Traffic traffic, List<byte[]> records, Launched service) {
        int slabs = PACED_MINUTES * streams;
        Map<TopicPartition, Long> offsets = traffic.changelogEnds();
        long before = service.processorNanos();
        traffic.delays(records, streams, slabs, streams / 60.0);
        figure(
                "Processor time at one slab a minute each",
                (service.processorNanos() - before) / 1e3 / slabs,
                "µs per slab");
        figure("Changelog, before compression", (double) traffic.changelogBytes(offsets) / slabs, "bytes per slab");
    }

    /** The histogram's last line has the bytes of all objects that a full collection leaves. */
    private double liveHeap(Launched service) {
        Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
        String histogram = bench.output(jcmd, service.process().pid(), "GC.class_histogram")
                .strip();
        return Double.parseDouble(histogram.substring(histogram.lastIndexOf(' ') + 1));
    }

    private void figure(String work, double value, String unit) {
        bench.table().figure(work, SpeedTable.number(value) + " " + unit);
    }

    private Launched start(Traffic traffic) {
        int megabytes = 1000 + streams / 7;
        return Launched.service(bench, megabytes + "m", traffic, "--set", "cache-memory=" + megabytes);
    }

    private static List<byte[]> records() {
        SplittableRandom random = new SplittableRandom(1);
        return IntStream.range(0, 2400)
                .mapToObj(t -> SlabCodec.toProtobuf(SizingCommand.slab(4, t, random)))
                .toList();
    }
}
