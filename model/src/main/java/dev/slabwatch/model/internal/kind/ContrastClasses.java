package dev.slabwatch.model.internal.kind;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.kernels.Rows;

/**
 * Estimates a pixel's noise from the contrast around it. Camera shake, wind and compression all disturb a pixel in
 * proportion to that contrast, so pixels of similar contrast share one σ. Traffic over a flat road inflates the σ
 * measured on the road itself, but not the σ of its class.
 */
final class ContrastClasses {

    private ContrastClasses() {}

    /** Returns for each cell the typical σ of the cells with as much contrast around them in the background. */
    static float[] typical(float[] sigma, Baseline baseline, Shape shape) {
        byte[] classes = classes(baseline, shape);
        int channels = shape.length(2);
        int step = Math.max(1, classes.length / KindTuning.SAMPLED_PIXELS) | 1;
        double[][] members = new double[KindTuning.CONTRAST_CLASSES][classes.length / step + 1];
        int[] counts = new int[KindTuning.CONTRAST_CLASSES];
        for (int pixel = 0; pixel < classes.length; pixel += step) {
            members[classes[pixel]][counts[classes[pixel]]++] = sigma[pixel * channels + pixel / step % channels];
        }
        float[] typical = new float[KindTuning.CONTRAST_CLASSES];
        for (int n = 0; n < KindTuning.CONTRAST_CLASSES; n++) {
            double own = counts[n] == 0 ? 0 : Quantiles.inPlace(members[n], counts[n], KindTuning.CONTRAST_QUANTILE);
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

    /**
     * Returns each pixel's class. A class spans half an octave of contrast, and the top class holds the picture's
     * highest.
     */
    private static byte[] classes(Baseline baseline, Shape shape) {
        int width = shape.length(1);
        int channels = shape.length(2);
        float[] grey = new float[shape.length(0) * width];
        for (int pixel = 0, k = 0; pixel < grey.length; pixel++) {
            for (int channel = 0; channel < channels; channel++) {
                double centre = baseline.centre(k++);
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
            classes[pixel] = (byte) Math.max(0, KindTuning.CONTRAST_CLASSES - 1 + octaves[pixel] - top);
        }
        return classes;
    }

    /** Returns the highest of sign × grey within reach of each pixel. Rows wrap round, which blurs only the border. */
    private static float[] highest(float[] grey, int width, float sign) {
        float[] highest = new float[grey.length];
        Rows.add(highest, sign, grey);
        float[] shifted = new float[grey.length];
        for (int round = 0; round < KindTuning.CONTRAST_RADIUS; round++) {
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
