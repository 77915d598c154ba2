package dev.slabwatch.model.internal.baseline;

import dev.slabwatch.model.internal.stream.Sampling;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * What is normal for some cells: the centre of each, and the factor on its unit. Entry n of each array is for {@code
 * cells[n]}.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Normals(int[] cells, double[] centres, double[] factors) {
    /** Returns the entries with these numbers. */
    public Normals only(int[] entries) {
        return new Normals(
                IntStream.of(entries).map(n -> cells[n]).toArray(),
                IntStream.of(entries).mapToDouble(n -> centres[n]).toArray(),
                IntStream.of(entries).mapToDouble(n -> factors[n]).toArray());
    }

    /** Returns the numbers of the entries whose cells are still on a new grid. */
    public int[] surviving(IntUnaryOperator destinations) {
        return Sampling.where(cells.length, n -> destinations.applyAsInt(cells[n]) >= 0);
    }

    /** Returns these normals on a new grid, without the cells that have left. */
    public Normals mapped(IntUnaryOperator destinations) {
        Normals kept = only(surviving(destinations));
        return new Normals(IntStream.of(kept.cells).map(destinations).toArray(), kept.centres, kept.factors);
    }

    public long bytes() {
        return 100 + 20L * cells.length;
    }
}
