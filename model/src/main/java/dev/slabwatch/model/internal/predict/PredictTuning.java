package dev.slabwatch.model.internal.predict;

/** The tuning constants of the predict step, each with the reason for its value. */
public final class PredictTuning {
    // The robust regression.

    /** The cap on a cell's leverage h. Leaving a cell out scales its residual by 1 / (1 − h), which this holds to 5. */
    static final float MOST_LEVERAGE = 0.8f;

    /** Below this leverage no cell can make another look outlying, so all outliers are left out at once. */
    static final float NEGLIGIBLE_LEVERAGE = 0.01f;

    /**
     * Each round multiplies the limit by this times the highest leverage, which keeps it above the errors that the
     * worst cell causes in others.
     */
    static final float TIGHTENING_PER_LEVERAGE = 4;

    /** The cap on that factor, so that the limit falls far enough within the most rounds. */
    static final float SLOWEST_TIGHTENING = 0.6f;

    /** The number of rounds at the final limit. They let a cell that was left out by mistake come back. */
    static final int SETTLING_ROUNDS = 3;

    /**
     * Those rounds end early once no loading moves by more than this share of its standard error. Each round moves them
     * several times less than the one before.
     */
    static final double SETTLED_STANDARD_ERRORS = 0.2;

    /**
     * The most rounds for one slab. It bounds the cost of a slab with many outliers, and an ordinary slab needs one.
     */
    static final int MOST_ROUNDS = 10;

    /** Below this share of missing cells, subtracting their terms is cheaper than summing those of the others. */
    static final double FEW_MISSING_SHARE = 0.1;

    /** The number of rows that are projected together. They fill whole tiles of the kernels, and stay in the cache. */
    static final int ROWS_PER_BLOCK = 12;

    /**
     * The number of cells that are sampled from a large slab for each basis vector. The loadings' error is then a few
     * per cent of one cell's.
     */
    static final int SAMPLED_CELLS_PER_VECTOR = 1500;

    /** The sample is sized for at least this many vectors, so that it finds outliers even at rank 1. */
    static final int LEAST_SAMPLED_VECTORS = 4;

    /** Sampling more densely than every this many cells is slower than reading them all with vector code. */
    static final int LEAST_SAMPLING_STEP = 7;

    // Running estimates.

    /**
     * The memory of each cell's variance, its usual change and its noise law, in slabs. It is long, so that σ neither
     * shrinks on a quiet night nor grows much during an incident, and the end of a noisy spell is not taken for calm.
     */
    public static final float ERROR_MEMORY_SLABS = 2000;

    /** The weight of the newest residual in the drift, which so follows about the last three slabs. */
    static final float DRIFT_RATE = 0.3f;

    /**
     * The memory of how useful the drift has been, in slabs. It is short, so that the prediction soon follows a stream
     * that starts to drift.
     */
    static final float DRIFT_SHARE_SLABS = 168;

    /** The memory of the recent loadings, in slabs. It evens out noise, and still follows a daily cycle. */
    public static final int RECENT_SLABS = 4;

    private PredictTuning() {}
}
