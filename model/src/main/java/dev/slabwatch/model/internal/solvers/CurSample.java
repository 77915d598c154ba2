package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.fit.TuckerModel;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.SmallTensor;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.kernels.Passes;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The part of a tensor that one CUR decomposition reads: the index sets Iᵢ, the core R and the fibres Cᵢ. */
final class CurSample {
    /** Singular values whose square is under this share of the largest are single-precision rounding. */
    private static final double CUTOFF = 1e-6;

    /** A sample of this many positions costs little at any rank, so a warm start never cuts it down. */
    private static final int FEW_PICKS = 48;

    private final int[] ranks;
    private final int[][] picks;
    private final Fibres core;
    private final Fibres[] fibres;
    private final Passes passes;

    /**
     * Draws |Iᵢ| = υ rᵢ ln dᵢ indices a mode. Chidori fibres cross the core; the others are drawn on their own.
     *
     * <p>At a high rank that is most of a mode, and the sample is then the whole tensor. Only a cold start needs so
     * many, to outvote outliers that it cannot tell yet. A warm one takes at most υ rᵢ, or a tenth of the mode if that
     * is more.
     */
    CurSample(Tensor data, int[] ranks, Rtcur.Options options, boolean warm, SplittableRandom random, Passes passes) {
        this.ranks = ranks;
        this.passes = passes;
        this.picks = new int[data.order()][];
        Arrays.setAll(
                picks,
                mode -> random.ints(0, data.length(mode))
                        .distinct()
                        .limit(pickCount(options, ranks[mode], data.length(mode), warm))
                        .sorted()
                        .toArray());
        this.core = new Fibres(data, 0, picks[0], Fibres.crossings(picks, 0), passes);
        this.fibres = new Fibres[data.order()];
        for (int mode = 0; mode < fibres.length; mode++) {
            double others = (double) data.length(0) * data.grid().size() / data.length(mode);
            int[][] anchors = options.isChidori()
                    ? Fibres.crossings(picks, mode)
                    : Fibres.scattered(data, mode, count(options, ranks[mode], others), random);
            fibres[mode] =
                    new Fibres(data, mode, IntStream.range(0, data.length(mode)).toArray(), anchors, passes);
        }
    }

    Fibres core() {
        return core;
    }

    /**
     * Returns the size of the largest cell on any fibre. The core alone would miss a picture's few brightest pixels.
     */
    float largest() {
        float largest = 0;
        for (Fibres mode : fibres) {
            for (float[] fibre : mode.data()) {
                for (int k : Rows.beyond(fibre, largest)) {
                    largest = Math.max(largest, Math.abs(fibre[k]));
                }
            }
        }
        return largest;
    }

    /** Lines 8 to 15: takes the outliers out of the sample, and returns L = R ×ᵢ Cᵢ Uᵢ†. */
    TuckerModel decompose(TuckerModel low, double threshold) {
        double[][][] singular = new double[ranks.length][][];
        double[][][] factors = new double[ranks.length][][];
        passes.each(ranks.length + 1, mode -> {
            if (mode == ranks.length) {
                core.clean(low, threshold);
                return;
            }
            fibres[mode].clean(low, threshold);
            float[][] u = fibres[mode].rows(picks[mode]);
            singular[mode] = Matrices.leading(passes.dots(u, u), ranks[mode], CUTOFF);
            factors[mode] = factor(fibres[mode], u, singular[mode]);
        });
        int[] lengths = Arrays.stream(picks).mapToInt(pick -> pick.length).toArray();
        lengths[0] = ranks[0];
        float[][] alongTime = Matrices.floatColumns(Matrices.transpose(singular[0]));
        double[] shrunk = Arrays.stream(Matrices.transpose(passes.dots(core.cleaned(), alongTime)))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        SmallTensor small = new SmallTensor(lengths, shrunk);
        for (int mode = 1; mode < ranks.length; mode++) {
            small = small.times(mode, singular[mode]);
        }
        return new TuckerModel(small.values(), List.of(factors));
    }

    /** With U ≈ P S Vᵀ, C U† = (C V S⁻¹) Pᵀ. This returns C V S⁻¹; Pᵀ goes to the core, which keeps both small. */
    private double[][] factor(Fibres c, float[][] u, double[][] left) {
        double[][] right = Matrices.transpose(Matrices.fromColumns(Kernels.BEST.combine(left, u, u[0].length)));
        double[] inverseSquares = Arrays.stream(right)
                .mapToDouble(row -> Matrices.dot(row, row))
                .map(square -> square > 0 ? 1 / square : 0)
                .toArray();
        return Matrices.fromColumns(passes.combine(Matrices.scaleRows(right, inverseSquares), c.cleaned()));
    }

    private static int pickCount(Rtcur.Options options, int rank, int length, boolean warm) {
        int most = warm ? Math.max(count(options, rank, Math.E), Math.max(FEW_PICKS, length / 10)) : length;
        return Math.min(Math.min(length, most), count(options, rank, length));
    }

    private static int count(Rtcur.Options options, int rank, double length) {
        return (int) Math.max(rank + 1, Math.ceil(options.sampling() * rank * Math.log(length)));
    }
}
