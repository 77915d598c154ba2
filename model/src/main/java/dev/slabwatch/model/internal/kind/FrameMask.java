package dev.slabwatch.model.internal.kind;

import static dev.slabwatch.model.internal.kernels.Kernels.VECTOR;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.vector.VectorVotes;
import java.util.Arrays;

/**
 * Finds the outlying pixels of a frame. Objects are larger than a pixel, so each pixel casts a vote from the z of its
 * worst channel, and a pixel is an outlier when most of its neighbourhood votes so. This fills in flat surfaces and
 * removes speckle.
 * A pixel with an absurd z, such as a small bright light, needs no votes.
 */
final class FrameMask {
    private static final int SIDE = 2 * KindTuning.MASK_RADIUS + 1;
    private static final float SLOPE = 1 / (Sigmas.OUTLIER - KindTuning.NO_VOTE_Z);

    private final float[] z;
    private final int height;
    private final int width;
    private final int channels;
    private final boolean gaps;

    /** The last few rows of each pixel's worst |z| and vote, by row number modulo their count. */
    private final float[][] worst;

    private final float[][] votes;

    /** The sum of those votes in each column, with a margin of zeros on both sides. */
    private final float[] columns;

    private final float[] fromEachCell;

    /** The number of columns in each pixel's neighbourhood, which is less beside the border. */
    private final float[] voters;

    /**
     * One row's pixels, as 1 if they are out and else 0. The next two are constant rows, to search for the edges of
     * runs with.
     */
    private final float[] out;

    private final float[] zeros;
    private final float[] ones;
    private final CellRuns flagged = new CellRuns();

    private FrameMask(float[] z, boolean gaps, Shape shape) {
        this.z = z;
        this.height = shape.length(0);
        this.width = shape.length(1);
        this.channels = shape.length(2);
        this.gaps = gaps;
        this.worst = new float[SIDE][width];
        this.votes = new float[SIDE][width];
        this.columns = new float[width + 2 * KindTuning.MASK_RADIUS];
        this.fromEachCell = new float[(width - 1) * channels + 1];
        this.voters = new float[width];
        this.out = new float[width];
        this.zeros = new float[width];
        this.ones = new float[width];
        for (int column = 0; column < width; column++) {
            voters[column] = span(column, width);
            ones[column] = 1;
        }
    }

    /** Returns the judged cells of every outlying pixel. Unless there are {@code gaps}, no z is NaN. */
    static CellRuns flag(float[] z, boolean gaps, Shape shape) {
        FrameMask mask = new FrameMask(z, gaps, shape);
        for (int row = 0; row < mask.height + KindTuning.MASK_RADIUS; row++) {
            mask.worstChannel(row);
            mask.vote(row);
            if (row >= KindTuning.MASK_RADIUS) {
                mask.decide(row - KindTuning.MASK_RADIUS);
                mask.flagRow(row - KindTuning.MASK_RADIUS);
            }
        }
        return mask.flagged;
    }

    /**
     * Finds the largest |z| among each pixel's channels, with NaN counted as 0. Vector code cannot step from pixel to
     * pixel, so it computes that maximum starting at every cell, and the right ones are picked out.
     */
    private void worstChannel(int row) {
        float[] sizes = worst[row % SIDE];
        if (row >= height) {
            Arrays.fill(sizes, 0);
            return;
        }
        int from = row * width * channels;
        int done = VECTOR ? VectorVotes.worstChannel(z, from, channels, fromEachCell) / channels : 0;
        for (int column = 0; column < done; column++) {
            sizes[column] = fromEachCell[column * channels];
        }
        for (int column = done; column < width; column++) {
            float size = 0;
            for (int k = from + column * channels, end = k + channels; k < end; k++) {
                size = Math.abs(z[k]) > size ? Math.abs(z[k]) : size;
            }
            sizes[column] = size;
        }
    }

    /** Brings a row's votes into each column's sum, in place of those of the row that leaves. */
    private void vote(int row) {
        float[] sizes = worst[row % SIDE];
        float[] vote = votes[row % SIDE];
        for (int k = VECTOR
                        ? VectorVotes.vote(sizes, KindTuning.NO_VOTE_Z, SLOPE, vote, columns, KindTuning.MASK_RADIUS)
                        : 0;
                k < width;
                k++) {
            float next = Math.max(0, Math.min(1, (sizes[k] - KindTuning.NO_VOTE_Z) * SLOPE));
            columns[KindTuning.MASK_RADIUS + k] += next - vote[k];
            vote[k] = next;
        }
    }

    private void decide(int row) {
        float[] sizes = worst[row % SIDE];
        float needed = KindTuning.MASK_MAJORITY * span(row, height);
        for (int k = VECTOR ? VectorVotes.decide(columns, voters, needed, sizes, Sigmas.ABSURD, out) : 0;
                k < width;
                k++) {
            float sum = 0;
            for (int n = 0; n < SIDE; n++) {
                sum += columns[k + n];
            }
            // A pixel whose own column has few votes lies beside the thing, not in it.
            boolean inside = sum > voters[k] * needed && columns[KindTuning.MASK_RADIUS + k] > needed / 2;
            out[k] = inside || sizes[k] > Sigmas.ABSURD ? 1 : 0;
        }
    }

    private void flagRow(int row) {
        for (int start = skip(zeros, 0); start < width; ) {
            int end = skip(ones, start);
            add((row * width + start) * channels, (row * width + end) * channels);
            start = skip(zeros, end);
        }
    }

    /** Returns the first column, from this one on, at which {@link #out} is not the same. */
    private int skip(float[] same, int from) {
        int skipped = Arrays.mismatch(out, from, width, same, from, width);
        return skipped < 0 ? width : from + skipped;
    }

    private void add(int from, int to) {
        if (!gaps) {
            flagged.add(from, to);
            return;
        }
        for (int k = from; k < to; k++) {
            if (!Float.isNaN(z[k])) {
                flagged.add(k, k + 1);
            }
        }
    }

    private static int span(int position, int length) {
        return Math.min(length - 1, position + KindTuning.MASK_RADIUS)
                - Math.max(0, position - KindTuning.MASK_RADIUS)
                + 1;
    }
}
