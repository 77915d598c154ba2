package dev.slabwatch.model.internal.judging;

import dev.slabwatch.model.data.Shape;
import java.util.Arrays;

/**
 * Finds the outlying pixels of a frame. Things in pictures are larger than a pixel, so each pixel votes by its worst
 * channel, and a pixel is out when its neighbourhood's vote says so. That fills in flat surfaces and drops speckle.
 */
final class FrameMask {
    private static final int REACH = 3;
    private static final float FULL_VOTE = 4;
    private static final float NO_VOTE = 1.5f;
    private static final float MAJORITY = 0.5f;

    /** A pixel this far out needs no neighbours. */
    private static final float CERTAIN = 20;

    private FrameMask() {}

    /** Returns the rising numbers of the judged cells of every outlying pixel. */
    static int[] flag(float[] z, Shape shape) {

        int height = shape.length(0);
        int width = shape.length(1);
        int channels = shape.length(2);
        float[] worst = new float[height * width];
        for (int pixel = 0, k = 0; pixel < worst.length; pixel++) {
            for (int channel = 0; channel < channels; channel++, k++) {
                worst[pixel] = Math.abs(z[k]) > worst[pixel] ? Math.abs(z[k]) : worst[pixel];
            }
        }
        int[] flagged = new int[1024];
        int count = 0;
        float[] columns = new float[width];
        for (int row = -REACH; row < height; row++) {
            addVotes(columns, worst, row + REACH, 1);
            addVotes(columns, worst, row - REACH - 1, -1);
            float votes = 0;
            int rows = Math.min(height - 1, row + REACH) - Math.max(0, row - REACH) + 1;
            for (int column = -REACH; row >= 0 && column < width; column++) {
                votes += column + REACH < width ? columns[column + REACH] : 0;
                votes -= column > REACH ? columns[column - REACH - 1] : 0;
                int voters = rows * (Math.min(width - 1, column + REACH) - Math.max(0, column - REACH) + 1);
                int pixel = row * width + column;
                if (column >= 0 && (votes > MAJORITY * voters || worst[pixel] > CERTAIN)) {
                    flagged = count + channels > flagged.length ? Arrays.copyOf(flagged, 2 * flagged.length) : flagged;
                    for (int k = pixel * channels; k < (pixel + 1) * channels; k++) {
                        flagged[count] = k;
                        count += Float.isNaN(z[k]) ? 0 : 1;
                    }
                }
            }
        }
        return Arrays.copyOf(flagged, count);
    }

    private static void addVotes(float[] columns, float[] worst, int row, int sign) {
        int start = row * columns.length;
        for (int column = 0; row >= 0 && start < worst.length && column < columns.length; column++) {
            columns[column] +=
                    sign * Math.max(0, Math.min(1, (worst[start + column] - NO_VOTE) / (FULL_VOTE - NO_VOTE)));
        }
    }
}
