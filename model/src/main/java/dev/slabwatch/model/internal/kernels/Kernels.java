package dev.slabwatch.model.internal.kernels;

/**
 * The passes over the data. Data is one {@code float[]} a slab, so a window slides without copying and every pass
 * streams along contiguous cells. All rows given to one call have the same length.
 */
public sealed interface Kernels permits ScalarKernels, VectorKernels {
    /** The vector kernels if the JVM has the module and {@code -Dslabwatch.kernels=scalar} is not set. */
    Kernels BEST = choose();

    /** Returns the dot product of every left row with every right row, as [left][right]. */
    double[][] dots(float[][] left, float[][] right);

    /** Says whether any cell is NaN. None may be infinite. */
    boolean hasNaN(float[] row);

    /** Overwrites cells {@code from} to {@code to} of each out[i] with Σⱼ weights[i][j] rows[j]. */
    void combine(double[][] weights, float[][] rows, float[][] out, int from, int to);

    /** Sets kept to data where that is within {@code limit} of fitted, and to fitted elsewhere or where data is NaN. */
    void keepWithin(float[] data, float[] fitted, float limit, float[] kept);

    /** Sets out to gain × value − offset, reading the values as unsigned. */
    void unpack(byte[] values, float gain, float[] offsets, float[] out);

    /**
     * Squares a stretch of z, as long as {@code up} and with no NaN. Each square is added to up if its z is positive, else
     * to down.
     */
    Squares squares(float[] z, int from, float clip, float[] up, float[] down);

    /**
     * Sums and extremes of squares.
     *
     * @param clipped the sum of all, each no more than the clip
     */
    record Squares(double rises, double drops, double clipped, float largestRise, float largestDrop) {}

    /** Says which kernels these are, for the log. */
    String describe();

    /** Returns the rows Σⱼ weights[i][j] rows[j], each of {@code length} cells. */
    default float[][] combine(double[][] weights, float[][] rows, int length) {
        float[][] out = new float[weights.length][length];
        combine(weights, rows, out, 0, length);
        return out;
    }

    private static Kernels choose() {
        boolean wanted = !"scalar".equals(System.getProperty("slabwatch.kernels"));
        boolean present = ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
        return wanted && present && VectorTiles.lanes() >= 4 ? new VectorKernels() : new ScalarKernels();
    }
}
