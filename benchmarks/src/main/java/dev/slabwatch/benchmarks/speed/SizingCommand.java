package dev.slabwatch.benchmarks.speed;

import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.DetectorSettings;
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

    /** The long memory is full after this many slabs. */
    private static final int SLABS = 6500;

    @Override
    public void run() {
        System.out.println("| Slab | Formula, kB | Detector's own estimate, kB | Measured, kB |\n|---|---|---|---|");
        measure(4, 60);
        measure(10, 20);
        measure(30, 4);
        measure(100, 1);
    }

    private static void measure(int side, int streams) {
        List<Detector> detectors = new ArrayList<>();
        while (detectors.size() < streams) {
            detectors.add(filled(side));
        }
        double held = Bench.liveHeap();
        long estimate = detectors.get(0).bytes();
        detectors.clear();
        double measured = (held - Bench.liveHeap()) / streams;
        long cells = (long) side * side;
        long formula = WINDOW * (8 * cells + 200) + cells * (1450 + 4 * Math.min(16, Math.round(0.7 * side))) + 60_000;
        System.out.printf(
                Locale.ROOT,
                "| %d × %<d | %,d | %,d | %,.0f |%n",
                side,
                formula / 1000,
                estimate / 1000,
                measured / 1000);
    }

    private static Detector filled(int side) {
        SplittableRandom random = new SplittableRandom(1);
        Detector detector = new Detector(DetectorSettings.defaults());
        for (int seq = 0; seq < SLABS; seq++) {
            double level = 10 + Math.sin(seq / 4.0);
            detector.judge(Slab.dense(
                    Shape.of(side, side),
                    IntStream.range(0, side * side)
                            .mapToDouble(cell -> (1 + cell % 7) * level + random.nextGaussian())
                            .toArray()));
        }
        return detector;
    }
}
