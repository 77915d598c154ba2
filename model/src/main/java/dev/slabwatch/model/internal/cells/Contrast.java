package dev.slabwatch.model.internal.cells;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.kernels.Rows;

/**
 * What a picture says of a pixel's noise. Shake, wind and compression all disturb a pixel in step with the contrast
 * around it, so pixels of like contrast share a σ. Traffic over a flat road raises that road's own σ, but not this one.
 */
final class Contrast {
    private static final int CLASSES = 24;
    private static final int REACH = 2;
    private static final int SAMPLED = 8192;

    /** Below the median, since much of a class may be under traffic. */
    private static final double TYPICAL = 0.35;

    private Contrast() {}

    /** Returns for each cell the typical σ of the cells with as much contrast around them in the background. */
    static float[] typical(float[] sigma, Baseline baseline, Shape shape) {
        byte[] classes = classes(baseline, shape);
        int channels = shape.length(2);
        int step = Math.max(1, classes.length / SAMPLED) | 1;
        double[][] members = new double[CLASSES][classes.length / step + 1];
        int[] counts = new int[CLASSES];
        for (int pixel = 0; pixel < classes.length; pixel += step) {
            members[classes[pixel]][counts[classes[pixel]]++] = sigma[pixel * channels + pixel / step % channels];
        }
        float[] typical = new float[CLASSES];
        for (int n = 0; n < CLASSES; n++) {
            double own = counts[n] == 0 ? 0 : Quantiles.inPlace(members[n], counts[n], TYPICAL);
            typical[n] = (float) (counts[n] == 0 && n > 0 ? typical[n - 1] : own);
        }
        float[] pooled = new float[sigma.length];
        for (int pixel = 0; pixel < classes.length; pixel++) {
            for (int k = pixel * channels; k < (pixel + 1) * channels; k++) {
                pooled[k] = typical[classes[pixel]];
            }
        }
        return pooled;
    }

    /** Classes are half an octave of contrast wide, counted down from the picture's highest. */
    private static byte[] classes(Baseline baseline, Shape shape) {
        int width = shape.length(1);
        int channels = shape.length(2);
        float[] grey = new float[shape.length(0) * width];
        for (int pixel = 0, k = 0; pixel < grey.length; pixel++) {
            for (int channel = 0; channel < channels; channel++) {
                double centre = baseline.centre()[k++];
                grey[pixel] += Double.isNaN(centre) ? 0 : (float) (centre * baseline.gain());
            }
        }
        float[] high = highest(grey, width, 1);
        float[] low = highest(grey, width, -1);
        int[] octaves = new int[grey.length];
        int top = Integer.MIN_VALUE;
        for (int pixel = 0; pixel < grey.length; pixel++) {
            float contrast = high[pixel] + low[pixel];
            octaves[pixel] = Math.getExponent(contrast * contrast);
            top = Math.max(top, octaves[pixel]);
        }
        byte[] classes = new byte[grey.length];
        for (int pixel = 0; pixel < grey.length; pixel++) {
            classes[pixel] = (byte) Math.max(0, CLASSES - 1 + octaves[pixel] - top);
        }
        return classes;
    }

    /** Returns the highest of sign × grey within reach of each pixel. Rows wrap round, which blurs only the border. */
    private static float[] highest(float[] grey, int width, float sign) {
        float[] highest = new float[grey.length];
        Rows.add(highest, sign, grey);
        float[] shifted = new float[grey.length];
        for (int round = 0; round < REACH; round++) {
            for (int step : new int[] {1, -1, width, -width}) {
                System.arraycopy(highest, 0, shifted, 0, grey.length);
                System.arraycopy(highest, Math.max(0, step), shifted, Math.max(0, -step), grey.length - Math.abs(step));
                for (int pixel = 0; pixel < grey.length; pixel++) {
                    highest[pixel] = Math.max(highest[pixel], shifted[pixel]);
                }
            }
        }
        return highest;
    }
}
