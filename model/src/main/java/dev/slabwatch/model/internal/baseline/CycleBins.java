package dev.slabwatch.model.internal.baseline;

/**
 * Divides a day or a week into bins of equal width.
 *
 * @param length the length of the cycle, in milliseconds
 * @param anchor the middle of bin 0, in milliseconds since 1970
 * @param interval the usual number of milliseconds between the stream's slabs
 */
public record CycleBins(long length, int count, long anchor, long interval) {
    /** Returns the bin whose middle is nearest to this time. */
    public int bin(long time) {
        return Math.floorMod(Math.round(position(time)), count);
    }

    /** Returns how far this time is from the middle of its bin, from −0.5 to 0.5 bins. */
    double offset(long time) {
        return position(time) - (double) Math.round(position(time));
    }

    private double position(long time) {
        return (double) (Math.floorMod(time, length) - Math.floorMod(anchor, length)) * count / (double) length;
    }
}
