package dev.slabwatch.model.internal.score;

/**
 * The tuning constants of the checks for faults, each with the reason for its value. {@link FaultLimits} explains a
 * series' scale and its far reach. The limits were measured on drills and on real incidents, as docs/accuracy.md
 * describes.
 */
final class FaultTuning {
    // Steps.

    /** A step is at least this many scales of the series' steps. Gaussian noise never gets there. */
    static final float STEP_SCALES = 7.5f;

    /** A step is at least this many far reaches. A clear fault is about four. */
    static final float STEP_FARS = 3.6f;

    /** The far reach raises the limit to at most this many scales, so that a few earlier faults hide no later one. */
    static final float MOST_STEP_SCALES = 20;

    /** The far reach counts as at least this share of the series' range. A smooth gauge may step a little within it. */
    static final float STEP_SHARE_OF_RANGE = 0.08f;

    // Spikes.

    /** A spike is at least this many scales of the fast mean's errors. One value must be further out than three. */
    static final float SPIKE_SCALES = 11;

    /** A spike, or a drift, is at least this many far reaches. */
    static final float SPIKE_FARS = 2.6f;

    // Errors of the tensor model.

    /** A lasting error of the tensor model is at least this many scales. Three such values in a row are no chance. */
    static final float TENSOR_SCALES = 4.5f;

    /** It is at least this many far reaches. Those are of single errors, so a small multiple is enough. */
    static final float TENSOR_FARS = 1.5f;

    /**
     * The tensor model is asked only where its errors are under this share of the fast mean's, so that it knows more.
     */
    static final float SHARPER_SHARE = 0.6f;

    // Drift.

    /**
     * A drift is at least this many scales of the running mean error, which is about two standard deviations of the
     * noise.
     */
    static final float DRIFT_SCALES = 9;

    /** A drifting series has moved this many times as far as the median one, so that growth all over is quiet. */
    static final float DRIFT_OVER_PEERS = 2.5f;

    // The range.

    /** A value is far outside the range once it is beyond an edge by this share of the range's width. */
    static final float RANGE_MARGIN = 0.7f;

    /** That width counts as at least this many σ, so that pure noise is left to the sharper checks. */
    static final float RANGE_SIGMAS = 16;

    /** The cell must have left its range by a step of this share of the margin. One that creeps out is growing. */
    static final float RANGE_GUARD = 0.8f;

    // Runs.

    /** The longest run of repeats or gaps that is always ordinary. A few scrapes are often lost. */
    static final float LEAST_RUN = 9;

    /** A run is a fault at this many times the far reach of the series' runs, whose lengths have a long tail. */
    static final float RUN_FARS = 3;

    /** A run is a habit from its second time on if it is this share of the memory. An hour in each of two days is. */
    static final float HABITUAL_RUN_SHARE = 0.02f;

    /** A cell is calm only once its changes are this many times smaller than usual. Gaussian noise never gets there. */
    static final float LEAST_CALM = 6;

    /** A cell that has been this calm before varies in spells, and is never found calm. Gaussian noise gets to about 2. */
    static final float MOST_STEADY_CALM = 3;

    // Allowances.

    /** The far reach of Gaussian noise, in scales. A series that goes one scale further has heavy tails. */
    static final float FAR_OF_NOISE = 3;

    /**
     * With heavy tails, the multiple of the far reach is raised by this factor, since records are often doubled there.
     */
    static final float HEAVY_FACTOR = 2;

    /** Limits are doubled for a series of this age, in slabs, since its envelopes then rest on six blocks. */
    static final double YOUNG_SERIES_SLABS = 50;

    /**
     * The age at which the limit on a mild step is doubled. It takes this long to see which series step now and then.
     */
    static final double RARE_STEP_SLABS = 500;

    /** A step is mild if it is under this share of the series' size. */
    static final float MILD_SHARE = 0.15f;

    /** The false-alarm rate at which the limits are as given here. It is the default one. */
    static final double DEFAULT_RATE = 0.002;

    /**
     * Limits from heavy tails grow with this power of 1 / rate, as for a tail that falls with the square of the size.
     */
    static final double RATE_POWER = 0.5;

    /** Limits from Gaussian noise grow with this power of 1 / rate, about as the normal quantile does. */
    static final double NOISE_RATE_POWER = 0.1;

    /**
     * Limits from heavy tails grow with this power of the number of cells. It is low, since no cell may hide among
     * others.
     */
    static final double CELLS_POWER = 0.05;

    // Holding.

    /**
     * A fault scores the threshold times this power of its strength. It is low, since wide trouble should rank higher.
     */
    static final double SCORE_POWER = 0.1;

    private FaultTuning() {}
}
