package dev.slabwatch.model.internal.memory;

import dev.slabwatch.model.internal.kernels.Rows;

/**
 * The lowest and the highest that each cell has been, with its cycle left in. Refits move the centres from which
 * deviations are measured, so the range is kept from a fixed point of each cell's own.
 */
public final class Range {
    /** How far each cell's centre is above its fixed point. */
    private final float[] offsets;

    private final Envelope envelope;
    private final Streak streak;

    Range(Ledger ledger) {
        offsets = ledger.row("range.offsets");
        envelope = ledger.envelope("range");
        streak = new Streak(ledger, "range");
    }

    /** Returns the deviation that cell k has gone up to, or else down to, in several blocks. */
    public float edge(int k, boolean top) {
        return (top ? 1 : -1) * envelope.far(k, top) - offsets[k];
    }

    /** Returns the highest deviation that cell k has had in any block, or else the lowest. */
    public float extreme(int k, boolean top) {
        return (top ? 1 : -1) * envelope.largest(k, top) - offsets[k];
    }

    /** Says whether cell k was above its upper edge in the last slab, or has no edge yet. */
    public boolean isAtRecord(int k) {
        return streak.last(k) > 0 || Float.isNaN(envelope.far(k, true));
    }

    /** Returns the distance between the edges. */
    public float width(int k) {
        return envelope.far(k, true) + envelope.far(k, false);
    }

    /** Returns a distance that is safely beyond the rounding of the edges. */
    public float resolution(int k, boolean top) {
        return Math.max(BlockMaxima.resolution(envelope.far(k, top)), Math.scalb(1 + Math.abs(offsets[k]), -16));
    }

    /** Returns how far each cell is beyond its edges, given its deviation with the cycle left in. */
    float[] excess(float[] deviations) {
        return envelope.excess(fromFixedPoints(deviations));
    }

    /** Returns how far each cell is from its fixed point, given its deviation with the cycle left in. */
    float[] fromFixedPoints(float[] deviations) {
        return Rows.sum(1, deviations, 1, offsets);
    }

    /** Returns the part of each excess that has lasted two slabs. */
    float[] lasting(float[] excess) {
        return streak.sharedWithLast(excess);
    }

    void learn(float[] deviations, float[] excess, Lesson lesson) {
        envelope.observe(lesson.shown(fromFixedPoints(deviations)));
        streak.learn(excess);
    }

    void restart(int k) {
        streak.restart(k);
    }

    /** Follows a refit, which has moved the centres by these deviations. */
    void follow(float[] centreMoves) {
        Rows.add(offsets, 1, centreMoves);
    }
}
