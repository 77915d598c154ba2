package dev.slabwatch.model.internal.algebra;

import java.util.Arrays;
import java.util.stream.LongStream;

/** Order statistics by quickselect. NaN is skipped, and the quantile of nothing is NaN. */
public final class Quantiles {
    private Quantiles() {}

    public static double median(double[] values) {
        return of(values, 0.5);
    }

    /** Returns the quantile, interpolated between neighbouring values. */
    public static double of(double[] values, double share) {
        double[] known = new double[values.length];
        int count = 0;
        for (double value : values) {
            if (!Double.isNaN(value)) {
                known[count++] = value;
            }
        }
        return inPlace(known, count, share);
    }

    /** Returns the quantile of the first {@code count} values, none of them NaN, and reorders them. */
    public static double inPlace(double[] values, int count, double share) {
        if (count == 0) {
            return Double.NaN;
        }
        double position = share * (count - 1);
        int below = (int) position;
        select(values, count, below);
        if (below == position) {
            return values[below];
        }
        double next = values[below + 1];
        for (int n = below + 2; n < count; n++) {
            next = values[n] < next ? values[n] : next;
        }
        return values[below] * (below + 1 - position) + next * (position - below);
    }

    /** Returns the standard deviation that Gaussian residuals with this median size would have. */
    public static double noise(float[][] residuals, int mostSamples) {
        long total = (long) residuals.length * residuals[0].length;
        long step = Math.max(1, total / mostSamples) | 1;
        double[] sizes = new double[(int) ((total + step - 1) / step)];
        int length = residuals[0].length;
        Arrays.setAll(sizes, n -> Math.abs(residuals[(int) (n * step / length)][(int) (n * step % length)]));
        double median = median(sizes);
        return Double.isNaN(median) ? 0 : 1.4826 * median;
    }

    /** Returns a quantile of the sizes of the cells that are neither 0 nor NaN, from an even sample; 0 if there are none. */
    public static double ofSizes(float[][] rows, double share) {
        int length = rows[0].length;
        long total = (long) rows.length * length;
        long step = Math.max(1, total / 20_000) | 1;
        for (; ; step = step / 16 | 1) {
            long stride = step;
            double[] sizes = LongStream.range(0, (total + step - 1) / step)
                    .mapToDouble(n -> Math.abs(rows[(int) (n * stride / length)][(int) (n * stride % length)]))
                    .filter(size -> size > 0)
                    .toArray();
            // A sparse tensor is sampled again, more closely.
            if (sizes.length >= 500 || step == 1) {
                return sizes.length == 0 ? 0 : inPlace(sizes, sizes.length, share);
            }
        }
    }

    private static void select(double[] values, int count, int rank) {
        int low = 0;
        int high = count - 1;
        while (low < high) {
            double pivot = values[rank];
            int i = low;
            int j = high;
            while (i <= j) {
                while (values[i] < pivot) {
                    i++;
                }
                while (values[j] > pivot) {
                    j--;
                }
                if (i <= j) {
                    double swapped = values[i];
                    values[i++] = values[j];
                    values[j--] = swapped;
                }
            }
            low = j < rank ? i : low;
            high = rank < i ? j : high;
        }
    }
}
