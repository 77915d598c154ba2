package dev.slabwatch.model.internal.memory;

import java.time.Duration;

/** The tuning constants of the cells' long memory, each with the reason for its value. */
public final class MemoryTuning {
    /** An error has lasted once it has been there for this many slabs. Two in a row are still common in real noise. */
    public static final int LASTING_SLABS = 3;

    /** An error is over once it has shrunk to this share of its size, which is clearly nearer to none than to all. */
    public static final float BAND_SHARE = 0.4f;

    // Envelopes.

    /** The length of the first blocks, in slabs. A warm-up fills six of them. */
    static final int FIRST_BLOCK_SLABS = 8;

    /**
     * An envelope grows to 14 blocks of 512 slabs. That is five days of minutes, or over three weeks at five minutes.
     */
    static final BlockMaxima.Limits ENVELOPE = new BlockMaxima.Limits(24, 0, 512, 14);

    /** The slabs for which earlier normals and a graph's volumes are remembered. It is about what an envelope spans. */
    public static final int LONG_MEMORY_SLABS = 6000;

    /** The number of largest blocks that never count, so that two wild readings blind nothing. */
    static final int DISCOUNTED_BLOCKS = 2;

    /**
     * While blocks are shorter than this, only the largest is discounted. A young stream has had few chances to repeat
     * itself.
     */
    static final int YOUNG_BLOCK_SLABS = 32;

    /**
     * A series that joins an old stream has fewer left out until it has this many, or only its calmest would remain.
     */
    static final int SETTLED_BLOCKS = 8;

    /**
     * The lowest quantile of the block maxima that may be the reach, since a lower one would rest on too few blocks. An
     * error must come in most of the long blocks to be a habit.
     */
    static final double REACH_QUANTILE = 0.3;

    /** The reach is what is passed once in this many slabs, whatever the length of the blocks. */
    static final double HABIT_SLABS = 200;

    /** A series that goes far one way may go this share of that distance the other way, since it has to come back. */
    public static final float OTHER_SIDE_SHARE = 0.4f;

    /**
     * The floor on a cell's noise, as a share of its largest usual errors. A cell that is flat between bursts may move
     * a little.
     */
    static final float LEAST_SHARE_OF_FAR = 0.03f;

    /**
     * A reach agrees with a model's σ from this share of it on. A reach from few blocks is often that much too low by
     * chance.
     */
    static final float AGREED_SHARE = 0.85f;

    /** Where they do not agree, this share of σ remains as a floor. The model's σ is cautious, but seldom more so. */
    static final float LEAST_SHARE_OF_SIGMA = 0.7f;

    /** The age, in slabs, at which that floor has sunk half-way. The envelope then has ten blocks. */
    static final float TRUSTED_SLABS = 100;

    // Running means.

    /** The memory of the fast mean, in slabs. On real incidents, it ranked slabs much better than one of 32 did. */
    static final float FAST_SLABS = 2;

    /**
     * The memory of the level, in slabs. It keeps most of a step's size for the three slabs that it takes to find one.
     */
    static final float LEVEL_SLABS = 7;

    /**
     * The memory of the slow mean, in slabs. With it, a leak of a hundredth of σ per slab is found before it reaches 5
     * σ.
     */
    public static final int SLOW_SLABS = 350;

    /** The memory of a series' noise and of its slope, in slabs. It gives the noise to about 5%. */
    static final float NOISE_SLABS = 256;

    /**
     * The weight, in slabs, of the noise that a series starts with. It is low, so that its own errors soon take over.
     */
    static final float FIRST_AGE = 4;

    /** A held series goes on growing only if its slope is this many σ per slab. Chance gives a smaller one. */
    static final float LEAST_HELD_SLOPE = 0.1f;

    /**
     * The memory of the running mean errors, and of a cell's recent changes, in slabs. It shows a lasting error of about one σ
     * in many cells, and Gaussian noise almost never falls to a quarter of its size over so many.
     */
    static final float MEAN_SLABS = 12;

    // What white noise with a standard deviation of 1 gives. These follow from the values above.

    /** The standard deviation over the mean size of an error. */
    static final float SIGMA_PER_MEAN_SIZE = 1.25f;

    /** The standard deviation of a running mean error. */
    public static final float MEAN_OF_NOISE = 0.22f;

    /** The same for the tensor model's errors, with some room since they follow each other a little. */
    static final float TENSOR_MEAN_OF_NOISE = 0.3f;

    /** The scale of the part of an error that has lasted three slabs. */
    public static final float STEP_OF_NOISE = 0.55f;

    // Noise that changes.

    /**
     * The law by which noise grows with the level is believed in full after this many slabs. Before then, one burst can
     * pass for it.
     */
    static final float YOUNG_LAW_SLABS = 600;

    /**
     * The law is halved where the level's variance is this many squared errors, since a level that hardly varies says
     * nothing.
     */
    static final float LAW_RIDGE = 30;

    /**
     * The law changes a cell's noise by at most this factor either way, since a line is only a rough fit at its ends.
     */
    static final float MOST_LAW_FACTOR = 4;

    /** The memory of a cell's slack, in slabs. It is short, since slack leaves the cell half blind. */
    static final float SLACK_SLABS = 32;

    /**
     * The slack settles where the larger of a cell's two z is on average this, which is a little less than noise gives.
     */
    static final float SLACK_SIZE = 0.95f;

    /** A slack ends when it falls below this, which is within the error of an envelope. */
    static final float LEAST_SLACK = 0.25f;

    // Routines.

    /**
     * The number of bins in a day, for routines and for the daily cycle. A job that starts a few minutes late stays
     * within half an hour, and more bins did not rank real incidents better.
     */
    public static final int DAY_BINS = 48;

    /** A routine is an error of at least this many σ. Noise seldom reaches that in the same bin on two days. */
    static final float LEAST_ROUTINE_SIGMAS = 3.75f;

    /** A routine is also this many times the cell's habitual step, or it would be no more than a habit. */
    static final float ROUTINE_OVER_HABIT = 3;

    /** A routine is also this many times the cell's errors at other times of day. */
    static final float ROUTINE_OVER_DAY = 2;

    /**
     * The number of other times of day, and of other cells, that a routine is compared with. It is odd, for a median.
     */
    static final int ROUTINE_SAMPLE = 7;

    /** For this many days, an error counts as a routine after it has come only once. */
    static final int YOUNG_ROUTINE_DAYS = 2;

    /** A routine may be this many times as large as before, since no job takes the same each day. */
    static final float ROUTINE_MARGIN = 1.3f;

    /** A peak or a cell's own cycle may be early or late by this share of its period. A clock does better, and what runs free does worse. */
    public static final double JITTER_SHARE = 0.02;

    /** A fault that has lasted longer than this is no job, and the routine stops seeing it. */
    static final Duration LONGEST_ROUTINE = Duration.ofHours(6);

    private MemoryTuning() {}
}
