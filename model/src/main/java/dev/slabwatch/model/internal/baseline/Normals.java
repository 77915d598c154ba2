package dev.slabwatch.model.internal.baseline;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * What is normal for some cells: the centre of each, and the factor on its unit. Entry n of each array is for {@code
 * cells[n]}.
 */
public record Normals(SavedArray<int[]> cells, SavedArray<double[]> centres, SavedArray<double[]> factors) {
    public static Normals of(int[] cells, double[] centres, double[] factors) {
        return new Normals(new SavedArray<>(cells), new SavedArray<>(centres), new SavedArray<>(factors));
    }

    /** Returns the number of entries. */
    public int size() {
        return cells.array().length;
    }

    public int cell(int n) {
        return cells.array()[n];
    }

    public double centre(int n) {
        return centres.array()[n];
    }

    public double factor(int n) {
        return factors.array()[n];
    }

    /** Returns the entries with these numbers. */
    public Normals only(int[] entries) {
        return of(
                IntStream.of(entries).map(this::cell).toArray(),
                IntStream.of(entries).mapToDouble(this::centre).toArray(),
                IntStream.of(entries).mapToDouble(this::factor).toArray());
    }

    /** Returns the numbers of the entries whose cells are still on a new grid. */
    public int[] surviving(IntUnaryOperator destinations) {
        return Sampling.where(size(), n -> destinations.applyAsInt(cell(n)) >= 0);
    }

    /** Returns these normals on a new grid, without the cells that have left. */
    public Normals mapped(IntUnaryOperator destinations) {
        Normals kept = only(surviving(destinations));
        return new Normals(
                new SavedArray<>(
                        IntStream.of(kept.cells.array()).map(destinations).toArray()),
                kept.centres,
                kept.factors);
    }

    public long bytes() {
        return 100 + 20L * size();
    }
}
