package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Quantiles;
import java.util.SplittableRandom;

/** CPAL1, section 8.2: a 50×50×50 tensor of rank 5 with 10% noise, and Gamma artifacts in the share η of its cells. */
final class Artifacts {
    static final Recipe ALS = new Recipe("method=als", 5, 1, 500);
    static final Recipe CPAL1 = new Recipe("method=cpal1", 5, 1, 500);

    private static final int LENGTH = 50;
    private static final int TRIALS = 15;
    private static final int GAMMA_SHAPE = 50;

    private Artifacts() {}

    static PaperReport report() {
        PaperReport report = new PaperReport().table("η", "γ", "ALS", "CPAL1", "The paper");
        for (double share : new double[] {0.1, 0.2}) {
            for (double strength : new double[] {0.5, 2}) {
                boolean hardest = share == 0.2 && strength == 2;
                double match = match(CPAL1, LENGTH, share, strength, TRIALS);
                report.row(
                        "" + share,
                        "" + strength,
                        PaperReport.fixed(match(ALS, LENGTH, share, strength, TRIALS), 3),
                        PaperReport.judged(PaperReport.fixed(match, 3), !hardest || match >= 0.9),
                        hardest ? "ALS 0.7; CPAL1 0.91 in its example" : "–");
            }
        }
        return report.line(
                "Median factor match over " + TRIALS + " trials. Settings: " + CPAL1.text() + "; the same for `als`.");
    }

    /** Returns the median factor match, when the artifacts' norm is {@code strength} times the tensor's. */
    static double match(Recipe recipe, int length, double share, double strength, int trials) {
        return Quantiles.median(Trials.of(trials, random -> {
            CpModel truth = Planted.cube(length, recipe.rank(), () -> Math.abs(random.nextGaussian()));
            Tensor data = Planted.tensor(truth);
            double size = Planted.norm(data.slabs());
            float[][] artifacts =
                    Planted.drawn(length, length * length, () -> random.nextDouble() < share ? gamma(random) : 0);
            float[][] noise = Planted.drawn(length, length * length, random::nextGaussian);
            Planted.add(data.slabs(), strength * size / Planted.norm(artifacts), artifacts);
            Planted.add(data.slabs(), 0.1 * size / Planted.norm(noise), noise);
            return Matching.score(truth, recipe.fit(data));
        }));
    }

    private static double gamma(SplittableRandom random) {
        double sum = 0;
        for (int n = 0; n < GAMMA_SHAPE; n++) {
            sum += random.nextExponential();
        }
        return sum / GAMMA_SHAPE;
    }
}
