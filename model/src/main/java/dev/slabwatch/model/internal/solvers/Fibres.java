package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.fit.TuckerModel;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.SmallTensor;
import dev.slabwatch.model.internal.kernels.Kernels;
import dev.slabwatch.model.internal.kernels.Passes;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Sampled fibres of a tensor along one mode: the columns of Cᵢ in a CUR decomposition, or of its core R. Each fibre is
 * one array, so the kernels run along it.
 */
final class Fibres {
    private static final int FIBRES_PER_TASK = 64;
    private static final int SHORT_STRIDE = 8;

    private final int mode;
    private final int[] along;
    private final int[][] anchors;
    private final float[][] data;
    private final float[][] cleaned;
    private final Passes passes;

    /** Reads the positions {@code along} the mode, of the fibre through each anchor (a position on every mode). */
    Fibres(Tensor tensor, int mode, int[] along, int[][] anchors, Passes passes) {
        this.mode = mode;
        this.along = along;
        this.anchors = anchors;
        this.passes = passes;
        this.data = new float[anchors.length][];
        this.cleaned = new float[anchors.length][];
        long[] strides = new long[tensor.order()];
        Arrays.setAll(strides, m -> m == 0 ? 0 : tensor.grid().shape().stride(m - 1));
        passes.each(tasks(), task -> read(tensor.slabs(), strides, task));
    }

    /** Returns every combination of the picks on the other modes, in row-major order. */
    static int[][] crossings(int[][] picks, int mode) {
        int count = 1;
        for (int other = 0; other < picks.length; other++) {
            count = Math.multiplyExact(count, other == mode ? 1 : picks[other].length);
        }
        int[][] anchors = new int[count][picks.length];
        for (int n = 0; n < count; n++) {
            for (int other = picks.length - 1, rest = n; other >= 0; other--) {
                if (other != mode) {
                    anchors[n][other] = picks[other][rest % picks[other].length];
                    rest /= picks[other].length;
                }
            }
        }
        return anchors;
    }

    /** Returns {@code count} distinct anchors drawn uniformly, or all there are. */
    static int[][] scattered(Tensor tensor, int mode, int count, SplittableRandom random) {
        long total = (long) tensor.length(0) * tensor.grid().size() / tensor.length(mode);
        return random.longs(0, total)
                .distinct()
                .limit(Math.min(count, total))
                .sorted()
                .mapToObj(number -> {
                    int[] anchor = new int[tensor.order()];
                    long rest = number;
                    for (int other = anchor.length - 1; other >= 0; other--) {
                        if (other != mode) {
                            anchor[other] = (int) (rest % tensor.length(other));
                            rest /= tensor.length(other);
                        }
                    }
                    return anchor;
                })
                .toArray(int[][]::new);
    }

    float[][] data() {
        return data;
    }

    /** Returns X − S on these fibres, as {@link #clean} left it. */
    float[][] cleaned() {
        return cleaned;
    }

    /** Takes out S = HT(X − L): a cell that is missing, or further than the threshold from L, becomes L. */
    void clean(TuckerModel low, double threshold) {
        float[][] columns = columns(low);
        double[] core = coreWithModeLast(low);
        passes.each(tasks(), task -> {
            int from = task * FIBRES_PER_TASK;
            int to = Math.min(anchors.length, from + FIBRES_PER_TASK);
            double[][] weights = weights(low, core, Arrays.copyOfRange(anchors, from, to));
            Kernels.BEST.combine(weights, columns, Arrays.copyOfRange(cleaned, from, to), 0, along.length);
            for (int n = from; n < to; n++) {
                Rows.keepWithin(data[n], cleaned[n], (float) threshold, cleaned[n]);
            }
        });
    }

    /** Returns X − L on at most {@code most} evenly spread fibres. */
    float[][] residuals(TuckerModel low, int most) {
        int count = Math.min(most, anchors.length);
        int[][] spread = new int[count][];
        Arrays.setAll(spread, n -> anchors[(int) ((long) n * anchors.length / count)]);
        double[][] weights = weights(low, coreWithModeLast(low), spread);
        float[][] residuals = Kernels.BEST.combine(weights, columns(low), along.length);
        for (int n = 0; n < count; n++) {
            float[] fibre = data[(int) ((long) n * anchors.length / count)];
            for (int i = 0; i < fibre.length; i++) {
                residuals[n][i] = fibre[i] - residuals[n][i];
            }
        }
        return residuals;
    }

