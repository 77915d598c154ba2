import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Measures the heap that a stream with a full window holds, beside the formula in docs/operations.md. */
public class Sizing {
    private static final int WINDOW = 336;

    public static void main(String[] arguments) throws InterruptedException {
        System.out.println("| Slab | Formula, kB | Detector's own estimate, kB | Measured, kB |\n|---|---|---|---|");
        // What start-up leaves behind takes some collections to go, and would count towards the first row.
        filled(4);
        liveBytes();
        Thread.sleep(2000);
        measure(4, 200);
        measure(30, 4);
        measure(100, 1);
    }

    private static void measure(int side, int streams) {
        List<Detector> detectors = new ArrayList<>();
        while (detectors.size() < streams) {
            detectors.add(filled(side));
        }
        long estimate = detectors.get(0).bytes();
        long held = liveBytes();
        detectors.clear();
        long measured = (held - liveBytes()) / streams;
        long cells = (long) side * side;
        long formula = WINDOW * (8 * cells + 200) + cells * (64 + 4 * Math.min(16, cells / 3)) + 20_000;
        System.out.printf(
                "| %d × %<d | %,d | %,d | %,d |%n",
                side, formula / 1000, estimate / 1000, measured / 1000);
    }

    private static Detector filled(int side) {
        Random random = new Random(1);
        Detector detector = new Detector(DetectorSettings.defaults());
        for (int n = 0; n < WINDOW + 20; n++) {
            double[] values = new double[side * side];
            for (int cell = 0; cell < values.length; cell++) {
                values[cell] = (1 + cell % 7) * (10 + Math.sin(n / 4.0)) + random.nextGaussian();
            }
            detector.judge(Slab.dense(Shape.of(side, side), values));
        }
        return detector;
    }

    private static long liveBytes() {
        System.gc();
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
