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
    public boolean hasNaN(float[] row) {
        return hasNaN(row, 0);
    }

    @Override
    public void unpack(byte[] values, float gain, float[] offsets, float[] out) {
        unpack(values, gain, offsets, out, 0);
    }

    @Override
    public Squares squares(float[] z, int from, float clip, float[] up, float[] down) {
        return squares(z, from, clip, up, down, 0, new Squares(0, 0, 0, 0, 0));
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

    static boolean hasNaN(float[] row, int from) {
        for (int k = from; k < row.length; k++) {
            if (Float.isNaN(row[k])) {
                return true;
            }
        }
        return false;
    }

    static void unpack(byte[] values, float gain, float[] offsets, float[] out, int from) {
        for (int k = from; k < values.length; k++) {
            out[k] = (values[k] & 0xff) * gain - offsets[k];
        }
    }

    /** Carries on from the squares of the first {@code done} cells. */
    static Squares squares(float[] z, int from, float clip, float[] up, float[] down, int done, Squares sofar) {
        double rises = sofar.rises();
        double drops = sofar.drops();
        double clipped = sofar.clipped();
        float largestRise = sofar.largestRise();
        float largestDrop = sofar.largestDrop();
        for (int k = done; k < up.length; k++) {
            float value = z[from + k];
            float rise = 0.5f * value * (value + Math.abs(value));
            float drop = 0.5f * value * (value - Math.abs(value));
            up[k] += rise;
            down[k] += drop;
            rises += rise;
            drops += drop;
            clipped += rise + drop < clip ? rise + drop : clip;
            largestRise = rise > largestRise ? rise : largestRise;
            largestDrop = drop > largestDrop ? drop : largestDrop;
        }
        return new Squares(rises, drops, clipped, largestRise, largestDrop);
    }

    private static double dot(float[] a, float[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += (double) a[k] * b[k];
        }
        return sum;
    }
}
