package dev.slabwatch.benchmarks.speed;

import static dev.slabwatch.benchmarks.speed.SpeedTable.number;

import com.sun.management.ThreadMXBean;
import dev.slabwatch.benchmarks.accuracy.Recording;
import dev.slabwatch.benchmarks.peers.CutForest;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.IntStream;

/** The detector on real data, beside its peers. Every run starts a new detector, so warm-up and refits are included. */
record DetectorSpeed(Bench bench) {
    private static final int LAPS = 6;

    void run() {
        taxi();
        frames();
    }

    /** Returns slabs per second, once the JIT has settled. */
    private static double rate(List<Slab> slabs, Settings settings, int runs) {
        return slabs.size() / Bench.fastest(runs, () -> judge(slabs, settings));
    }

    private void taxi() {
        List<Slab> slabs = Recording.read(bench.taxi());
        double ours = rate(slabs, DetectorSettings.defaults(), 120);
        double forest = slabs.size()
                / Bench.fastest(2, () -> {
                    CutForest peer = new CutForest((int) slabs.get(0).shape().cells());
                    slabs.forEach(slab -> peer.score(slab.toArray()));
                });

        String figure = number(ours) + " slabs per second";
        bench.table().beside("Detector, taxi", figure, "Random Cut Forest: " + number(forest), ours / forest);
        double rtcur = rate(slabs, DetectorSettings.defaults().with("method", "rtcur"), 30);
        bench.table()
                .beside(
                        "The same with `method=rtcur`",
                        number(rtcur) + " slabs per second",
                        "`irals`: " + number(ours),
                        rtcur / ours);
        bench.table().figure("Allocation, taxi", number(allocation(slabs) / 1e3) + " kB per slab");
        double whole = Bench.fastest(
                3,
                () -> bench.output(
                        bench.checkout().resolve("slabwatch"),
                        "backtest",
                        bench.taxi(),
                        "--out",
                        bench.scratch().resolve("backtest")));
        bench.table().figure("`backtest` of the taxi file, whole process", number(whole) + " s");
    }

    private void frames() {
        List<Slab> frames = Recording.read(bench.frames());
        for (int laps : new int[] {1, LAPS}) {
            int count = frames.size();
            List<Slab> clip = IntStream.range(0, laps * count)
                    .mapToObj(n -> frames.get(n / count % 2 == 0 ? n % count : count - 1 - n % count))
                    .toList();
            int runs = laps == 1 ? 20 : 5;
            double ours = rate(clip, DetectorSettings.defaults(), runs);
            double mog2 = bench.peer(Bench.SYSTEM_PYTHON, "mog2", bench.frames(), laps, runs);
            String work =
                    "Detector, " + clip.size() + " frames of " + frames.get(0).shape();
            bench.table()
                    .beside(work, number(ours) + " frames per second", "OpenCV MOG2: " + number(mog2), ours / mog2);
        }
        bench.table().figure("Allocation, frames", number(allocation(frames) / 1e6) + " MB per frame");
    }

    private static double allocation(List<Slab> slabs) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        judge(slabs, DetectorSettings.defaults());
        return (double) (threads.getCurrentThreadAllocatedBytes() - before) / slabs.size();
    }

    private static void judge(List<Slab> slabs, Settings settings) {
        Detector detector = new Detector(settings);
        slabs.forEach(detector::judge);
    }
}
