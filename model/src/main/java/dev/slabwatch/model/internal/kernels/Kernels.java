package dev.slabwatch.model.internal.kernels;

import dev.slabwatch.model.internal.vector.Floats;
import dev.slabwatch.model.internal.vector.PartialSums;

/**
 * The matrix products, which are the passes over the data. Data is one {@code float[]} a slab, so a window slides without
 * copying and every pass streams along contiguous cells. All rows given to one call have the same length.
 */
public sealed interface Kernels permits ScalarKernels, VectorKernels {
    /** Whether vector code runs: the JVM has the module, vectors have 128 to 512 bits, and {@code -Dslabwatch.kernels=scalar} is not set. */
    boolean VECTOR = !"scalar".equals(System.getProperty("slabwatch.kernels"))
            && ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
            && Floats.LANES >= 4
            && Floats.LANES <= PartialSums.COUNT;

    Kernels BEST = of(VECTOR);

    static Kernels of(boolean vector) {
        return vector ? new VectorKernels() : new ScalarKernels();
    }

    double dot(float[] a, float[] b);

    /** Returns the dot product of every left row with every right row, as [left][right]. */
    double[][] dots(float[][] left, float[][] right);

    /** Overwrites cells {@code from} to {@code to} of each out[i] with Σⱼ weights[i][j] rows[j]. A lone out may be rows[0]. */
    void combine(double[][] weights, float[][] rows, float[][] out, int from, int to);

    /** Says which kernels these are, for the log. */
    String describe();

    /** Returns the rows Σⱼ weights[i][j] rows[j], each of {@code length} cells. */
    default float[][] combine(double[][] weights, float[][] rows, int length) {
        float[][] out = new float[weights.length][length];
        combine(weights, rows, out, 0, length);
        return out;
    }
}
