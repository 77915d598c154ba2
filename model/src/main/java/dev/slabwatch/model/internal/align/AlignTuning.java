package dev.slabwatch.model.internal.align;

/** The tuning constants of the align step, each with the reason for its value. */
final class AlignTuning {
    /**
     * A step in time of more than this many usual gaps needs the next slab to confirm it. A few lost slabs stay below
     * it.
     */
    static final int LEAP_GAPS = 8;

    /**
     * After this many late slabs in a row, their times are taken as right. Reordering seldom makes so long a run, but a
     * clock that was set back does.
     */
    static final int MOST_LATE_SLABS = 100;

    /** After this many late slabs in a row that carry on from before a leap, the leap is taken as a wrong clock. */
    static final int SLABS_AGAINST_LEAP = 2;

    /** The cap on the first estimate of the usual gap, in milliseconds, in case one of the first two times is wrong. */
    static final long FIRST_GAP_MILLIS = 1000;

    /**
     * The number of cycles in a default window. A profile drops the highest and lowest at each phase, and averages the
     * other two.
     */
    static final int CYCLES_PER_WINDOW = 4;

    /**
     * A name must be missing for more than this many slabs before it may leave. One that has a value in every tenth slab
     * is absent for so long only about once in thirty times.
     */
    static final int LEAST_ABSENCE = 32;

    private AlignTuning() {}
}
