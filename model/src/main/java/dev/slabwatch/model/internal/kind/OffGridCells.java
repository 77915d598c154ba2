package dev.slabwatch.model.internal.kind;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.internal.stream.GridLayout;
import java.util.Arrays;

/**
 * The cells of one slab that are not on the model's grid: a large graph's rare edges, or else the cells of names that
 * have joined since the last refit.
 */
public final class OffGridCells implements GridLayout.OffGrid {
    private final int axes;
    private int[] positions = new int[0];
    private double[] values = new double[0];
    private int count;

    public OffGridCells(int axes) {
        this.axes = axes;
    }

    @Override
    public void accept(int[] index, double value) {
        if (count == values.length) {
            values = Arrays.copyOf(values, 2 * count + 64);
            positions = Arrays.copyOf(positions, values.length * axes);
        }
        System.arraycopy(index, 0, positions, count * axes, axes);
        values[count++] = value;
    }

    public int count() {
        return count;
    }

    public double value(int n) {
        return values[n];
    }

    public int[] index(int n) {
        return Arrays.copyOfRange(positions, n * axes, (n + 1) * axes);
    }

    public int position(int n, int axis) {
        return positions[n * axes + axis];
    }

    /** Returns the number of edges at each position of an axis. */
    int[] degrees(Shape shape, int axis) {
        int[] degrees = new int[shape.length(axis)];
        for (int n = 0; n < count; n++) {
            // A name that joined after the grid was laid out may lie beyond its shape.
            if (position(n, axis) < degrees.length) {
                degrees[position(n, axis)]++;
            }
        }
        return degrees;
    }

    /** Returns the n-th edge's size on the logarithmic scale on which sizes are compared. */
    double size(int n) {
        return Math.log1p(Math.abs(values[n]));
    }
}
