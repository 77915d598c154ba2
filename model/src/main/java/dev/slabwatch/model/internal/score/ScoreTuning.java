package dev.slabwatch.model.internal.score;

/**
 * The tuning constants of the score step, each with the reason for its value. {@link RoutineTuning} and
 * {@link SymptomTuning} hold the rest. Those of the long memory were measured on real, labelled incidents, as
 * docs/accuracy.md describes.
 */
public final class ScoreTuning {

    // Each cell's habit.

    /** The length of the first blocks, in slabs. The usual warm-up then ends with three of them. */
    static final int FIRST_BLOCK_SLABS = 8;

    /**
     * A cell's memory grows to 22 blocks of 256 slabs. That is four days of minutes, and takes about an eighth of the
     * heap that the cell's window does.
     */
    static final BlockMaxima.Limits CELL_MEMORY = new BlockMaxima.Limits(16, 0, 256, 22);

    /** The fewest blocks that give a reach. With fewer, one incident would be most of the memory. */
    static final int LEAST_BLOCKS = 4;

    /**
     * The quantile of the block maxima that is a cell's reach. Something is a habit once it is in about the remaining
     * share of the blocks.
     */
    static final double REACH_QUANTILE = 0.55;

    /**
     * The floor on a reach, as a share of the farthest that the cell has gone, so that a cell that is mostly flat may
     * move a little.
     */
    static final float LEAST_SHARE_OF_FARTHEST = 0.1f;

    /**
     * A reach is raised to σ if that is within this factor of it. A reach from so few blocks is often a fifth too low,
     * and σ is far more exact.
     */
    static final float REACH_DOUBT = 1.3f;

    /**
     * The share of σ that is still a floor once a cell's habit is known. It is low because σ grows during a long
     * incident, and would hide it.
     */
    static final float LEAST_SIGMA_SHARE = 0.3f;

    /** The number of values over which that share fades from 1. By then the blocks are long enough to be trusted. */
    static final float SIGMA_FADE_SLABS = 1024;

    /** The memory of each cell's running mean error, in slabs. It shows a lasting error of one σ as a z of about 4. */
    static final float SMOOTHING_SLABS = 10;

    /**
     * The share of a cell's noise floor that applies to that mean. A cell that moves in steps stays on a step, so
     * averaging removes little of that noise.
     */
    static final float LASTING_FLOOR_SHARE = 0.5f;

    /** A cell beyond this |z| is at fault on the evidence of one slab. Noise all but never reaches it. */
    static final float GROSS_Z = 5;

    /**
     * A verdict gives a cell's forecast as its expected value only beyond this |z|, which is about its reach. The full
     * prediction is otherwise the better one.
     */
    static final float NOTABLE_Z = 2.5f;

    /** In a surprising slab, a cell whose running mean is beyond this |z| is at fault too. */
    static final float LASTING_FAULT_Z = 3;

    /** The cap on each |z| in the test for recovery, so that a huge fault that only shrinks does not count as over. */
    static final float LARGEST_FAULT_Z = 10;

    /** The log-likelihood ratio at which a fault counts as over. One gross cell that returns to normal passes it. */
    static final double RECOVERY_LOG_RATIO = 12;

    // A large graph's habit.

    /** The memory of a position's largest volumes, in slabs. It is about as long as a cell's. */
    static final float VOLUME_MEMORY_SLABS = 6000;

    /**
     * The volume that any position may add to its own usual one, as a share of a typical position's. It is all that a
     * new name has.
     */
    static final double VOLUME_ALLOWANCE = 0.3;

    /**
     * A slab counts towards the typical volume as at most this many times that volume, so that one flood barely moves
     * it.
     */
    static final double LARGEST_VOLUME_RATIO = 3;

    /**
     * The degrees of freedom that stand for noise in a volume. They only set a floor on the spread, of about a third of
     * the volume.
     */
    static final double VOLUME_FREEDOM = 6;

    // Statistics.

    /**
     * The c in log(1 + z² / c). It is the square of the z that noise typically reaches in a block, so a cell counts
     * once it goes beyond its habit.
     */
    static final float REACH_SQUARED = 6.5f;

    /** The mean of log(1 + z² / c) for standard normal z. */
    static final double TERM_OF_NOISE = 0.128;

    /**
     * The cap on z² / c, so that one absurd cell counts no more than about a dozen that have just reached their habit.
     */
    static final float LARGEST_TERM = 1e4f;

