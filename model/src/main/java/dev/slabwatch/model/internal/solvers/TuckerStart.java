package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.fit.TuckerModel;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * RTCUR's warm start: the earlier basis vectors, with loadings for today's slabs from a robust regression on a sample.
 */
final class TuckerStart {
    private static final int MOST_CELLS = 1024;
    private static final int ROUNDS = 8;

    /** The rounds end once the noise is still this share of what it was the round before. */
    private static final double SETTLED_SHARE = 0.95;

    private TuckerStart() {}

    /**
     * Says whether the model has basis vectors, of the data's shape, and enough of them: a warm start's low threshold
     * would take a pattern that it lacks for outliers.
     */
    static boolean suits(TuckerModel model, Tensor data, int[] ranks) {
        return model.factors().size() == data.order()
                && IntStream.range(0, ranks.length).allMatch(mode -> model.ranks()[mode] >= ranks[mode])
                && IntStream.range(1, data.order())
                        .allMatch(mode -> model.factors().get(mode).length == data.length(mode))
                && Arrays.stream(model.core()).anyMatch(value -> value != 0);
    }

    static TuckerModel project(Tensor data, TuckerModel previous) {
        int size = data.grid().size();
        int[] cells = size <= MOST_CELLS
                ? IntStream.range(0, size).toArray()
                : new SplittableRandom(size).ints(MOST_CELLS, 0, size).sorted().toArray();
        float[][] basis = pick(previous.basis(data.grid()), cells);
        float[][] slabs = pick(data.slabs(), cells);
        double[][] inverse = Matrices.inverse(Kernels.BEST.dots(basis, basis), 1e-7);
        double[][] loadings = new double[slabs.length][basis.length];
        double earlier = Double.POSITIVE_INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            double limits = 0;
            float[][] kept = round == 0
                    ? new float[slabs.length][cells.length]
                    : Kernels.BEST.combine(loadings, basis, cells.length);
            for (int t = 0; t < slabs.length; t++) {
                float limit = round == 0 ? Float.MAX_VALUE : (float) (3 * noise(slabs[t], kept[t]));
                limits += limit;
                Rows.keepWithin(slabs[t], kept[t], limit, kept[t]);
            }
            loadings = Matrices.times(Kernels.BEST.dots(kept, basis), inverse);
            if (limits > SETTLED_SHARE * earlier) {
                break;
            }
            earlier = limits;
        }
        List<double[][]> factors = new ArrayList<>(previous.factors());
        factors.set(0, loadings);
        return new TuckerModel(previous.core(), factors);
    }

    private static double noise(float[] slab, float[] fitted) {
        float[] residual = Rows.sum(1, slab, -1, fitted);
        return Quantiles.noise(new float[][] {residual}, 128);
    }

    private static float[][] pick(float[][] rows, int[] cells) {
        if (cells.length == rows[0].length) {
            return rows;
        }
        float[][] picked = new float[rows.length][cells.length];
        for (int row = 0; row < rows.length; row++) {
            for (int k = 0; k < cells.length; k++) {
                picked[row][k] = rows[row][cells[k]];
            }
        }
        return picked;
    }
}
