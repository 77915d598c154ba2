package dev.slabwatch.benchmarks.speed;

import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.DetectorSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;

/** Measures the heap that a stream with a full window holds, beside the formula in docs/operations.md. */
@Command(name = "sizing", description = "Prints the heap that a stream holds, beside the sizing formula.")
public final class SizingCommand implements Runnable {
    private static final int WINDOW = 336;

    /** The long memory is full after this many slabs, which are five minutes apart. */
    private static final int SLABS = 6500;

    private static final Duration INTERVAL = Duration.ofMinutes(5);

    /** A stream's heap rises and falls with the day and the week, so the streams' ages are spread over a week. */
    private static final int WEEK_SLABS = 2016;

    @Override
    public void run() {
        System.out.println("| Slab | Formula, kB | Detector's own estimate, kB | Measured, kB |\n|---|---|---|---|");
        measure(4, 60);
        measure(10, 20);
        measure(30, 10);
        measure(100, 4);
    }

    /** The bytes that one stream holds, by the detector's own estimate and as they were measured. */
    record Heap(long estimate, double measured) {}

    static Heap heap(int side, int streams) {
        List<Detector> detectors = new ArrayList<>();
        while (detectors.size() < streams) {
            detectors.add(filled(side, SLABS + WEEK_SLABS * detectors.size() / streams));
        }
        double held = Bench.liveHeap();
        long estimate = detectors.stream().mapToLong(Detector::bytes).sum() / streams;
        detectors.clear();
        return new Heap(estimate, (held - Bench.liveHeap()) / streams);
    }

    private static void measure(int side, int streams) {
        Heap heap = heap(side, streams);
        long cells = (long) side * side;
        long formula = WINDOW * (2 * cells + 50) + cells * 1950 + 50_000;
        System.out.printf(
                Locale.ROOT,
                "| %d × %<d | %,d | %,d | %,.0f |%n",
                side,
                formula / 1000,
                heap.estimate() / 1000,
                heap.measured() / 1000);
    }

    private static Detector filled(int side, int slabs) {
        SplittableRandom random = new SplittableRandom(1);
        Detector detector = new Detector(DetectorSettings.defaults());
        for (int seq = 0; seq < slabs; seq++) {
            detector.judge(slab(side, seq, random), seq * INTERVAL.toMillis());
        }
        return detector;
    }

    /** Returns a square of noisy readings that swell and ebb together. */
    static Slab slab(int side, int seq, SplittableRandom random) {
        double level = 10 + Math.sin(seq / 4.0);
        return Slab.dense(
                Shape.of(side, side),
                IntStream.range(0, side * side)
                        .mapToDouble(cell -> (1 + cell % 7) * level + random.nextGaussian())
                        .toArray());
    }
}
