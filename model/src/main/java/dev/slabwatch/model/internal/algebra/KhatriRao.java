package dev.slabwatch.model.internal.algebra;

import dev.slabwatch.model.internal.kernels.Passes;
import java.util.List;

/** The column-wise Kronecker product of a CP model's slab factors, which is its basis vectors. */
public final class KhatriRao {
    private KhatriRao() {}

    /**
     * Returns one row a component.
     *
     * @param factors one an axis, as [position][component]
     * @param positions for each axis, each cell's position on it
     */
    public static float[][] of(List<double[][]> factors, List<int[]> positions, Passes passes) {
        List<float[][]> columns = factors.stream().map(Matrices::floatColumns).toList();
        float[][] basis = new float[columns.get(0).length][];
        passes.each(basis.length, r -> {
            basis[r] = spread(columns.get(0)[r], positions.get(0));
            for (int axis = 1; axis < columns.size(); axis++) {
                multiply(basis[r], columns.get(axis)[r], positions.get(axis));
            }
        });
        return basis;
    }

    /** Multiplies each cell by the column's value at its position, in place. */
    public static void multiply(float[] cells, float[] column, int[] positions) {
        for (int k = 0; k < cells.length; k++) {
            cells[k] *= column[positions[k]];
        }
    }

    private static float[] spread(float[] column, int[] positions) {
        float[] cells = new float[positions.length];
        for (int k = 0; k < cells.length; k++) {
            cells[k] = column[positions[k]];
        }
        return cells;
    }
}
