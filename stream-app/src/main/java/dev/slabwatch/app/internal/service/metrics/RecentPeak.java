package dev.slabwatch.app.internal.service.metrics;

import java.util.Arrays;

/** The highest value in a sliding window of time. A value stays for the whole window, and at most a sixth longer. */
final class RecentPeak {
    private static final int SLICES = 6;

    private final long sliceMillis;
    private final long[] slices = new long[SLICES + 1];
    private final double[] peaks = new double[SLICES + 1];

    RecentPeak(long windowMillis) {
        sliceMillis = (windowMillis + SLICES - 1) / SLICES;
        Arrays.fill(slices, Long.MIN_VALUE);
    }

    void add(double value, long now) {
        long slice = now / sliceMillis;
        int at = Math.floorMod(slice, slices.length);
        peaks[at] = slices[at] == slice ? Math.max(peaks[at], value) : value;
        slices[at] = slice;
    }

    /** Returns the highest of the window's values and {@code newest}, which is NaN if there is none. */
    double peak(double newest, long now) {
        long oldest = now / sliceMillis - SLICES;
        double peak = newest;
        for (int at = 0; at < slices.length; at++) {
            if (slices[at] >= oldest && (Double.isNaN(peak) || peaks[at] > peak)) {
                peak = peaks[at];
            }
        }
        return peak;
    }
}
