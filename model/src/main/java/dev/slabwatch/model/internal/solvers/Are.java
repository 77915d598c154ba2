package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.RankScore;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Quantiles;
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
    private static final int BINS = 1 << 15;
    private static final double SMALLEST = 0.05;

    /** Not quite 0, so that a row whose every cell is trimmed still has a fit. */
    private static final double TRIMMED = 1e-3;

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

    /** A redescending score has many local minima, so it starts from a 1-norm fit, which has few. */
    @Override
    Fit descend(Tensor data, Factors factors, Effort effort) {
        new Cpal1(0).descend(data, factors, Starts.brief(effort));
        return super.descend(data, factors, effort);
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

    /** Ranks come from a histogram of the residuals' leading bits, which order as the residuals do, to under 1%. */
    private double weighByRank(float[][] residuals, float[][] weights, double least) {
        long[] counts = new long[BINS];
        double[] sums = new double[BINS];
        for (float[] slab : residuals) {
            for (float residual : slab) {
                counts[bin(residual)]++;
                sums[bin(residual)] += Math.abs(residual);
            }
        }
        int finite = bin(Float.MAX_VALUE) + 1;
        long total = Arrays.stream(counts, 0, finite).sum();
        // The smallest residuals are weighted alike, or one near 0 would take all the weight and pin the fit.
        double smallest = Math.max(least, Quantiles.ofSizes(residuals, SMALLEST));
        int leastRow = (int) (SMALLEST * TABLE);
        float[] byBin = new float[BINS];
        double dispersion = 0;
        long below = 0;
        for (int bin = 0; bin < finite; below += counts[bin++]) {
            if (counts[bin] > 0) {
                int row = (int) ((below + 0.5 * counts[bin]) * TABLE / total);
                double size = Math.max(smallest, sums[bin] / counts[bin]);
                int weighed = Math.max(row, leastRow);
                byBin[bin] = (float) (scores[weighed] / (tabulated ? quantiles[weighed] : size / smallest));
                dispersion += scores[row] * sums[bin];
            }
        }
        for (int t = 0; t < residuals.length; t++) {
            for (int k = 0; k < residuals[t].length; k++) {
                weights[t][k] = byBin[bin(residuals[t][k])];
            }
        }
        return dispersion;
    }

    private static int bin(float residual) {
        return Float.floatToRawIntBits(residual) >>> 16 & (BINS - 1);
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
            case TRIMMED -> u < 1 - trim ? 1 : TRIMMED;
            case GAUSSIAN -> quantile;
            case LAPLACE -> 1;
            case CAUCHY -> 2 * quantile / (1 + quantile * quantile);
        };
    }
}
