import dev.slabwatch.model.Decomposition;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import java.util.Arrays;
import java.util.Random;

/** Fits a batch of slabs, of which the sixth is far noisier than the rest, and starts a stream. */
public class Example {
    public static void main(String[] arguments) {
        Random random = new Random(1);
        float[][] slabs = new float[12][30 * 30];
        for (int slab = 0; slab < slabs.length; slab++) {
            for (int cell = 0; cell < 30 * 30; cell++) {
                double noise = random.nextGaussian() * (slab == 5 ? 100 : 1);
                slabs[slab][cell] = (float) ((1 + cell / 30) * (1 + cell % 30) + noise);
            }
        }

        Tensor data = Tensor.of(Shape.of(30, 30), slabs);
        Settings settings = SolverSettings.defaults().with("method", "irals");
        Decomposition found = Decomposition.of(data, settings, 1, Effort.THOROUGH);
        System.out.println(found.fit().converged() + " " + Arrays.toString(found.weights()));

        Detector detector = new Detector(DetectorSettings.defaults().with("period", "24"));
        Verdict verdict = detector.judge(Slab.dense(Shape.of(2, 2), new double[] {1, 2, 3, 4}));
        System.out.println(verdict.status());
    }
}
