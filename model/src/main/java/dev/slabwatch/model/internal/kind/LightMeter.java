package dev.slabwatch.model.internal.kind;

import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.baseline.Baseline;
import dev.slabwatch.model.internal.baseline.Lighting;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.Arrays;

/** Measures a frame's {@link Lighting} on a sample of its pixels, so robustly that objects in front hardly move it. */
final class LightMeter {
    private LightMeter() {}

    /** A pixel's change of brightness as a function of its usual brightness. */
    private record Line(double slope, double intercept) {
        double residual(double usual, double change) {
            return change - slope * usual - intercept;
        }
    }

    /** Takes a frame's deviations, and each cell's usual brightness in the same unit. */
    static Lighting measure(float[] deviations, float[] usual, Baseline baseline, int channels) {
        int[] pixels = Sampling.cells(deviations.length / channels, Sampling.LARGE);
        float ceiling = ceiling(usual, pixels, channels, baseline);
        float[] slopes = new float[channels];
        float[] intercepts = new float[channels];
        boolean changed = false;
        for (int channel = 0; channel < channels; channel++) {
            double[] x = new double[pixels.length];
            double[] y = new double[pixels.length];
            int count = 0;
            for (int pixel : pixels) {
                x[count] = usual[pixel * channels + channel];
                y[count] = deviations[pixel * channels + channel];
                count += x[count] + y[count] < ceiling ? 1 : 0;
            }
            double[] brightness = Arrays.copyOf(x, count);
            double[] changes = Arrays.copyOf(y, count);
            boolean measurable = count >= pixels.length / 4;
            Line line = measurable ? fit(brightness, changes) : new Line(0, 0);
            changed |= measurable && Math.abs(Quantiles.median(changes)) > leastChange(line, brightness, changes);
            if (!(Math.abs(Math.log1p(line.slope())) < Math.log(KindTuning.MOST_LIGHT_FACTOR))) {
                return Lighting.UNCHANGED;
            }

            slopes[channel] = (float) line.slope();
            intercepts[channel] = (float) line.intercept();
        }
        return changed ? new Lighting(usual, slopes, intercepts, ceiling) : Lighting.UNCHANGED;
    }

    /** Pixels that are whole numbers up to 255 are taken to saturate there. */
    private static float ceiling(float[] usual, int[] pixels, int channels, Baseline baseline) {
        float white = (float) (baseline.scale().apply(KindTuning.WHITE) * baseline.gain());
        for (int pixel : pixels) {
            if (usual[pixel * channels] > white) {
                return Float.POSITIVE_INFINITY;
            }
        }
        return baseline.scale().whole() ? white : Float.POSITIVE_INFINITY;
    }

    /**
     * Starts from the median ratio, which is right for most changes of light, and refines it by least
     * squares.
     */
    private static Line fit(double[] usual, double[] changes) {
        double[] ratios = new double[usual.length];
        Arrays.setAll(ratios, n -> usual[n] == 0 ? 0 : changes[n] / usual[n]);
        Line line = new Line(Quantiles.inPlace(ratios, ratios.length, 0.5), 0);

        for (int round = 0; round < KindTuning.METERING_ROUNDS; round++) {
            line = refined(line, usual, changes);
        }
        return line;
    }

    /**
     * Returns the least change of the median pixel that counts. A shaking camera puts many pixels far from the line,
     * and its small changes are left to the basis.
     */
    private static double leastChange(Line line, double[] usual, double[] changes) {
        return Math.min(
                KindTuning.LEAST_CHANGE_OF_FAR_SCATTER * scatter(line, usual, changes, KindTuning.FAR_SCATTER_QUANTILE),
                KindTuning.CERTAIN_CHANGE_MADS * scatter(line, usual, changes, 0.5));
    }

    /** Returns a quantile of the pixels' distances from the line. */
    private static double scatter(Line line, double[] usual, double[] changes, double share) {
        double[] sizes = new double[usual.length];
        Arrays.setAll(sizes, n -> Math.abs(line.residual(usual[n], changes[n])));
        return Quantiles.inPlace(sizes, sizes.length, share);
    }

    /** Fits the pixels that are near the line. If their brightness varies too little to give a slope, that is kept. */
    private static Line refined(Line line, double[] usual, double[] changes) {
        double limit = KindTuning.METERED_MADS * scatter(line, usual, changes, 0.5);
        double count = 0;
        double x = 0;
        double y = 0;
        double xx = 0;
        double xy = 0;
        for (int n = 0; n < usual.length; n++) {
            double residual = line.residual(usual[n], changes[n]);
            if (Math.abs(residual) <= limit) {
                count++;
                x += usual[n];
                y += residual;
                xx += usual[n] * usual[n];
                xy += usual[n] * residual;
            }
        }
        double variance = (xx - x * x / count) / count;
        double turn = 4 * variance > limit * limit ? (xy - x * y / count) / (count * variance) : 0;
        return new Line(line.slope() + turn, line.intercept() + (y - turn * x) / count);
    }
}
