package dev.slabwatch.model.internal.score;

import java.time.Duration;

/** The tuning constants of each cell's {@link Routine} and {@link Switches}, each with the reason for its value. */
final class RoutineTuning {
    // Routines.

    /** The number of bins in a day. With the nearer neighbour, a job may start a quarter of an hour early or late. */
    static final int ROUTINE_BINS = 48;

    /** Smaller errors than this many σ are not looked up. They are harmless, and they are nearly all errors. */
    static final float LEAST_EXCUSED_SIGMAS = 2;

    /** An error is routine only if its usual size is over this many σ. Noise alone gives a bin's maximum about 3. */
    static final float LEAST_ROUTINE_SIGMAS = 3.75f;

    /**
     * The number of cells that are sampled for the median cell's routine. It is odd and prime, so as not to keep to one
     * column.
     */
    static final int ROUTINE_PEERS = 13;

    /**
     * Until a stream has seen more than this many days, one is enough for a routine. Two nights often miss what happens
     * on most.
     */
    static final int YOUNG_ROUTINE_DAYS = 2;

    /** The room that a routine error gets, as a multiple of its usual size. */
    static final float ROUTINE_MARGIN = 1.15f;

    /**
     * Only this much of an incident is learned as routine, so that one long fault does not excuse itself on its third
     * day.
     */
    static final Duration LONGEST_ROUTINE = Duration.ofHours(6);

    /** A slab is mostly routine if less than this share of its squared errors is left after the excuses. */
    static final double MOSTLY_ROUTINE_SHARE = 0.25;

    // Switches.

    /**
     * A switch is a step of over this many times the cell's mean step. Real metrics make smaller ones without having
     * any fixed levels.
     */
    static final float SWITCH_STEPS = 16;

    /** The memory of that mean, in slabs. It is short, since each level may have noise of its own. */
    static final double STEP_MEMORY_SLABS = 16;

    /** A switch lasts at least this many slabs. Shorter bursts are left to the cell's habit. */
    static final float SWITCH_SLABS = 5;

    /**
     * A cell switches by habit from this count on, which three recent switches pass. One fault and its end make two.
     */
    static final float LEAST_SWITCHES = 2.5f;

    /**
     * One burst cancels this many switches. Real metrics that burst also step now and then, and must not count as
     * switching.
     */
    static final float SWITCHES_PER_BURST = 3;

    /** It must also switch once in this many slabs, so that a few faults in an old stream do not hide the next. */
    static final double SLABS_PER_SWITCH = 300;

    /** The memory of the count, in slabs. It holds five switches at that rate. */
    static final float SWITCH_MEMORY_SLABS = 1500;

    /** Below this count, the size of the earlier switches is forgotten. One switch fades to it in a thousand slabs. */
    static final float FORGOTTEN_SWITCHES = 0.5f;

    /** A step that is smaller than the others by this factor is only the noise of a new level, and does not count. */
    static final float SWITCH_SIZE_FACTOR = 4;

    /**
     * A smaller switch moves the size by this share of the difference, so that the size stays near the largest of
     * several levels.
     */
    static final float SWITCH_SHRINKAGE = 0.1f;

    /** The floor on such a cell's scale, as a share of that size. A switch is then a z of 2. */
    static final float SWITCHING_FLOOR = 0.5f;

    /**
     * The count from which a cell's levels are taken as known. One with three levels has mostly been at each twice by
     * then.
     */
    static final float SWITCHES_FOR_LEVELS = 6;

    /**
     * A cell has fixed levels only while its forecast errors stay within this many times the size of its switches. That
     * leaves room for noise, and rules out a metric such as memory, which climbs by several steps in a row.
     */
    static final float FARTHEST_SWITCHES = 1.5f;

    /**
     * After an adaptation, a cell's levels are learned anew if it is beyond them by this share of its margin. That is
     * below 1, so that a new level near the margin does not alert again and again.
     */
    static final double NEW_LEVEL_MARGINS = 0.5;

    /**
     * A switching cell is beyond its levels by this share of its switches' size, which a load that is half as high
     * again passes.
     */
    static final float SWITCH_MARGIN = 0.4f;

    /** The margin also has this many of its mean steps, which noise does not reach. */
    static final float SWITCH_MARGIN_STEPS = 5;

    /**
     * Each switch brings the furthest levels in by this share of its size, so that one that is never reached again is
     * forgotten.
     */
    static final float EXTREME_FADE = 0.01f;

    private RoutineTuning() {}
}
