package dev.slabwatch.model.internal.kernels;

import java.util.Arrays;

/** The kernels as plain loops: the fallback, and the twin that the vector kernels are tested against. */
final class ScalarKernels implements Kernels {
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
            if (rows.length == 0 || sum != rows[0]) {
                Arrays.fill(sum, from, to, 0);
            }
            for (int j = 0; j < rows.length; j++) {
                float[] row = rows[j];
                float weight = (float) weights[i][j];
                float kept = row == sum ? 0 : 1;
                for (int k = from; k < to; k++) {
                    sum[k] = kept * sum[k] + weight * row[k];
                }
            }
        }
    }

    @Override
    public double dot(float[] a, float[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += (double) a[k] * b[k];
        }
        return sum;
    }

    @Override
    public String describe() {
        return "scalar";
    }
}
