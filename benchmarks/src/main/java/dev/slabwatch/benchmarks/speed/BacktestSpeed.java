package dev.slabwatch.benchmarks.speed;

import static dev.slabwatch.benchmarks.speed.SpeedTable.number;

import dev.slabwatch.benchmarks.accuracy.CsvRows;
import dev.slabwatch.benchmarks.accuracy.Recording;
import dev.slabwatch.benchmarks.peers.ThresholdedForest;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.SlabCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/**
 * Whole backtests of real metrics, beside a thresholded Random Cut Forest. Both run in this process after a first pass,
 * so neither pays for starting Java. A backtest reads its file and writes its verdicts and report, while the forest is
 * given its points.
 */
record BacktestSpeed(Bench bench) {
    /** The forest's cost per slab is steady after a few hundred, and it would need minutes for a whole family. */
    private static final int FOREST_SLABS = 3000;

    private static final int STREAMS = 16;

    void run() throws IOException {
        family("machines", "38 cells");
        family("series", "one cell");
        startUp();
        allCores();
    }

    private void family(String name, String size) {
        Path folder = bench.data().resolve("real").resolve(name);
        List<Map<String, String>> streams = CsvRows.read(folder.resolve("streams.csv"));
        double slabs = 0;
        double forestSeconds = 0;
        for (Map<String, String> stream : streams) {
            List<double[]> points = Recording.read(folder.resolve(stream.get("file"))).stream()
                    .map(Slab::toArray)
                    .toList();
            List<double[]> first = points.subList(0, Math.min(FOREST_SLABS, points.size()));
            slabs += points.size();
            forestSeconds +=
                    Bench.fastest(stream.equals(streams.get(0)) ? 2 : 1, () -> new ThresholdedForest().judge(first, 0))
                            * points.size()
                            / first.size();
        }
        double seconds = Bench.fastest(
                (int) Math.max(4, 1_000_000 / slabs), () -> streams.forEach(stream -> backtest(folder, stream)));
        bench.table()
                .beside(
                        "Backtest of `" + name + "`, " + size,
                        number(slabs / seconds) + " slabs per second",
                        "Thresholded forest: " + number(slabs / forestSeconds),
                        forestSeconds / seconds);
    }

    /** A new process on a file of a few slabs, beside one that shares only the classes of Java itself. */
    private void startUp() throws IOException {
        Path file = Files.write(bench.scratch().resolve("tiny.csv"), tinyTable());
        Object[] command = {bench.checkout().resolve("slabwatch"), "backtest", file, "--out", out()};
        double shared = Bench.fastest(10, () -> bench.output(command));
        double plain = Bench.fastest(
                10, () -> bench.output(Map.of("JAVA_OPTS", "-XX:SharedArchiveFile=" + javasOwnArchive()), command));
        bench.table()
                .beside(
                        "A whole `backtest` of 100 slabs of two cells",
                        number(shared) + " s",
                        "Without its class archive: " + number(plain),
                        shared / plain);
    }

    private static Path javasOwnArchive() {
        return Path.of(System.getProperty("java.home"), "lib", "server", "classes.jsa");
    }

    /** Several streams come only from a topic or a source, so this replays a topic, with its broker on the same cores. */
    private void allCores() throws IOException {
        List<byte[]> records =
                Recording.read(bench.taxi()).stream().map(SlabCodec::toProtobuf).toList();
        String address = Launched.freeAddress();
        Launched broker = Launched.broker(bench, address);
        try (broker;
                Traffic traffic = new Traffic(address, "history")) {
            traffic.send(records, STREAMS, STREAMS * records.size(), 0);
            ToDoubleFunction<String> seconds = threads -> Bench.fastest(
                    4,
                    () -> bench.runHere(
                            "backtest",
                            "--bootstrap-server",
                            address,
                            "--topic",
                            "history-slabs",
                            "--set",
                            "threads=" + threads,
                            "--out",
                            out()));
            double one = seconds.applyAsDouble("1");
            double all = seconds.applyAsDouble("auto");
            bench.table()
                    .beside(
                            "A replay of " + STREAMS + " taxi streams on "
                                    + Runtime.getRuntime().availableProcessors() + " cores",
                            number(all) + " s",
                            "`threads=1`: " + number(one),
                            one / all);
        }
    }

    private static List<String> tinyTable() {
        SplittableRandom random = new SplittableRandom(1);
        List<String> lines = new ArrayList<>(List.of("time,cpu,memory"));
        for (int minute = 0; minute < 100; minute++) {
            lines.add((1_700_000_000 + 60 * minute) + "," + random.nextInt(40, 60) + "," + random.nextInt(700, 800));
        }
        return lines;
    }

    private Path out() {
        return bench.scratch().resolve("backtest");
    }

    private void backtest(Path folder, Map<String, String> stream) {
        bench.runHere(
                "backtest",
                folder.resolve(Objects.requireNonNull(stream.get("file"))),
                "--every",
                Objects.requireNonNull(stream.get("every")),
                "--out",
                out());
    }
}
