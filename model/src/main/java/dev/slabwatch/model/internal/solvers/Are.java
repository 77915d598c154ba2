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
 * |r| is replaced by the quantile that the score's noise distribution has at that rank, so the weights depend on rank
 * alone.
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
        Histogram histogram = new Histogram();
        return new Loss() {
            private double lowest = Double.POSITIVE_INFINITY;
            private int sinceLowest;

            @Override
            public double weigh(float[][] residuals, float[][] weights) {
                return weighByRank(residuals, weights, least, histogram);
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
    private double weighByRank(float[][] residuals, float[][] weights, double least, Histogram histogram) {
        long[] counts = histogram.counts;
        double[] sums = histogram.sums;
        float[] byBin = histogram.weights;
        int finite = bin(Float.MAX_VALUE) + 1;
        int first = finite;
        int last = 0;
        long total = 0;
        for (float[] slab : residuals) {
            for (float residual : slab) {
                int bin = bin(residual);
                if (bin < finite) {
                    counts[bin]++;
                    sums[bin] += Math.abs(residual);
                    first = bin > 0 ? Math.min(first, bin) : first;
                    last = Math.max(last, bin);
                    total++;
                }
            }
        }
        // The smallest residuals are weighted alike, or one near 0 would take all the weight and pin the fit.
        double smallest = Math.max(least, Quantiles.ofSizes(residuals, SMALLEST));
        int leastRow = (int) (SMALLEST * TABLE);
        double dispersion = 0;
        long below = 0;
        // Exact zeros are in bin 0, far below the others.
        for (int bin = 0; bin <= last; bin = Math.max(bin + 1, first)) {
            if (counts[bin] > 0) {
                int row = (int) ((below + 0.5 * counts[bin]) * TABLE / total);
                double size = Math.max(smallest, sums[bin] / counts[bin]);
                int weighed = Math.max(row, leastRow);
                byBin[bin] = (float) (scores[weighed] / (tabulated ? quantiles[weighed] : size / smallest));
                dispersion += scores[row] * sums[bin];
                below += counts[bin];
                counts[bin] = 0;
                sums[bin] = 0;
            }
        }
        for (int t = 0; t < residuals.length; t++) {
            for (int k = 0; k < residuals[t].length; k++) {
                weights[t][k] = byBin[bin(residuals[t][k])];
            }
        }
        return dispersion;
    }

    /** One fit's workspace. Counts and sums are left at zero, and a missing cell's bin keeps the weight 0. */
    private static final class Histogram {
        private final long[] counts = new long[BINS];
        private final double[] sums = new double[BINS];
        private final float[] weights = new float[BINS];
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
