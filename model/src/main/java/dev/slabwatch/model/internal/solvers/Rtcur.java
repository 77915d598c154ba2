package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.CurVariant;
import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.fit.TuckerModel;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.kernels.Passes;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Robust tensor CUR: Algorithm 3.1 of Cai, Chao, Huang and Needell, "Robust Tensor CUR Decompositions".
 *
 * <p>It splits X into L, of low Tucker rank, and sparse outliers S, by alternating a falling hard threshold with a CUR
 * decomposition that reads only a sample of fibres. The paper's threshold falls to zero, which on noisy data makes
 * every cell an outlier; here it stops at three times the noise. The objective is the noise left, relative to the data.
 */
public final class Rtcur implements Solver {
    private static final double NOISE_WIDTHS = 3;
    private static final int PROBED_FIBRES = 256;
    private static final int PROBED_CELLS = 4096;

    /** Single precision cannot take the threshold below this share of a typical cell. */
    private static final double ROUNDING = 2e-5;

    /** Sweeps at the noise level after which nothing more is to be had. */
    private static final int SETTLING = 3;

    /**
     * The paper's parameters.
     *
     * @param sampling υ: more samples tolerate more outliers
     * @param decay γ: the threshold's factor in each sweep
     */
    public record Options(CurVariant variant, double sampling, double decay, long seed) {
        boolean isChidori() {
            return variant == CurVariant.FIXED_CHIDORI || variant == CurVariant.RESAMPLED_CHIDORI;
        }

        boolean isResampled() {
            return variant == CurVariant.RESAMPLED_FIBER || variant == CurVariant.RESAMPLED_CHIDORI;
        }
    }

    private final Options options;

    public Rtcur(Options options) {
        this.options = options;
    }

    @Override
    public Fit fit(Tensor data, int rank, Effort effort) {
        int[] ranks = ranks(data, rank);
        TuckerModel zero = new TuckerModel(
                new double[Arrays.stream(ranks).reduce(1, Math::multiplyExact)],
                IntStream.range(0, ranks.length)
                        .mapToObj(mode -> new double[data.length(mode)][ranks[mode]])
                        .toList());
        return separate(data, ranks, zero, false, effort);
    }

    @Override
    public Fit refit(Tensor data, int rank, LowRank previous, Effort effort) {
        int[] ranks = ranks(data, rank);
        if (previous instanceof TuckerModel model && TuckerStart.suits(model, data, ranks)) {
            return separate(data, ranks, TuckerStart.project(data, model), true, effort);
        }
        return fit(data, rank, effort);
    }

    private Fit separate(Tensor data, int[] ranks, TuckerModel start, boolean warm, Effort effort) {
        Passes passes = new Passes(effort.parallel());
        SplittableRandom random = new SplittableRandom(options.seed());
        CurSample sample = new CurSample(data, ranks, options, warm, random, passes);
        TuckerModel low = start;
        double largest = largestInlier(sample);
        double floor = Math.max(ROUNDING, effort.tolerance()) * largest / 10;
        double threshold = warm ? Math.min(largest, 2 * NOISE_WIDTHS * noise(sample, low) + floor) : largest;
        Trace trace = new Trace(effort);
        for (int settled = 0; trace.running(); ) {
            for (int step = 0; step < steps(warm); step++) {
                low = sample.decompose(low, threshold);
            }
            double noise = noise(sample, low);
            double least = Math.max(floor, NOISE_WIDTHS * noise);
            double next = Math.max(options.decay() * threshold, Math.min(threshold, least));
            settled = next >= 0.95 * threshold ? settled + 1 : 0;
            threshold = next;
            trace.record(largest > 0 ? noise / largest : 0, settled >= SETTLING || threshold <= floor);
            if (options.isResampled() && trace.running()) {
                sample = new CurSample(data, ranks, options, warm, random, passes);
            }
        }
        return trace.finish(low);
    }

    /**
     * With few, fixed fibres, a row whose weightiest cells are outliers converges more slowly than a cold start's
     * threshold falls, and is then taken for outliers for good. A second step at each threshold lets it keep up.
     */
    private int steps(boolean warm) {
        return !warm && options.variant() == CurVariant.FIXED_FIBER ? 2 : 1;
    }

    private static double noise(CurSample sample, TuckerModel low) {
        return Quantiles.noise(sample.core().residuals(low, PROBED_FIBRES), PROBED_CELLS);
    }

    /** Estimates ζ⁰ = ‖L‖∞ as the largest cell, unless that is so far beyond most that it must be an outlier. */
    private static double largestInlier(CurSample sample) {
        return Math.min(sample.largest(), 40 * Quantiles.ofSizes(sample.core().data(), 0.75));
    }

    private static int[] ranks(Tensor data, int rank) {
        Trace.requireRank(rank);
        if (!data.grid().isFull()) {
            throw new IllegalArgumentException(
                    "rtcur samples cells uniformly, and so finds nothing in a large sparse tensor; use irals or als");
        }
        return IntStream.range(0, data.order())
                .map(mode -> Math.min(rank, data.length(mode)))
                .toArray();
    }
}
