package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.fit.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** ARE, section 4: two 10×10×10 tensors of rank 4, under noise of three laws, beside the Cramér-Rao bound. */
final class NoiseDistributions {
    static final Recipe ALS = new Recipe("method=als", 4, 3, 500);

    /** Errors within this share of each other count as equal. */
    private static final double EQUAL = 0.05;

    private static final int LENGTH = 10;
    private static final int PRECISION = 100;
    private static final int TRIALS = 50;
    private static final List<AnchoredModel> MODELS = IntStream.of(-1, -2)
            .mapToObj(seed ->
                    AnchoredModel.of(Planted.cube(LENGTH, ALS.rank(), new SplittableRandom(seed)::nextGaussian)))
            .toList();

    /** A noise law of width δ = 1. */
    enum Law {
        GAUSSIAN(2),
        LAPLACE(1),
        CAUCHY(0.5);

        /** The Fisher information that one draw holds of its centre. */
        private final double information;

        Law(double information) {
            this.information = information;
        }

        double draw(SplittableRandom random) {
            return switch (this) {
                case GAUSSIAN -> random.nextGaussian() / Math.sqrt(2);
                case LAPLACE -> {
                    double up = random.nextExponential();
                    yield up - random.nextExponential();
                }
                case CAUCHY -> Math.tan(Math.PI * (random.nextDouble() - 0.5));
            };
        }

        String score() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private NoiseDistributions() {}

    static Recipe are(String score, boolean tabulated) {
        return new Recipe(
                "method=are are-score=" + score + (tabulated ? " are-tabulated=true" : ""),
                ALS.rank(),
                ALS.starts(),
                ALS.sweeps());
    }

    static PaperReport report() {
        PaperReport report = new PaperReport().table("Noise", "Bound", "ALS", "ARE", "ARE, tabulated");
        for (Law law : Law.values()) {
            double plain = error(ALS, law, PRECISION, TRIALS);
            List<String> cells = new ArrayList<>(List.of(
                    law.score(),
                    PaperReport.fixed(bound(law, PRECISION), 3),
                    plain < 100 ? PaperReport.fixed(plain, 2) : PaperReport.scientific(plain)));
            for (boolean tabulated : new boolean[] {false, true}) {
                double error = error(are(law.score(), tabulated), law, PRECISION, TRIALS);
                cells.add(PaperReport.judged(
                        PaperReport.fixed(error, 2),
                        law == Law.GAUSSIAN ? Math.abs(error / plain - 1) < EQUAL : error < plain));
            }
            report.row(cells);
        }
        return report.line("Total squared error of the factors as a multiple of the bound, over " + TRIALS
                + " draws of noise for each of " + MODELS.size() + " tensors, at 1/δ = " + PRECISION + ". Settings: "
                + are("…", false).text() + ", with the noise's own score; the same for `als`.");
    }

    /** Returns the mean total squared error over the bound, under noise of width 1/precision. */
    static double error(Recipe recipe, Law law, double precision, int trials) {
        return Trials.mean(Trials.of(trials, random -> {
                    double sum = 0;
                    for (AnchoredModel truth : MODELS) {
                        Tensor data = Planted.tensor(truth.model());
                        Planted.add(
                                data.slabs(),
                                1 / precision,
                                Planted.drawn(LENGTH, LENGTH * LENGTH, () -> law.draw(random)));
                        sum += truth.squaredError(recipe.fit(data));
                    }
                    return sum / MODELS.size();
                }))
                / bound(law, precision);
    }

    private static double bound(Law law, double precision) {
        return Trials.mean(MODELS.stream().mapToDouble(AnchoredModel::bound).toArray())
                / (law.information * precision * precision);
    }
}
