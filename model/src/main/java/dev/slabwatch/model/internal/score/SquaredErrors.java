package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Grid;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.internal.stream.GridLayout;
import java.util.Arrays;

/** The sums of z² that the statistics are made of, from one pass over a slab. A z of NaN counts as 0. */
final class SquaredErrors {

    private final GridLayout layout;
    private final float[] z;
    private final int judged;
    private final Squares[] rows;

    /** What lies at each offset within a row, summed over the rows. */
    private final float[] up;

    private final float[] down;

    SquaredErrors(float[] withGaps, float clip, GridLayout layout) {
        this.layout = layout;
        Grid grid = layout.grid();
        boolean gaps = Rows.hasMissing(withGaps);
        this.z = gaps ? withGaps.clone() : withGaps;
        int missing = 0;
        for (int k = 0; gaps && k < z.length; k++) {
            missing += Float.isNaN(z[k]) ? 1 : 0;
            z[k] = Float.isNaN(z[k]) ? 0 : z[k];
        }
        this.judged = z.length - missing;
        // Short rows would leave vectors half empty, so such a slab, like a listed grid, is taken as one long row.
        int height = grid.shape().length(0);
        this.rows = new Squares[grid.isFull() && z.length / height >= ScoreTuning.LONG_ROW_CELLS ? height : 1];
        this.up = new float[z.length / rows.length];
        this.down = new float[up.length];
        for (int row = 0; row < rows.length; row++) {
            rows[row] = Squares.of(z, row * up.length, clip, up, down);
        }
    }

    float[] z() {
        return z;
    }

    int judged() {
        return judged;
    }

    double total() {
        double total = 0;
        for (Squares row : rows) {
            total += row.rises() + row.drops();
        }
        return total;
    }

    double clipped() {
        double clipped = 0;
        for (Squares row : rows) {
            clipped += row.clipped();
        }
        return clipped;
    }

    int highest() {
        return extreme(1);
    }

    int lowest() {
        return extreme(-1);
    }

    Slices slices(int axis) {
        Shape shape = layout.grid().shape();
        double[] rises = new double[shape.length(axis)];
        double[] drops = new double[rises.length];
        int[] cells = new int[rises.length];
        if (axis == 0 && rows.length > 1) {
            Arrays.setAll(rises, row -> rows[row].rises());
            Arrays.setAll(drops, row -> rows[row].drops());
            Arrays.fill(cells, up.length);
        } else if (layout.grid().isFull()) {
            fold(up, (int) shape.stride(axis), rises);
            fold(down, (int) shape.stride(axis), drops);
            Arrays.fill(cells, z.length / cells.length);
        } else {
            int[] positions = layout.positions(axis);
            for (int k = 0; k < up.length; k++) {
                rises[positions[k]] += up[k];
                drops[positions[k]] += down[k];
                cells[positions[k]]++;
            }
        }
        return new Slices(rises, drops, cells, layout.grid());
    }

    /** Adds the squares to their positions on an axis, which change after every {@code stride} cells. */
    private static void fold(float[] squares, int stride, double[] sums) {
        for (int from = 0; from < squares.length; from += stride * sums.length) {
            for (int position = 0; position < sums.length; position++) {
                sums[position] +=
                        stride == 1 ? squares[from + position] : sum(squares, from + position * stride, stride);
            }
        }
    }

    /** Two sums hide each other's latency. */
    private static float sum(float[] squares, int from, int count) {
        float even = 0;
        float odd = count % 2 == 0 ? 0 : squares[from + count - 1];
        for (int k = from; k + 1 < from + count; k += 2) {
            even += squares[k];
            odd += squares[k + 1];
        }
        return even + odd;
    }

    private int extreme(int sign) {
        if (rows.length == 1) {
            return Rows.furthest(sign > 0 ? up : down);
        }
        int row = 0;
        for (int n = 1; n < rows.length; n++) {
            boolean further = sign > 0
                    ? rows[n].largestRise() > rows[row].largestRise()
                    : rows[n].largestDrop() > rows[row].largestDrop();
            row = further ? n : row;
        }
        int best = row * up.length;
        float furthest = sign * z[best];
        for (int k = best + 1; k < (row + 1) * up.length; k++) {
            if (sign * z[k] > furthest) {
                furthest = sign * z[k];
                best = k;
            }
        }
        return best;
    }
}
