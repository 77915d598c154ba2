package dev.slabwatch.model.internal.strays;

/**
 * One slab's strays set against the model. The first three arrays are by axis and position.
 *
 * @param degrees the number of strays
 * @param sizeZ for each stray, how far its size is above the usual
 */
@SuppressWarnings("ArrayRecordComponent")
public record StrayResiduals(
        Strays strays,
        int[][] degrees,
        float[][] expected,
        float[][] z,
        float[] sizeZ,
        double usualTotal,
        double totalZ) {

    /** Returns how much a stray's row, column and layer are <em>all</em> above their usual: high inside a dense block. */
    public float crowding(int n) {
        float least = Float.MAX_VALUE;
        for (int axis = 0; axis < z.length; axis++) {
            least = Math.min(least, z[axis][strays.position(n, axis)]);
        }
        return least;
    }
}
