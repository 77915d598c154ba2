package dev.slabwatch.model.internal.kernels;

import java.util.Arrays;

/** The kernels as plain loops: the fallback, and the twin that the vector kernels are tested against. */
public final class ScalarKernels implements Kernels {
    @Override
    public double[][] dots(float[][] left, float[][] right) {
        double[][] out = new double[left.length][right.length];
        for (int i = 0; i < left.length; i++) {
            for (int j = 0; j < right.length; j++) {
                out[i][j] = dot(left[i], right[j]);
            }
        }
        return out;
    }

    @Override
    public void combine(double[][] weights, float[][] rows, float[][] out, int from, int to) {
        for (int i = 0; i < out.length; i++) {
            float[] sum = out[i];
            Arrays.fill(sum, from, to, 0);
            for (int j = 0; j < rows.length; j++) {
                float weight = (float) weights[i][j];
                float[] row = rows[j];
                for (int k = from; k < to; k++) {
                    sum[k] += weight * row[k];
                }
            }
        }
    }

    @Override
    public void keepWithin(float[] data, float[] fitted, float limit, float[] kept) {
        keepWithin(data, fitted, limit, kept, 0);
    }

    @Override
    public String describe() {
        return "scalar";
    }

    static void keepWithin(float[] data, float[] fitted, float limit, float[] kept, int from) {
        for (int k = from; k < data.length; k++) {
            kept[k] = Math.abs(data[k] - fitted[k]) <= limit ? data[k] : fitted[k];
        }
    }

    private static double dot(float[] a, float[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += (double) a[k] * b[k];
        }
        return sum;
    }
}
