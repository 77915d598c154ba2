package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.fit.TuckerModel;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.algebra.SmallTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** RTCUR, section 4.1: a Gaussian cube of Tucker rank (3, 3, 3), with outliers no larger than its mean cell. */
final class SparseOutliers {
    static final List<String> VARIANTS =
            List.of("fixed-fiber", "resampled-fiber", "fixed-chidori", "resampled-chidori");
    static final double SOLVED = 1e-3;

    private static final int LENGTH = 300;
    private static final int RANK = 3;
    private static final int RECOVERY_TRIALS = 10;
    private static final int PHASE_TRIALS = 5;
    private static final int PHASE_LENGTH = 100;
    private static final int[] SAMPLINGS = {1, 2, 3};

    private SparseOutliers() {}

    static Recipe recipe(String variant, int rank, int sampling) {
        return new Recipe("method=rtcur rtcur-variant=" + variant + " rtcur-sampling=" + sampling, rank, 1, 500);
    }

    static PaperReport recovery() {
        double[][] errors = errors(
                VARIANTS.stream().map(variant -> recipe(variant, RANK, 3)).toList(), LENGTH, 0.2, RECOVERY_TRIALS);
        PaperReport report = new PaperReport().table("Variant", "Median error", "Worst error");
        for (int v = 0; v < errors.length; v++) {
            double worst = Arrays.stream(errors[v]).max().orElseThrow();
            report.row(
                    VARIANTS.get(v),
                    PaperReport.scientific(Quantiles.median(errors[v])),
                    PaperReport.judged(PaperReport.scientific(worst), worst <= SOLVED));
        }
        return report.line("Relative error of the low-rank part over " + RECOVERY_TRIALS + " trials. Settings: "
                + recipe("…", RANK, 3).text() + ".");
    }

    static PaperReport phases() {
        PaperReport report = new PaperReport()
                .table(Stream.concat(Stream.of("Outliers"), VARIANTS.stream()).toArray(String[]::new));
        List<Recipe> recipes = VARIANTS.stream()
                .flatMap(variant -> Arrays.stream(SAMPLINGS).mapToObj(sampling -> recipe(variant, RANK, sampling)))
                .toList();
        for (int percent : new int[] {10, 20, 40, 60}) {
            List<String> solved = Arrays.stream(errors(recipes, PHASE_LENGTH, percent / 100.0, PHASE_TRIALS))
                    .map(errors -> ""
                            + Arrays.stream(errors)
                                    .filter(error -> error <= SOLVED)
                                    .count())
                    .toList();
            List<String> cells = new ArrayList<>(List.of(percent + "%"));
            for (int from = 0; from < solved.size(); from += SAMPLINGS.length) {
                cells.add(String.join(" ", solved.subList(from, from + SAMPLINGS.length)));
            }
            report.row(cells);
        }
        return report.line("Trials solved, of " + PHASE_TRIALS + ", on a cube of side " + PHASE_LENGTH
                + ", at each `rtcur-sampling` of " + Arrays.toString(SAMPLINGS) + ".");
    }

    /** Returns the low-rank part's relative error, as [recipe][trial]. */
    static double[][] errors(List<Recipe> recipes, int length, double share, int trials) {
        return Matrices.transpose(Trials.each(trials, random -> {
                    double[] core = DoubleStream.generate(random::nextGaussian)
                            .limit(RANK * RANK * RANK)
                            .toArray();
                    TuckerModel truth = new TuckerModel(
                            core,
                            Planted.cube(length, RANK, random::nextGaussian).factors());
                    Tensor data = Planted.tensor(truth);
                    corrupt(data.slabs(), share, random);
                    return recipes.stream()
                            .mapToDouble(recipe -> relativeError(truth, (TuckerModel) recipe.fit(data)))
                            .toArray();
                })
                .toArray(double[][]::new));
    }

    /** Works on the cores, which spares making two more tensors. */
    static double relativeError(TuckerModel truth, TuckerModel found) {
        return Math.sqrt(Math.abs(1 + (inner(found, found) - 2 * inner(truth, found)) / inner(truth, truth)));
    }

    private static double inner(TuckerModel a, TuckerModel b) {
        SmallTensor core = new SmallTensor(b.ranks(), b.core());
        for (int mode = 0; mode < a.factors().size(); mode++) {
            core = core.times(
                    mode, Matrices.cross(a.factors().get(mode), b.factors().get(mode)));
        }
        return Matrices.dot(a.core(), core.values());
    }

    private static void corrupt(float[][] slabs, double share, SplittableRandom random) {
        double sum = 0;
        for (float[] slab : slabs) {
            for (float value : slab) {
                sum += Math.abs(value);
            }
        }
        double size = sum / slabs.length / slabs[0].length;
        for (float[] slab : slabs) {
            for (int k = 0; k < slab.length; k++) {
                double draw = random.nextDouble() / share;
                slab[k] += draw < 1 ? (float) (size * (2 * draw - 1)) : 0;
            }
        }
    }
}
