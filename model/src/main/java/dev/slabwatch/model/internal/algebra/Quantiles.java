package dev.slabwatch.model.internal.algebra;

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
        if (count == 3 && share == 0.5) {
            return medianOfThree(values[0], values[1], values[2]);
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
        int n = 0;
        long k = 0;
        for (float[] row : residuals) {
            for (; k < length; k += step) {
                sizes[n++] = Math.abs(row[(int) k]);
            }
            k -= length;
        }
        double median = median(sizes);
        return Double.isNaN(median) ? 0 : 1.4826 * median;
    }

    /**
     * Returns a quantile of the sizes of the cells that are neither 0 nor NaN, from an even sample; 0 if there are
     * none.
     */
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

    /** Moves the value of this rank to its sorted place, with none larger before it and none smaller after. */
    private static void select(double[] values, int count, int rank) {
        for (int low = 0, high = count; high - low > 1; ) {
            double pivot = medianOfThree(values[low], values[(low + high) >>> 1], values[high - 1]);
            int below = partition(values, low, high, pivot);
            if (rank < below) {
                high = below;
            } else if (below > low) {
                low = below;
            } else {
                low = pivot == Double.POSITIVE_INFINITY ? high : partition(values, low, high, Math.nextUp(pivot));
                high = rank < low ? low : high;
            }
        }
    }

    private static double medianOfThree(double a, double b, double c) {
        return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    }

    /** Moves the values under the pivot to the front, and returns where they end. No branch depends on a value. */
    private static int partition(double[] values, int low, int high, double pivot) {
        int end = low;
        for (int n = low; n < high; n++) {
            double value = values[n];
            values[n] = values[end];
            values[end] = value;
            end += value < pivot ? 1 : 0;
        }
        return end;
    }
}