    /** Returns the rows {@code picks} of the cleaned matrix, whose columns are the fibres. */
    float[][] rows(int[] picks) {
        float[][] rows = new float[picks.length][cleaned.length];
        for (int n = 0; n < cleaned.length; n++) {
            float[] fibre = cleaned[n];
            for (int i = 0; i < picks.length; i++) {
                rows[i][n] = fibre[picks[i]];
            }
        }
        return rows;
    }

    private float[][] columns(TuckerModel low) {
        double[][] factor = low.factors().get(mode);
        return Matrices.floatColumns(
                Arrays.stream(along).mapToObj(i -> factor[i]).toArray(double[][]::new));
    }

    private double[] coreWithModeLast(TuckerModel low) {
        double[][] fibres = new SmallTensor(low.ranks(), low.core()).fibres(mode);
        double[] core = new double[low.core().length];
        for (int n = 0; n < fibres.length; n++) {
            System.arraycopy(fibres[n], 0, core, n * fibres[n].length, fibres[n].length);
        }
        return core;
    }

    /**
     * Returns, for each anchor, the core multiplied by the other factors' rows there. They are multiplied in one mode
     * at a time, and an anchor shares the products for the leading positions that it has in common with the one before.
     */
    private double[][] weights(TuckerModel low, double[] core, int[][] chosen) {
        double[][] weights = new double[chosen.length][];
        double[][] products = new double[low.factors().size() + 1][];
        products[0] = core;
        for (int n = 0; n < chosen.length; n++) {
            for (int other = n == 0 ? 0 : Arrays.mismatch(chosen[n - 1], chosen[n]);
                    other < chosen[n].length;
                    other++) {
                products[other + 1] = other == mode
                        ? products[other]
                        : sumOut(products[other], low.factors().get(other)[chosen[n][other]]);
            }
            weights[n] = products[products.length - 1];
        }
        return weights;
    }

    /** Multiplies a row-major tensor by a vector along its first mode. */
    private static double[] sumOut(double[] tensor, double[] vector) {
        double[] product = new double[tensor.length / vector.length];
        for (int r = 0; r < vector.length; r++) {
            Rows.add(product, vector[r], tensor, r * product.length);
        }
        return product;
    }

    private void read(float[][] slabs, long[] strides, int task) {
        int from = task * FIBRES_PER_TASK;
        int[] starts = new int[Math.min(FIBRES_PER_TASK, anchors.length - from)];
        for (int n = 0; n < starts.length; n++) {
            for (int other = 1; other < strides.length; other++) {
                starts[n] += other == mode ? 0 : (int) (anchors[from + n][other] * strides[other]);
            }
            data[from + n] = new float[along.length];
            cleaned[from + n] = new float[along.length];
        }
        if (mode > 0 && strides[mode] <= SHORT_STRIDE) {
            for (int n = 0; n < starts.length; n++) {
                gather(slabs[anchors[from + n][0]], starts[n], (int) strides[mode], data[from + n]);
            }
            return;
        }
        // These fibres each cross many cache lines, which their neighbours share, so they are read side by side.
        for (int i = 0; i < along.length; i++) {
            int step = (int) (along[i] * strides[mode]);
            for (int n = 0; n < starts.length; n++) {
                data[from + n][i] = slabs[mode == 0 ? along[i] : anchors[from + n][0]][starts[n] + step];
            }
        }
    }

    private void gather(float[] slab, int start, int stride, float[] fibre) {
        for (int i = 0; i < fibre.length; i++) {
            fibre[i] = slab[start + along[i] * stride];
        }
    }

    private int tasks() {
        return (anchors.length + FIBRES_PER_TASK - 1) / FIBRES_PER_TASK;
    }
}
