package dev.slabwatch.model.fit;

import dev.slabwatch.model.data.Shape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The cells of a shape that a tensor holds, numbered from 0: all of them in row-major order, or a listed few, which is
 * how a large sparse graph stays small.
 */
public final class Grid {
    private final Shape shape;
    private final long @Nullable [] listed;
    private final int size;

    private Grid(Shape shape, long @Nullable [] listed, int size) {
        this.shape = shape;
        this.listed = listed;
        this.size = size;
    }

    public static Grid full(Shape shape) {
        return new Grid(shape, null, Math.toIntExact(shape.cells()));
    }

    /** Returns the grid of the cells with these strictly rising row-major numbers. */
    public static Grid listed(Shape shape, long[] cells) {
        return new Grid(shape, cells.clone(), cells.length);
    }

    public Shape shape() {
        return shape;
    }

    public int size() {
        return size;
    }

    public boolean isFull() {
        return listed == null;
    }

    /** Returns the row-major number of the grid's k-th cell. */
    public long cell(int k) {
        return listed == null ? k : listed[k];
    }

    /** Returns where the cell with this row-major number is in the grid, or a negative number. */
    public int find(long cell) {
        return listed == null ? (int) cell : Arrays.binarySearch(listed, cell);
    }

    /** Returns each cell's position along one axis. */
    public int[] positions(int axis) {
        long stride = shape.stride(axis);
        int length = shape.length(axis);
        int[] positions = new int[size];
        if (listed != null) {
            Arrays.setAll(positions, k -> (int) (cell(k) / stride % length));
            return positions;
        }
        for (int k = 0, position = 0; k < size; position = position + 1 == length ? 0 : position + 1) {
            for (int end = k + (int) stride; k < end; k++) {
                positions[k] = position;
            }
        }
        return positions;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Grid grid && shape.equals(grid.shape) && Arrays.equals(listed, grid.listed);
    }

    @Override
    public int hashCode() {
        return 31 * shape.hashCode() + Arrays.hashCode(listed);
    }
}
