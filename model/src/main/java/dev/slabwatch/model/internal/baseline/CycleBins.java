package dev.slabwatch.model.internal.baseline;

import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.SlabInterval;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Divides a cycle into bins of equal width.
 *
 * @param length the length of the cycle, in milliseconds
 * @param anchor the middle of bin 0, in milliseconds since 1970 on the cycle's clock
 * @param interval the usual number of milliseconds between the stream's slabs
 */
public record CycleBins(long length, int count, long anchor, long interval) {
    /** The fewest slabs in a cycle for it to be looked for. Fewer cannot show one. */
    public static final int LEAST_BINS = 4;

    /** Returns at most this many bins for a cycle of this length, unless the slabs are too close or too far apart. */
    public static Optional<CycleBins> of(Duration cycle, int most, List<Observation> window) {
        long interval = SlabInterval.of(window);
        long length = cycle.toMillis();
        if (interval < SlabInterval.LEAST_TIMED_MILLIS || interval > length / LEAST_BINS) {
            return Optional.empty();
        }
        double slabsPerCycle = (double) length / (double) interval;
        int count = (int) Math.min(most, Math.round(slabsPerCycle));
        // The middle of an even number of slabs lies between two of them.
        boolean even = Math.round(slabsPerCycle / count) % 2 == 0;
        return Optional.of(new CycleBins(
                length, count, window.get(window.size() / 2).localTime() + (even ? interval / 2 : 0), interval));
    }

    /** Says whether these slabs come at about this interval, within a factor of two. */
    public static boolean suit(long interval, List<Observation> window) {
        long now = SlabInterval.of(window);
        return interval / 2 <= now && now <= 2 * interval;
    }

    /** Returns the bin whose middle is nearest to this time. */
    public int bin(long time) {
        return Math.floorMod(Math.round(position(time)), count);
    }

    /**
     * The two bins whose middles a time lies between.
     *
     * @param share the distance from the middle of the nearer bin, from 0 to 0.5 bins
     */
    public record Between(int nearer, int further, float share) {}

    public Between between(long time) {
        double position = position(time);
        int nearest = (int) Math.round(position);
        float offset = (float) (position - nearest);
        int nearer = nearest == count ? 0 : nearest;
        return new Between(nearer, Math.floorMod(nearer + (offset > 0 ? 1 : -1), count), Math.abs(offset));
    }

    /** Returns these bins with another length, and with this time so many bins further on in the cycle than it was. */
    public CycleBins retimed(long time, double ahead, long newLength) {
        return new CycleBins(
                newLength, count, time - Math.round((position(time) + ahead) / count * (double) newLength), interval);
    }

    private double position(long time) {
        return (double) Math.floorMod(time - anchor, length) * count / (double) length;
    }
}
