package dev.slabwatch.benchmarks.speed;

import static dev.slabwatch.benchmarks.speed.SpeedTable.number;

import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** How the detector's cost grows with its window, its slabs and its age, on simulated streams. */
record Scaling(SpeedTable table) {
    /** A whole number of days, and more than any window here. */
    private static final int DISTINCT = 24 * 150;

    void run() {
        // First, while no earlier measurement has left anything to be freed in the middle of it.
        heap();
        List<Slab> small = stream(Shape.of(30, 30));
        double base = steadyCost(small, 336);
        double longer = steadyCost(small, 3360);
        double larger = steadyCost(stream(Shape.of(100, 90)), 336);
        table.beside(
                "Ten times the window",
                number(longer) + " µs per slab",
                "Window 336, 30×30: " + number(base),
                longer / base);
        table.beside(
                "Ten times the cells", number(larger) + " µs per slab", "The same: " + number(base), larger / base);
    }

    private static double steadyCost(List<Slab> slabs, int window) {
        Detector detector = new Detector(DetectorSettings.defaults().with("window", Integer.toString(window)));
        slabs.forEach(detector::judge);
        return 1e6 * Bench.fastest(3, () -> slabs.forEach(detector::judge)) / slabs.size();
    }

    private void heap() {
        List<Slab> slabs = stream(Shape.of(5, 4));
        Detector detector = new Detector(DetectorSettings.defaults());
        double early = 0;
        for (int seq = 1; seq <= 1_000_000; seq++) {
            Slab slab = slabs.get(seq % slabs.size());
            // A copy, so that a slab kept by mistake would show.
            detector.judge(Slab.dense(slab.shape(), slab.toArray()));
            early = seq == 100_000 ? Bench.liveHeap() : early;
        }
        double growth = (Bench.liveHeap() - early) / 1e3;
        // Naming the detector and the slabs here keeps both alive through the second measurement.
        String work = "Heap growth from slab 100,000 to slab " + detector.nextSeq() + ", of "
                + slabs.get(0).shape();
        table.figure(work, number(growth) + " kB");
    }

    private static List<Slab> stream(Shape shape) {
        SplittableRandom random = new SplittableRandom(1);
        double[] levels = random.doubles(shape.cells(), 20, 100).toArray();
        return IntStream.range(0, DISTINCT)
                .mapToObj(t -> Slab.dense(
                        shape,
                        Arrays.stream(levels)
                                .map(level -> level * (1 + 0.5 * Math.sin(t * Math.PI / 12)) + random.nextGaussian())
                                .toArray()))
                .toList();
    }
}
