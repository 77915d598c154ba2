package dev.slabwatch.model.internal.solvers;

import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.LowRank;
import dev.slabwatch.model.fit.Solver;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Quantiles;
import java.util.Arrays;

/**
 * Starts RTCUR on a video from its median frame. From zero, the first sweeps spend the rank on the traffic, which is
 * stronger than the background's colours, and the falling threshold then takes those colours for outliers.
 */
public record Backgrounds(Rtcur rtcur) implements Solver {
    private static final int LEAST_PIXELS = 1024;
    private static final int MOST_FRAMES = 31;

    @Override
    public Fit fit(Tensor data, int rank, Effort effort) {
        if (!isVideo(data)) {
            return rtcur.fit(data, rank, effort);
        }
        float[][] still = new float[data.length(0)][];
        Arrays.fill(still, medianFrame(data.slabs()));
        Fit background = rtcur.fit(new Tensor(data.grid(), still), rank, Effort.of(1));
        return rtcur.refit(data, rank, background.model(), effort);
    }

    @Override
    public Fit refit(Tensor data, int rank, LowRank previous, Effort effort) {
        return rtcur.refit(data, rank, previous, effort);
    }

    /** Pixels × channel, and not yet centred, as a stream's window is. */
    private static boolean isVideo(Tensor data) {
        if (data.order() != 3 || !data.grid().isFull() || data.length(1) < LEAST_PIXELS || data.length(2) > 4) {
            return false;
        }
        for (float value : data.slabs()[0]) {
            if (value < 0) {
                return false;
            }
        }
        return true;
    }

    private static float[] medianFrame(float[][] frames) {
        float[] median = new float[frames[0].length];
        double[] values = new double[Math.min(frames.length, MOST_FRAMES)];
        for (int k = 0; k < median.length; k++) {
            int cell = k;
            Arrays.setAll(values, n -> frames[(int) ((long) n * frames.length / values.length)][cell]);
            median[k] = (float) Quantiles.median(values);
        }
        return median;
    }
}
