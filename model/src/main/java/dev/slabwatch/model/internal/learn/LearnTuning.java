package dev.slabwatch.model.internal.learn;

import java.time.Duration;

/** The tuning constants of the learn step, each with the reason for its value. */
final class LearnTuning {
    // The warm-up.

    /** Slabs this far apart or more come so seldom that the usual warm-up would take seven weeks or longer. A day can have 23 hours. */
    static final Duration SLOW_INTERVAL = Duration.ofHours(23);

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

    // Fitting.

    /**
     * A stream moves if more than one in this many values is off its centre. With fewer, the deviations are rare
     * events, and say little of its scale.
     */
    static final int VALUES_PER_MOVE = 4;

    /** A cell that is this many times larger or smaller than the typical one gets a unit of its own. */
    static final double OWN_UNIT_FACTOR = 0x1p20;

    /** The fewest slabs for each unit of rank. More basis vectors than that would only fit noise. */
    static final int SLABS_PER_RANK = 4;

    /** The relative gain at which the solver stops. The next refit carries on from there, so a rough fit is enough. */
    static final double SOLVER_TOLERANCE = 1e-3;

    /**
     * The weight, in slabs, of a variance that was measured on the window. It is low, so that out-of-sample errors soon
     * take over.
     */
    static final float FIRST_VARIANCE_WEIGHT = 8;

    /** A new cell's first σ, as a multiple of its robust spread, since its busy hours may lie far from its median. */
    static final float NEW_CELL_SIGMA_FACTOR = 2;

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
     * The cap on how far a poorly fitting window raises a variance. It doubles σ, which covers a changed cycle without
     * hiding a fault.
     */
    static final float MOST_INFLATION = 4;

    /**
     * The floor on σ as a share of the cell's standard deviation. Even on noiseless data, a fit is only about as exact
     * as the solver's tolerance.
     */
    static final float LEAST_SIGMA_PER_STD_DEV = 1e-3f;

    /** A σ falls by at most this factor in one refit, so that a calm spell does not make a cell oversensitive. */
    static final float SIGMA_FALL_FACTOR = 2;

    /**
     * Noise that is smaller than a constant cell's σ by this factor is taken for rounding, since real noise that small
     * would not matter.
     */
    static final float ROUNDING_NOISE_FACTOR = 100;

    // Accepting an incident.

    /**
     * A slab that is not odd shortens a run of odd ones by this many, so that a change that shows in over four slabs of
     * five is still accepted.
     */
    static final int RUN_RELIEF = 4;

    /**
     * The number of an incident's latest slabs from which its change is measured. They give a change of level to about
     * a fifth of σ.
     */
    static final int ACCEPTED_SLABS = 32;

    /** The number of the incident's last slabs whose scores are then tolerated. Each costs a prediction. */
    static final int TOLERATED_SLABS = 4;

    /** A cell counts as noisier from this factor on. The accepted slabs give its noise only to about a fifth. */
    static final float NOISIER_FACTOR = 1.6f;

    /**
     * Noise that has grown by more than this factor gets a new unit, so that its squares stay within single precision.
     */
    static final double MOST_NOISE_FACTOR = 1000;

    /** The changes of a cell are measured over one part in this many of the accepted slabs, which the level lags by. */
    static final int LAGS_PER_STRETCH = 6;

    /** The number of earlier normals that are kept. Each of a few cells may have had its own incident. */
    static final int EARLIER_NORMALS = 8;

    /**
     * In a young stream they are kept for at most this many times its age, since the first normal may itself be a
     * start-up.
     */
    static final long EARLIER_NORMAL_AGES = 3;

    // Counters.

    /** A counter has risen at least this often, and this often again for each restart. Noise never does by chance. */
    static final int RISES_PER_RESTART = 16;

    /** The falls that a counter may have in a window and stay one, such as those of a slab sent twice. */
    static final int MOST_COUNTER_FALLS = 2;

    /** The slabs between searches for counters until the window is full. A search costs about as much as a refit. */
    static final int YOUNG_REVIEW_SLABS = 100;

    // Finding cycles.

    /**
     * The number of bins in a week is this plus {@link #WEEK_BINS_PER_STREAM} / cells, rounded down to a multiple of 7.
     * That keeps the long memory under half of the rest of a stream's heap.
     */
    static final int WEEK_BINS_PER_CELL = 14;

    /** Small slabs get a finer week, since most of their heap is overhead that does not grow with the cells. */
    static final int WEEK_BINS_PER_STREAM = 3300;

    /** The most bins per day of the week. Hours are fine enough for what differs from one weekday to another. */
    static final int MOST_WEEK_BINS_PER_DAY = 24;

    /** The memory of a pattern's means, in cycles. For the day, this weighs every weekday alike. */
    static final float REMEMBERED_CYCLES = 7;

    /** A cycle is tested on changes over about this many slabs. The running level follows slower changes without it. */
    static final double CYCLE_LAG_SLABS = 25;

    /**
     * The least correlation between predicted and actual changes for a cell to follow the cycle. It is twice what
     * chance gives on one day's bins.
     */
    static final double LEAST_CYCLE_CORRELATION = 0.3;

    /** The same for a cell's own cycle. It is higher, since a cycle that does not keep time does more harm than good. */
    static final double LEAST_OWN_CORRELATION = 0.7;

    /**
     * An own cycle has settled once it has been followed for this many cycles and slabs. By then the envelopes know how
     * well it keeps time, and the errors from before it can be forgotten.
     */
    static final int SETTLING_CYCLES = 5;

    static final int SETTLING_SLABS = 500;

    /** The most cells of a stream that have a cycle of their own. Each takes about 5 kB, and as long as ten other cells. */
    static final int MOST_OWN_CYCLES = 128;

    /** A cell goes its own way if the other cells leave this share of its standard deviation unexplained. */
    static final float LEAST_OWN_SHARE = 0.7f;

    /** Two lengths are the same if they differ by less than one part in this many. */
    static final int SAME_LENGTH_PARTS = 20;

    /** The most cells of a warming stream that are each compared with the patterns of a quiet window. */
    static final int MOST_LISTED_CELLS = 1 << 20;

    private LearnTuning() {}
}
