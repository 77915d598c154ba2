package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.Tensor;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** IRALS, section 7.1: a 20×20×20 tensor with exponential factors, and uniform dirt added to some of its slabs. */
final class OutlyingSlabs {
    private static final int LENGTH = 20;
    private static final int[] COUNTS = {3, 5, 7, 9, 11};
    private static final int[] RATIOS = {-10, -5, 0, 5, 10};
    private static final int TABLE_2_TRIALS = 50;
    private static final int TABLE_1_TRIALS = 10;
    private static final List<String> METHODS = List.of("ALS", "IRALS", "IRALS, non-negative");

    /** The paper's errors in dB, a row for each of {@link #METHODS}. */
    private static final double[][] TABLE_2 = {
        {-15.0, -11.4, -9.5, -8.4, -8.0}, {-30.5, -31.3, -24.8, -23.3, -23.2}, {-37.7, -40.9, -40.8, -40.4, -26.3}
    };

    private static final double[][] TABLE_1_RANK_5 = {
        {-10.3, -14.0, -20.6, -28.3, -34.2},
        {-28.6, -46.4, -76.4, -129.5, -127.1},
        {-28.6, -64.4, -73.3, -129.5, -127.1}
    };
    private static final double[][] TABLE_1_RANK_10 = {
        {-9.6, -13.0, -16.4, -24.1, -27.2}, {-19.5, -29.3, -39.6, -38.1, -68.5}, {-22.6, -33.7, -54.6, -60.9, -67.9}
    };

    private OutlyingSlabs() {}

    /** Returns a recipe for each of {@link #METHODS}. */
    static List<Recipe> recipes(int rank) {
        Recipe irals = new Recipe("method=irals", rank, Effort.THOROUGH.starts(), 500);
        return List.of(new Recipe("method=als", rank, 1, 500), irals, irals.with("non-negative=all"));
    }

    static PaperReport byCount() {
        PaperReport report = new PaperReport().table("Outlying slabs", "3", "5", "7", "9", "11");
        List<Recipe> recipes = recipes(5);
        for (int m = 0; m < METHODS.size(); m++) {
            List<String> cells = new ArrayList<>(List.of(METHODS.get(m)));
            for (int n = 0; n < COUNTS.length; n++) {
                double error = error(recipes.get(m), COUNTS[n], 0, TABLE_2_TRIALS);
                cells.add(PaperReport.judged(beside(error, TABLE_2[m][n]), m == 0 || error <= TABLE_2[m][n]));
            }
            report.row(cells);
        }
        return report.line(method(TABLE_2_TRIALS) + " ALS: " + recipes.get(0).text() + ". IRALS: "
                + recipes.get(1).text() + ", and then also `non-negative=all`.");
    }

    static PaperReport byStrength() {
        PaperReport report = new PaperReport().table("Signal to outliers, dB", "−10", "−5", "0", "5", "10");
        for (int rank : new int[] {5, 10}) {
            double[][] paper = rank == 5 ? TABLE_1_RANK_5 : TABLE_1_RANK_10;
            for (int m = 0; m < METHODS.size(); m++) {
                List<String> cells = new ArrayList<>(List.of("Rank " + rank + ", " + METHODS.get(m)));
                for (int n = 0; n < RATIOS.length; n++) {
                    double error = error(recipes(rank).get(m), 6, RATIOS[n], TABLE_1_TRIALS);
                    cells.add(PaperReport.judged(beside(error, paper[m][n]), m == 0 || error <= paper[m][n]));
                }
                report.row(cells);
            }
        }
        return report.line(method(TABLE_1_TRIALS) + " Settings are those of irals-table-2.");
    }

    /** Returns the mean error of the two slab factors in dB, at a signal-to-outlier ratio in dB. */
    static double error(Recipe recipe, int outlying, double ratio, int trials) {
        return Trials.meanInDecibels(Trials.of(trials, random -> {
            CpModel truth = Planted.cube(LENGTH, recipe.rank(), random::nextExponential);
            Tensor data = Planted.tensor(truth);
            float[][] dirt = Planted.drawn(outlying, LENGTH * LENGTH, random::nextDouble);
            double even = Planted.norm(data.slabs()) / Planted.norm(dirt) * Math.sqrt((double) outlying / LENGTH);
            Planted.add(data.slabs(), even * Math.pow(10, -ratio / 20), dirt);
            LowRank found = recipe.fit(data);
            return IntStream.of(1, 2)
                            .mapToDouble(mode -> Matching.squaredError(
                                    truth.factors().get(mode), found.factors().get(mode)))
                            .sum()
                    / 2;
        }));
    }

    private static String beside(double ours, double paper) {
        return PaperReport.fixed(ours, 1) + " (" + paper + ")";
    }

    private static String method(int trials) {
        return "Mean squared error of the factors in dB over " + trials + " trials, with the paper's in brackets.";
    }
}
