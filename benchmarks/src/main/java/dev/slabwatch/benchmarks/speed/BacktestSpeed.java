package dev.slabwatch.benchmarks.speed;

import static dev.slabwatch.benchmarks.speed.SpeedTable.number;

import dev.slabwatch.benchmarks.accuracy.CsvRows;
import dev.slabwatch.benchmarks.accuracy.Recording;
import dev.slabwatch.benchmarks.peers.ThresholdedForest;
import dev.slabwatch.model.data.Slab;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Whole backtests of real metrics, beside a thresholded Random Cut Forest. Both run in this process after a first pass,
 * so neither pays for starting Java. A backtest reads its file and writes its verdicts and report, while the forest is
 * given its points.
 */
record BacktestSpeed(Bench bench) {
    /** The forest's cost per slab is steady after a few hundred, and it would need minutes for a whole family. */
    private static final int FOREST_SLABS = 3000;

    void run() {
        family("machines", "38 cells", 40);
        family("series", "one cell", 12);
    }

    private void family(String name, String size, double target) {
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
                .atLeast(
                        "Backtest of `" + name + "`, " + size,
                        number(slabs / seconds) + " slabs per second",
                        "Thresholded forest: " + number(slabs / forestSeconds),
                        forestSeconds / seconds,
                        target);
    }

    private void backtest(Path folder, Map<String, String> stream) {
        bench.runHere(
                "backtest",
                folder.resolve(Objects.requireNonNull(stream.get("file"))),
                "--every",
                Objects.requireNonNull(stream.get("every")),
                "--out",
                bench.scratch().resolve("backtest"));
    }
}
