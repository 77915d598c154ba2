package dev.slabwatch.model.internal.score;

/** The tuning constants of the {@link Symptom}s, each with the reason for its value. */
final class SymptomTuning {

    /** The false-alarm rate that the symptoms' limits were chosen for. */
    static final double SYMPTOM_RATE = 0.002;

    /**
     * At a lower rate, the limits grow with this power of the ratio. Even on tails as heavy as Student's t with two
     * degrees of freedom, symptoms then follow the rate.
     */
    static final double SYMPTOM_POWER = 0.25;

    /**
     * Each lasting change of a stream after its first adds this multiple to its limits for drifting and being stuck.
     * Some real servers shift their levels every few days, and that is then their habit.
     */
    static final double LIMIT_PER_CHANGE = 3;

    /** The memory of the number of lasting changes, in slabs. It is as long as the history of the statistics. */
    static final long CHANGE_MEMORY_SLABS = ScoreTuning.HISTORY_SLABS;

    /**
     * With more cells than this, the limits for a drift and for being stuck grow as the cube root of their number.
     * That keeps a city's 900 traffic counts quiet.
     */
    static final double FEW_SYMPTOM_CELLS = 16;

    /** The longest run of missing or repeated values that is ordinary in any cell, such as a few lost scrapes. */
    static final float LEAST_RUN = 9;

    /** A run must be this many times as long as the cell's longest ordinary one. {@link RunLengths} says why. */
    static final float RUN_FACTOR = 3;

    /** The number of values, or of changes, from which a cell counts as always reporting, or as always varying. */
    static final float LEAST_BREAKS = 24;

    /**
     * A cell that is in a run for more than this many slabs per slab out of one, like a count that is mostly zero, is
     * not checked.
     */
    static final float MOST_RUN_PER_BREAK = 2;

    /**
     * Remembered runs shrink by this share every {@link #RUN_FADE_SLABS}. A week of minutes leaves over three quarters.
     */
    static final float RUN_FADE = 0.025f;

    /** The slabs between those steps. Fading in every slab would be lost in rounding. */
    static final long RUN_FADE_SLABS = 1024;

    /**
     * Roughly the number of cells that make a large slab's fingerprint. Sensor noise changes some of them in every
     * frame.
     */
    static final int FINGERPRINT_CELLS = 256;

    /**
     * A cell's running level is remembered in 12 blocks of up to 128 slabs. That is short enough that the days before
     * its cycle was found are soon forgotten.
     */
    static final BlockMaxima.Limits LEVEL_MEMORY = new BlockMaxima.Limits(12, 0, 128, 12);

    /** The weight of the newest slab in the mean that says whether a drift still goes on. Its noise is a third of σ. */
    static final float DRIFT_RECENT_RATE = 0.2f;

    /** The shortest blocks that give a range, in slabs. A stream has them after 384 slabs. */
    static final int LEAST_DRIFT_BLOCK_SLABS = 64;

    /** The fewest blocks that give a running level's old range. */
    static final int LEAST_DRIFT_BLOCKS = 3;

    /**
     * A level has held steady if its range is within this many σ. That of noise is 0.7, and a random walk's is over 5.
     */
    static final float STEADY_SIGMAS = 1.2f;

    /** A level drifts once it has left its old range by this many times that range's width. */
    static final float DRIFT_WIDTHS = 1;

    /** It must also have left it by this many σ, which is about seven times the level's own noise. */
    static final float DRIFT_SIGMAS = 0.9f;

    /**
     * The mean of the last few slabs shows a drift before the level does, once it is beyond the limit by this many σ,
     * since it is noisier.
     */
    static final float QUICK_DRIFT_SIGMAS = 0.5f;

    /**
     * Its errors must also average out: their running mean's reach is under this share of σ. That of noise is a
     * quarter, and a random walk's is about 1.
     */
    static final float STEADY_REACH = 0.6f;

    /**
     * A cell that drifted in the last slab goes on doing so down to this share of its limit, so that one drift is one
     * incident.
     */
    static final float DRIFT_HYSTERESIS = 0.5f;

    /**
     * A drift is over at once if a value falls short of the last few by this many σ. One that goes on does so in one
     * slab of fifty.
     */
    static final float DRIFT_RETURN_SIGMAS = 2.2f;

    /** It must also have moved this many times as far as the median cell, so that growth all over is quiet. */
    static final double DRIFT_OVER_PEERS = 2.5;

    private SymptomTuning() {}
}
