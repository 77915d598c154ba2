package dev.slabwatch.model.data;

import java.util.Arrays;
import java.util.stream.Collectors;

/** The lengths of an array's axes. Cells are numbered in row-major order: the last axis moves fastest. */
public final class Shape {
    private final int[] lengths;
    private final long cells;

    private Shape(int[] lengths, long cells) {
        this.lengths = lengths;
        this.cells = cells;
    }

    /** Returns the shape with these lengths, or throws {@link RefusedSlabException} if no array can have it. */
    public static Shape of(int... lengths) {
        long cells = 1;
        for (int length : lengths) {
            if (length < 0) {
                throw RefusedSlabException.malformed("an axis has the negative length " + length);
            }
            if (length > 0 && cells > Long.MAX_VALUE / length) {
                throw RefusedSlabException.overLimit("shape " + Arrays.toString(lengths) + " has too many cells");
            }
            cells *= length;
        }
        return new Shape(lengths.clone(), cells);
    }

    public int axes() {
        return lengths.length;
    }

    public int length(int axis) {
        return lengths[axis];
    }

    public int[] lengths() {
        return lengths.clone();
    }

    public long cells() {
        return cells;
    }

    /** Returns how far apart in row-major order two neighbours along {@code axis} are. */
    public long stride(int axis) {
        long stride = 1;
        for (int later = axis + 1; later < lengths.length; later++) {
            stride *= lengths[later];
        }
        return stride;
    }

    /** Returns the row-major number of the cell at {@code index}. */
    public long cell(int... index) {
        long cell = 0;
        for (int axis = 0; axis < lengths.length; axis++) {
            if (index.length != lengths.length || index[axis] < 0 || index[axis] >= lengths[axis]) {
                throw RefusedSlabException.malformed(
                        "cell " + Arrays.toString(index) + " is outside the shape " + this);
            }
            cell = cell * lengths[axis] + index[axis];
        }
        return cell;
    }

    /** Returns the position along each axis of the cell with this row-major number. */
    public int[] index(long cell) {
        int[] index = new int[lengths.length];
        long rest = cell;
        for (int axis = lengths.length - 1; axis >= 0; axis--) {
            index[axis] = (int) (rest % lengths[axis]);
            rest /= lengths[axis];
        }
        return index;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Shape shape && Arrays.equals(lengths, shape.lengths);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(lengths);
    }

    @Override
    public String toString() {
        return Arrays.stream(lengths).mapToObj(Integer::toString).collect(Collectors.joining("×"));
    }
}
