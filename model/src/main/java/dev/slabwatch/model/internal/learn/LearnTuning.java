package dev.slabwatch.model.internal.learn;

import java.time.Duration;

/** The tuning constants of the learn step, each with the reason for its value. */
final class LearnTuning {
    // The warm-up.

    /** Slabs this far apart or more come so seldom that the usual warm-up would take about a year or longer. */
    static final Duration SLOW_INTERVAL = Duration.ofDays(7);

    /** The warm-up of such a stream, in slabs. It is two years of months. */
    static final int SLOW_WARM_UP = 24;

    /** The number of cycles that are fitted before any error is measured. One alone would equal its own profile. */
    static final int WARM_UP_CYCLES = 2;

    /** The most slabs after those cycles on which a warm-up measures errors. It matches the usual warm-up's length. */
    static final int MOST_TRIAL_SLABS = 48;

    /**
     * At least one part in this many of a warm-up is held out of the first fit, so that scoring has out-of-sample
     * errors to start from.
     */
    static final int LEAST_TRIAL_FRACTION = 8;

    /**
     * The number of cycles that screening needs. With fewer, it cannot tell which of the slabs at a phase is the odd
     * one.
     */
    static final int SCREENING_CYCLES = 3;

    /** The largest share of a warm-up that may be dropped, so that the majority that defines normal stays clear. */
    static final double MOST_GARBAGE = 0.3;

    /**
     * A slab is garbage at this many times the median slab's distance from the centres. It is generous, since busy
     * hours lie far from them too.
     */
    static final double FAR_FROM_CENTRES = 30;

    /** The same for its distance from the first fit, which explains busy hours and so can be stricter. */
    static final double FAR_FROM_FIT = 6;

    /**
     * Those ratios are raised by this over the number of cells, since the mean z² of few cells varies widely by chance.
     */
    static final double SMALL_SLAB_ALLOWANCE = 60;

    /** The cap on each z² in screening. It is a z of 20, so that one absurd cell does not condemn a large slab. */
    static final float MOST_SCREENED_SQUARE = 400;

    // Fitting.

    /**
     * The share of a window's slabs that must be whole numbers for the stream to count as such. The rest may be
     * garbage.
     */
    static final double WHOLE_NUMBER_SHARE = 0.7;

    /** The number of cells that are sampled to find the gain, which only needs to be right within a factor of two. */
    static final int GAIN_CELLS = 1024;

    /** The fewest slabs for each unit of rank. More basis vectors than that would only fit noise. */
    static final int SLABS_PER_RANK = 4;

    /** The relative gain at which the solver stops. The next refit carries on from there, so a rough fit is enough. */
    static final double SOLVER_TOLERANCE = 1e-3;

    /**
     * The last slabs whose mean loadings restart the recent level after a refit. It matches that level's own memory.
     */
    static final int RECENT_SLABS = 4;

    /** The number of values that a cell needs before it is judged. They give its σ to about 20%. */
    static final int LEAST_VALUES = 16;

    /**
     * The weight, in slabs, of a variance that was measured on the window. It is low, so that out-of-sample errors soon
     * take over.
     */
    static final float FIRST_VARIANCE_WEIGHT = 8;

    /** A new cell's first σ, as a multiple of its robust spread, since its busy hours may lie far from its median. */
    static final float NEW_CELL_SIGMA_FACTOR = 2;

    /**
     * A cell that is present in less than this share of the window is regressed on its own, since filled-in values
     * would slow its learning.
     */
    static final float ESTABLISHED_SHARE = 0.7f;

    /** The most Gram inverses that are cached for such cells. It bounds memory when every cell has gaps of its own. */
    static final int MOST_CACHED_INVERSES = 1000;

    /**
     * While cleaning, a prediction is held within this multiple of the cell's largest deviation, or a wild one would be
     * fitted and then predicted again.
     */
    static final float MOST_PREDICTION_OVER_RANGE = 2;

    /**
     * A cell that is winsorised in this share of the window, a clear majority, has a wrong centre or σ and is learned
     * afresh.
     */
    static final float MISFITTED_SHARE = 0.6f;

    /**
     * The floor on σ as a share of the cell's standard deviation. Even on noiseless data, a fit is only about as exact
     * as the solver's tolerance.
     */
    static final float LEAST_SIGMA_PER_STD_DEV = 1e-3f;

    // Quarantine and adaptation.

    /** What is surprising at one phase for this many cycles in a row is learned. Twice may be chance. */
    static final int RECURRENCES = 3;

    /**
     * An ordinary slab shortens a run of surprising ones by this many, so that a change that shows in over four slabs
     * of five is still adopted.
     */
    static final int RUN_RELIEF = 4;

    /**
     * A faint run of at most this many slabs is learned once it is over. It is most likely the edge of normal, such as
     * a first Saturday night.
     */
    static final int BRIEF_RUN = 3;

    /** A run is faint if its scores stay below this multiple of the threshold. Real faults usually go well beyond. */
    static final double FAINT_SCORE = 1.5;

    /**
     * The latest slabs of an incident from which its change of level is measured. They give it to about a fifth of σ.
     */
    static final int SHIFT_SLABS = 32;

    /** The median of n normal values has a variance of this (π / 2, rounded) times σ² / n. */
    static final float MEDIAN_VARIANCE = 1.6f;

    /**
     * A cell's centre moves only if its change is beyond this many standard errors, which noise reaches in about 1% of
     * cells.
     */
    static final double SIGNIFICANT_SHIFT = 2.5;

    /**
     * The share of an incident's slabs that the moved baseline must explain. The rest allows for the slabs in which the
     * change built up.
     */
    static final double EXPLAINED_SHARE = 0.8;

    /**
     * A window at most this many times as long as an incident may be too short to show all normal behaviour, so
     * adapting adds to it.
     */
    static final int YOUNG_WINDOW_OVER_INCIDENT = 3;

    private LearnTuning() {}
}
