package dev.slabwatch.model.internal.kind;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.util.Arrays;

/** Scales frames down by a whole factor, each new pixel the mean of a square of old ones. */
public final class Thumbnails {
    private Thumbnails() {}

    /**
     * Returns a frame no wider than {@code width}, as far as it can shrink and stay a frame; any other slab as it is. A
     * new pixel is missing if any of its old ones is NaN or has the value {@code missing}.
     */
    public static Slab shrink(Slab slab, int width, double missing) {
        if (width == Integer.MAX_VALUE || !VideoFrames.hasFrameShape(slab)) {
            return slab;
        }
        Shape large = slab.shape();
        int most = Math.min(large.length(0), large.length(1)) / KindTuning.LEAST_FRAME_SIDE;
        int factor = Math.min(most, (large.length(1) - 1) / width + 1);
        if (factor == 1) {
            return slab;
        }
        Shape small = Shape.of(large.length(0) / factor, large.length(1) / factor, large.length(2));
        double[] means = means(slab.cells(), large, small, factor, missing);
        Slab shrunk =
                slab.cells() instanceof Cells.Bytes ? Slab.bytes(small, rounded(means)) : Slab.dense(small, means);
        shrunk = slab.time().isPresent() ? shrunk.withTime(slab.time().getAsLong()) : shrunk;
        shrunk = slab.isPartial() ? shrunk.asPartial() : shrunk;
        return slab.id().map(shrunk::withId).orElse(shrunk);
    }

    private static double[] means(Cells cells, Shape large, Shape small, int factor, double missing) {
        int channels = large.length(2);
        double share = 1.0 / (factor * factor);
        double[] means = new double[(int) small.cells()];
        for (int row = 0; row < small.length(0) * factor; row++) {
            int from = row * large.length(1) * channels;
            int to = row / factor * small.length(1) * channels;
            for (int column = 0; column < small.length(1); column++, to += channels) {
                for (int n = 0; n < factor; n++) {
                    for (int channel = 0; channel < channels; channel++) {
                        double value = cells.get(from++);
                        means[to + channel] += value == missing ? Double.NaN : share * value;
                    }
                }
            }
        }
        Arrays.setAll(means, k -> Double.isNaN(means[k]) ? missing : means[k]);
        return means;
    }

    private static byte[] rounded(double[] values) {
        byte[] bytes = new byte[values.length];
        for (int k = 0; k < bytes.length; k++) {
            bytes[k] = (byte) (int) (values[k] + 0.5);
        }
        return bytes;
    }
}