    /**
     * The weight of a slab's own errors beside their running means. It is above 1 so that incidents of a few slabs are
     * caught too.
     */
    static final double INSTANT_WEIGHT = 2;

    /**
     * The degrees of freedom that each cell adds to the overall statistic under noise. Its four terms are correlated,
     * and count as fewer.
     */
    static final double FREEDOM_PER_CELL = 2.5;

    /**
     * It is added to a statistic before the logarithm is taken. It is small beside the mean z² of noise, which is 1.
     */
    static final double LOG_OFFSET = 0.05;

    /**
     * The cap on each z² in the whole slab's statistic, so that a few bad cells do not count as a noisy slab. Noise
     * passes it in 1.4% of cells.
     */
    static final float SQUARE_CLIP = 6;

    /** The degrees of freedom of one clipped z². Clipping narrows its distribution, as a little more than 1 would. */
    static final double CLIPPED_FREEDOM = 1.2;

    /**
     * A slab with this share of its cells judged counts as full. Its mean z² is then nearly as steady as a full slab's.
     */
    static final double FULL_SLAB_SHARE = 0.5;

    /**
     * A slab is noisy all over by as much as its mean z² exceeds 1 by more than this many standard errors, which chance
     * seldom does.
     */
    static final double NOISY_STANDARD_ERRORS = 2;

    /**
     * With fewer cells or positions than this, a slab's parts say nothing that its cells do not, and are not measured.
     */
    static final int FEW_CELLS = 8;

    /**
     * A row of a graph counts as having at least this many cells, so that a row of one or two does not stand out by
     * chance.
     */
    static final int LEAST_SLICE_CELLS = 8;

    /** The number of crowded rare edges that make a block. The smallest block worth the name is 3 × 3. */
    static final int BLOCK_EDGES = 9;

    /**
     * The rank among independent edges that the weakest edge of such a block is compared with. Its edges share three
     * rows, so they count as three.
     */
    static final int BLOCK_ORDER = 3;

    /**
     * The fewest edges or positions that a graph's null distributions assume, so that a young graph does not alert on a
     * few edges.
     */
    static final int LEAST_GRAPH_COUNT = 16;

    /**
     * The z² of the number of rare edges is divided by this in a slab's error, so that a z of 10 weighs as much as all
     * of the slab's usual noise.
     */
    static final double TOTAL_ERROR_DIVISOR = 100;

    /** Rows of fewer cells would leave many SIMD lanes empty, so such a slab is summed as one long row. */
    static final int LONG_ROW_CELLS = 128;

    /**
     * The number of cells that are sampled to see whether most of a slab has jumped. An odd number of this size gives a
     * steady median.
     */
    static final int JUMP_CELLS = 47;

    /** The fewest cells in which all being zero at once says more than one zero does. */
    static final int LEAST_JUMP_CELLS = 3;

    /**
     * The z from which a slab of zeros counts as a jump. Its cells can fall no further, so their errors understate the
     * fault, above all while σ is wide after a holiday.
     */
    static final float OUTAGE_Z = 1;

    // Calibration.

    /** The number of values in each statistic's sample. They give its spread to about 7%. */
    static final int HISTORY_SAMPLE = 400;

    /**
     * The mean age of that sample in an old stream, in slabs. With a quarter of this, real incidents were ranked much
     * worse.
     */
    static final long HISTORY_SLABS = 16_000;

    /**
     * The power of a broad statistic that is scored. It is near 1, so that real incidents stand clear of a stream's
     * everyday bursts.
     */
    static final double BROAD_POWER = 0.75;

    /**
     * The weight of a broad statistic's score. Cells move together, which makes its tail heavier than a normal's. With
     * this, clean streams stay within the rate.
     */
    static final double BROAD_WEIGHT = 0.6;

    /**
     * The weight of the score of one cell's running mean. With it, a drift of a few hundredths of σ per slab is
     * followed quietly, and a lasting step of several σ alerts.
     */
    static final double LASTING_CELL_WEIGHT = 0.5;

    /**
     * The floor on a statistic's spread, as a share of the null distribution's, so that a constant stream does not
     * alert on tiny changes.
     */
    static final double LEAST_SPREAD = 0.9;

    /** The floor on a statistic's median, as a logarithm relative to the null distribution's, for the same reason. */
    static final double LEAST_MEDIAN = -0.3;

    /**
     * Where the worst place varies more than noise would, places burst, and the far tail is heavier than the spread
     * shows. Its score is divided by that ratio of spreads, up to this.
     */
    static final double MOST_BURST_DISCOUNT = 1.4;

