package dev.slabwatch.model.internal.kernels;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs the kernels on one core or all. Work is cut where no sum crosses, so the result is the same either way. */
public record Passes(boolean parallel) {
    private static final int ROWS_PER_TASK = 20;
    private static final int CELLS_PER_TASK = 4096;

    /** See {@link Kernels#dots}. */
    public double[][] dots(float[][] left, float[][] right) {
        if (!parallel) {
            return Kernels.BEST.dots(left, right);
        }
        double[][] out = new double[left.length][];
        each(tasks(left.length, ROWS_PER_TASK), task -> {
            int from = task * ROWS_PER_TASK;
            float[][] rows = Arrays.copyOfRange(left, from, Math.min(left.length, from + ROWS_PER_TASK));
            System.arraycopy(Kernels.BEST.dots(rows, right), 0, out, from, rows.length);
        });
        return out;
    }

    /** See {@link Kernels#combine}. */
    public float[][] combine(double[][] weights, float[][] rows) {
        int length = rows[0].length;
        if (!parallel) {
            return Kernels.BEST.combine(weights, rows, length);
        }
        float[][] out = new float[weights.length][length];
        each(tasks(length, CELLS_PER_TASK), task -> {
            int from = task * CELLS_PER_TASK;
            Kernels.BEST.combine(weights, rows, out, from, Math.min(length, from + CELLS_PER_TASK));
        });
        return out;
    }

    /** Runs independent tasks numbered from 0. */
    public void each(int count, IntConsumer task) {
        if (parallel) {
            IntStream.range(0, count).parallel().forEach(task);
        } else {
            for (int n = 0; n < count; n++) {
                task.accept(n);
            }
        }
    }

    private static int tasks(int total, int each) {
        return (total + each - 1) / each;
    }
}
