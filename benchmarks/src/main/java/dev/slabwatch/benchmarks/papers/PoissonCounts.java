package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * CPAPR, section 9.3: 161×161 Poisson counts whose mean is two overlapping bells. The paper's formula scales each bell
 * to unit length, but its counts reach 49, which they do only unscaled; so they are unscaled here.
 */
final class PoissonCounts {
    private static final int LENGTH = 161;
    private static final int TRIALS = 10;
    private static final int INLIER_COUNT = 25;
    private static final CpModel TRUTH = new CpModel(List.of(bells(200, 50, 1), bells(1, 1, -1)));

    /**
     * Medians over the trials.
     *
     * @param error the relative error of the fitted means
     * @param negative the share of the fitted means that are below zero
     */
    record Outcome(double match, double error, double negative) {}

    private PoissonCounts() {}

    static PaperReport report() {
        PaperReport report =
                new PaperReport().table("Counts", "Method", "Factor match", "Error of the means", "Negative means");
        for (boolean inliers : new boolean[] {false, true}) {
            for (String method : List.of("cpapr", "cpal1", "als")) {
                Outcome outcome = outcome(method, inliers, TRIALS);
                report.row(
                        inliers ? "With inliers" : "Poisson",
                        method,
                        PaperReport.fixed(outcome.match(), 3),
                        PaperReport.fixed(outcome.error(), 3),
                        PaperReport.fixed(outcome.negative(), 3));
            }
        }
        return report.line(
                "Medians over " + TRIALS + " trials. Settings: " + recipe("…").text() + ".");
    }

    /** With {@code inliers}, half of the counts above 25 are set to 0. */
    static Outcome outcome(String method, boolean inliers, int trials) {
        List<LowRank> fits = Trials.each(trials, random -> {
            Tensor data = Planted.tensor(TRUTH);
            for (float[] slab : data.slabs()) {
                for (int k = 0; k < slab.length; k++) {
                    int count = poisson(slab[k], random);
                    slab[k] = random.nextBoolean() && inliers && count > INLIER_COUNT ? 0 : count;
                }
            }
            return recipe(method).fit(data);
        });
        return new Outcome(
                median(fits, fit -> Matching.score(TRUTH, fit)),
                median(fits, fit -> Planted.relativeError(TRUTH, fit)),
                median(fits, PoissonCounts::negative));
    }

    private static Recipe recipe(String method) {
        return new Recipe("method=" + method, 2, 1, 500);
    }

    private static double[][] bells(double first, double second, double shift) {
        return IntStream.range(0, LENGTH)
                .mapToDouble(i -> i / 20.0 - 4)
                .mapToObj(x -> new double[] {first * bell(x), second * bell(x - shift)})
                .toArray(double[][]::new);
    }

    private static double bell(double x) {
        return Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI);
    }

    private static int poisson(double mean, SplittableRandom random) {
        int count = 0;
        for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
            count++;
        }
        return count;
    }

    private static double negative(LowRank fit) {
        return Arrays.stream(Matrices.fromColumns(Planted.tensor(fit).slabs()))
                .flatMapToDouble(Arrays::stream)
                .map(mean -> mean < 0 ? 1 : 0)
                .average()
                .orElseThrow();
    }

    private static double median(List<LowRank> fits, ToDoubleFunction<LowRank> measure) {
        return Quantiles.median(fits.stream().mapToDouble(measure).toArray());
    }
}