    /** The part of that ratio that is put down to chance. A sample gives a spread to about this share. */
    static final double SPREAD_ERROR = 0.1;

    /**
     * A score from n values of history is divided by 1 + this / n, since a spread from few values may be too small, as
     * in Student's t.
     */
    static final double DOUBT_SLABS = 10;

    /**
     * The floor on a typical slab's mean z² in the weight, so that a stream that is calmer than noise keeps weights
     * near 1.
     */
    static final double LEAST_TYPICAL_ERROR = 0.5;

    /** The ε of the IRALS weight, as a share of a typical slab's error. It keeps the weight of a perfect fit finite. */
    static final double WEIGHT_EPSILON = 0.1;

    // The threshold.

    /**
     * The score's memory grows to 64 blocks of 128 slabs. It drops its oldest blocks as it grows, since scores run high
     * until the cells' habits are known.
     */
    static final BlockMaxima.Limits SCORE_MEMORY = new BlockMaxima.Limits(32, 12, 128, 64);

    /** The degrees of freedom of a score. They match the error of a spread from a sample of a few hundred. */
    static final double SCORE_FREEDOM = 60;

    /**
     * A score must have been reached in this many blocks before it raises the threshold, so that a few real incidents
     * do not hide the next.
     */
    static final int HABIT_BLOCKS = 4;

    /**
     * The share of the false-alarm rate at which the block maxima are read. The broad and the local statistics each
     * alert at up to this rate.
     */
    static final double HABITUAL_RATE_SHARE = 0.8;

    /**
     * Beyond the rarest maxima, the threshold grows as a power of the threshold for noise. That power is 1 for normal
     * tails, and up to this for heavy ones.
     */
    static final double MOST_EXTRAPOLATION_POWER = 2;

    /**
     * The threshold for noise is divided by the local statistics' discount, up to this. Dividing both that threshold
     * and the local scores leaves local alerts as they were, and lowers the threshold for the broad statistics.
     */
    static final double MOST_THRESHOLD_RELIEF = 3.5;

    /** The highest threshold that habit can set. It bounds how far a run of real incidents can blind a stream. */
    static final double HIGHEST_THRESHOLD = 7;

    /**
     * The quantile of the block maxima at which the local statistics are compared with noise. It is about where the
     * default rate puts the threshold.
     */
    static final double DISCOUNT_QUANTILE = 0.8;

    /** The local maxima exceed those of noise by up to this share by chance, which earns no discount. */
    static final double CHANCE_EXCESS = 0.12;

    /**
     * The discount is 1 plus this times their excess over noise. It is well above 1, which leaves most of the
     * false-alarm rate to the broad statistics.
     */
    static final double DISCOUNT_PER_EXCESS = 10;

    /**
     * The discount is at most this over the number of cells. In a larger slab a few bad cells do not move the overall
     * statistic, so the local ones must find them.
     */
    static final double UNDISCOUNTED_CELLS = 400;

    /**
     * After an incident has become normal, the threshold is this multiple of its scores, which leaves room for their
     * noise.
     */
    static final double TOLERANCE_MARGIN = 1.3;

    /** The number of slabs over which that threshold fades. The model needs a few refits to catch up. */
    static final double TOLERANCE_SLABS = 200;

    /**
     * The same for a threshold above the highest that habit can set. It leaves the stream half blind, so it must go as
     * soon as the scores fall.
     */
    static final double HIGH_TOLERANCE_SLABS = 30;

    /**
     * An earlier normal that does not quite fit a slab is still taken if it divides the score by this. Noise alone does
     * not halve a surprising score.
     */
    static final double FAR_BETTER_FACTOR = 2;

    // Suspicion.

    /** The memory of suspicion, in slabs. It spans the lulls within a real incident. */
    static final long SUSPICION_SLABS = 60;

    /**
     * The memory of the usual score that suspicion is measured from. It is as long as the history of the statistics.
     */
    static final long USUAL_SCORE_SLABS = HISTORY_SLABS;

    /** The mean excess over the usual score at which suspicion is a half. One isolated alert gives nearly that. */
    static final double HALF_SUSPECT_EXCESS = 0.1;

    /** The highest score that suspicion can give a quiet slab. It is a little below the default threshold for noise. */
    static final double MOST_SUSPECT_SCORE = 3;

    private ScoreTuning() {}
}
