package dev.slabwatch.model.internal.judging;

import dev.slabwatch.model.data.Shape;
import java.util.Arrays;

/**
 * Finds the outlying pixels of a frame. Things in pictures are larger than a pixel, so each pixel votes by its worst
 * channel, and a pixel is out when its neighbourhood's vote says so. That fills in flat surfaces and drops speckle.
 */
final class FrameMask {
    private static final int REACH = 3;
    private static final int SIDE = 2 * REACH + 1;
    private static final float NO_VOTE = 1.5f;
    private static final float FULL_VOTE = 4;
    private static final float MAJORITY = 0.5f;

    /** A pixel this far out needs no neighbours. */
    private static final float CERTAIN = 20;

    private static final int INFINITE = Float.floatToRawIntBits(Float.POSITIVE_INFINITY);

    private final float[] z;
    private final int height;
    private final int width;
    private final int channels;

    /** The last few rows of each pixel's worst |z| and vote, by row number modulo their count. */
    private final float[][] worst;

    private final float[][] votes;
    private int[] flagged = new int[4096];
    private int count;

    private FrameMask(float[] z, Shape shape) {
        this.z = z;
        this.height = shape.length(0);
        this.width = shape.length(1);
        this.channels = shape.length(2);
        this.worst = new float[SIDE][width];
        this.votes = new float[SIDE][width];
    }

    /** Returns the rising numbers of the judged cells of every outlying pixel. */
    static int[] flag(float[] z, Shape shape) {
        FrameMask mask = new FrameMask(z, shape);
        float[] columns = new float[mask.width];
        for (int row = -REACH; row < mask.height; row++) {
            mask.slide(columns, row + REACH);
            if (row >= 0) {
                mask.flagRow(row, columns);
            }
        }
        return Arrays.copyOf(mask.flagged, mask.count);
    }

    /** Brings a row's votes into each column's sum, in place of those of the row that leaves. */
    private void slide(float[] columns, int row) {
        float[] sizes = worst[row % SIDE];
        float[] vote = votes[row % SIDE];
        if (row < height) {
            int last = channels - 1;
            int second = Math.min(1, last);
            int third = Math.min(2, last);
            for (int column = 0, k = row * width * channels; column < width; column++, k += channels) {
                int size = Math.max(Math.max(size(k), size(k + second)), Math.max(size(k + third), size(k + last)));
                sizes[column] = Float.intBitsToFloat(size);
            }
        } else {
            Arrays.fill(sizes, 0);
        }
        for (int column = 0; column < columns.length; column++) {
            float next = Math.max(0, Math.min(1, (sizes[column] - NO_VOTE) * (1 / (FULL_VOTE - NO_VOTE))));
            columns[column] += next - vote[column];
            vote[column] = next;
        }
    }

    /** Returns the bits of |z|, or 0 for NaN. They order as the sizes do, and the larger of two ints needs no branch. */
    private int size(int k) {
        int bits = Float.floatToRawIntBits(z[k]) & Integer.MAX_VALUE;
        return bits > INFINITE ? 0 : bits;
    }

    private void flagRow(int row, float[] columns) {
        float[] sizes = worst[row % SIDE];
        float needed = MAJORITY * span(row, height);
        for (int column = 0; column < width; column++) {
            // A pixel whose own column has hardly a vote is no part of anything, which settles most at a glance.
            if (columns[column] > needed / 2 || sizes[column] > CERTAIN) {
                float sum = 0;
                for (int near = Math.max(0, column - REACH); near <= Math.min(width - 1, column + REACH); near++) {
                    sum += columns[near];
                }
                if (sum > needed * span(column, width) || sizes[column] > CERTAIN) {
                    add((row * width + column) * channels);
                }
            }
        }
    }

    private void add(int first) {
        flagged = count + channels > flagged.length ? Arrays.copyOf(flagged, 2 * flagged.length) : flagged;
        for (int k = first; k < first + channels; k++) {
            flagged[count] = k;
            count += Float.isNaN(z[k]) ? 0 : 1;
        }
    }

    private static int span(int position, int length) {
        return Math.min(length - 1, position + REACH) - Math.max(0, position - REACH) + 1;
    }
}
