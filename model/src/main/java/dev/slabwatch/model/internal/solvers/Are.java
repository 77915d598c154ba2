package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.RankScore;
import dev.slabwatch.model.internal.algebra.Tails;
import java.util.Arrays;

/**
 * The alternating robust estimator: Algorithm 1 of the paper on CP estimation by order statistics.
 *
 * <p>It minimises the dispersion Σ w[rank of |r|] |r|, by least squares with weights w/|r|. In the tabulated form (13),
 * |r| is replaced by the quantile that the score's noise law has at that rank, so the weights depend on rank alone.
 */
public final class Are extends CellWeighted {
    private static final int TABLE = 1024;

    /** Ranks change from sweep to sweep, so the dispersion may jitter: it stops after this many without a new low. */
    private static final int PATIENCE = 6;

    private final double[] scores = new double[TABLE];
    private final double[] quantiles = new double[TABLE];
    private final boolean tabulated;

    /** Takes the share of the largest residuals that the trimmed score leaves out. */
    public Are(RankScore score, double trim, boolean tabulated, long seed) {
        super(seed);
        this.tabulated = tabulated;
        Arrays.setAll(quantiles, n -> quantile(score, (n + 0.5) / TABLE));
        Arrays.setAll(scores, n -> score(score, (n + 0.5) / TABLE, quantiles[n], trim));
    }

    @Override
    Loss loss(double least) {
        return new Loss() {
            private double lowest = Double.POSITIVE_INFINITY;
            private int sinceLowest;

            @Override
            public double weigh(float[][] residuals, float[][] weights) {
                return weighByRank(residuals, weights, least);
            }

            @Override
            public boolean hasStalled(double loss) {
                sinceLowest = loss < lowest ? 0 : sinceLowest + 1;
                lowest = Math.min(lowest, loss);
                return sinceLowest >= PATIENCE;
            }
        };
    }

    private double weighByRank(float[][] residuals, float[][] weights, double least) {
        int cells = residuals[0].length;
        // The bits of a positive float sort as it does, so one sort of longs ranks the residuals and remembers where
        // each is.
        long[] order = new long[Math.multiplyExact(residuals.length, cells)];
        int count = 0;
        for (int t = 0; t < residuals.length; t++) {
            Arrays.fill(weights[t], 0);
            for (int k = 0; k < cells; k++) {
                if (!Float.isNaN(residuals[t][k])) {
                    order[count++] =
                            (long) Float.floatToIntBits(Math.abs(residuals[t][k])) << 32 | ((long) t * cells + k);
                }
            }
        }
        Arrays.sort(order, 0, count);
        double typical = Math.max(least, count == 0 ? 0 : size(order[count / 2]));
        double dispersion = 0;
        for (int rank = 0; rank < count; rank++) {
            int row = (int) ((rank + 0.5) * TABLE / count);
            double size = size(order[rank]);
            // A residual near 0 would otherwise take all the weight, and pin the fit where it is.
            double divisor =
                    tabulated ? Math.max(quantiles[row], quantiles[TABLE / 20]) : Math.max(size / typical, 0.1);
            double score =
                    scores[tabulated || size > 0.1 * typical ? Math.max(row, tabulated ? TABLE / 20 : 0) : TABLE / 20];
            weights[(int) order[rank] / cells][(int) order[rank] % cells] = (float) (score / divisor);
            dispersion += scores[row] * size;
        }
        return dispersion;
    }

    private static float size(long entry) {
        return Float.intBitsToFloat((int) (entry >> 32));
    }

    /** Returns the size of noise that the share u of residuals stay under. Wilcoxon's law is the logistic. */
    private static double quantile(RankScore score, double u) {
        return switch (score) {
            case WILCOXON -> Math.log((1 + u) / (1 - u));
            case TRIMMED, GAUSSIAN -> Tails.normalQuantile((1 - u) / 2);
            case LAPLACE -> -Math.log(1 - u);
            case CAUCHY -> Math.tan(Math.PI * u / 2);
        };
    }

    /** (7) and (8), with the score −f′/f; the paper prints it without its sign. */
    private static double score(RankScore score, double u, double quantile, double trim) {
        return switch (score) {
            case WILCOXON -> u;
            case TRIMMED -> u < 1 - trim ? 1 : 0;
            case GAUSSIAN -> quantile;
            case LAPLACE -> 1;
            case CAUCHY -> 2 * quantile / (1 + quantile * quantile);
        };
    }
}
