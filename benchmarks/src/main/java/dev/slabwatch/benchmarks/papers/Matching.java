package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.internal.algebra.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Compares factors whose components may come in any order, with any sign and scale. */
final class Matching {
    private Matching() {}

    /** Returns the IRALS paper's error: the mean squared distance between matched columns of unit length. */
    static double squaredError(double[][] truth, double[][] found) {
        double[][] cosines = cosines(truth, found);
        return Math.max(0, 2 - 2 * bestMean(cosines));
    }

    /** Returns the factor match score: the mean, over matched components, of their cosines' product times their sizes' ratio. */
    static double score(LowRank truth, LowRank found) {
        return bestMean(scores(truth, found));
    }

    /** Returns, for each true component, the one found that matches it. */
    static int[] components(LowRank truth, LowRank found) {
        return best(scores(truth, found));
    }

    /** Returns the one-to-one choice of a column for each row that has the greatest sum. It takes 2ⁿ n steps. */
    static int[] best(double[][] gains) {
        int count = gains.length;
        double[] sums = new double[1 << count];
        int[] last = new int[sums.length];
        for (int taken = 1; taken < sums.length; taken++) {
            sums[taken] = Double.NEGATIVE_INFINITY;
            for (int column = 0; column < count; column++) {
                double sum = sums[taken & ~(1 << column)] + gains[Integer.bitCount(taken) - 1][column];
                if ((taken >> column & 1) == 1 && sum > sums[taken]) {
                    sums[taken] = sum;
                    last[taken] = column;
                }
            }
        }
        int[] choice = new int[count];
        for (int row = count - 1, taken = sums.length - 1; row >= 0; row--) {
            choice[row] = last[taken];
            taken &= ~(1 << choice[row]);
        }
        return choice;
    }

    static double bestMean(double[][] gains) {
        int[] choice = best(gains);
        return IntStream.range(0, choice.length)
                .mapToDouble(row -> gains[row][choice[row]])
                .average()
                .orElseThrow();
    }

    private static double[][] scores(LowRank truth, LowRank found) {
        double[] trueSizes = sizes(truth);
        double[] sizes = sizes(found);
        double[][] scores = new double[trueSizes.length][sizes.length];
        for (int r = 0; r < scores.length; r++) {
            double size = trueSizes[r];
            Arrays.setAll(scores[r], s -> Math.min(size, sizes[s]) / Math.max(size, sizes[s]));
        }
        for (int mode = 0; mode < truth.factors().size(); mode++) {
            double[][] cosines =
                    cosines(truth.factors().get(mode), found.factors().get(mode));
            for (int r = 0; r < scores.length; r++) {
                for (int s = 0; s < sizes.length; s++) {
                    scores[r][s] *= cosines[r][s];
                }
            }
        }
        return scores;
    }

    private static double[] sizes(LowRank model) {
        double[] sizes = new double[model.loadings()[0].length];
        Arrays.fill(sizes, 1);
        for (double[][] factor : model.factors()) {
            double[] norms = norms(factor);
            Arrays.setAll(sizes, r -> sizes[r] * norms[r]);
        }
        return sizes;
    }

    private static double[][] cosines(double[][] truth, double[][] found) {
        double[] trueNorms = norms(truth);
        double[] norms = norms(found);
        double[][] cosines = Matrices.cross(truth, found);
        for (int r = 0; r < cosines.length; r++) {
            for (int s = 0; s < norms.length; s++) {
                cosines[r][s] = norms[s] > 0 ? Math.abs(cosines[r][s]) / trueNorms[r] / norms[s] : 0;
            }
        }
        return cosines;
    }

    private static double[] norms(double[][] factor) {
        return Arrays.stream(Matrices.transpose(factor))
                .mapToDouble(column -> Math.sqrt(Matrices.dot(column, column)))
                .toArray();
    }
}
