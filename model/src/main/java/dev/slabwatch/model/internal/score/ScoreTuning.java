package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.memory.BlockMaxima;

/**
 * The tuning constants of the score step, each with the reason for its value. {@link FaultTuning} holds
 * those of the checks for faults. Those of the long memory were measured on real, labelled incidents, as
 * docs/accuracy.md describes.
 */
public final class ScoreTuning {

    // A large graph's habit.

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

    /**
     * A slab with this share of its cells judged counts as full. Its mean z² is then nearly as steady as a full slab's.
     */
    static final double FULL_SLAB_SHARE = 0.5;

    /**
     * With fewer cells or positions than this, a slab's parts say nothing that its cells do not, and are not measured.
     * A row of a graph counts as having at least this many, so that a row of one or two does not stand out by chance.
     */
    static final int FEW_CELLS = 8;

    /**
     * The side of the smallest block of crowded rare edges that is worth the name. Its edges share this many rows, so
     * they count as this many independent ones.
     */
    static final int BLOCK_SIDE = 3;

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

    /** The fewest cells in which all being zero at once says more than one zero does. */
    static final int LEAST_OUTAGE_CELLS = 3;

    // Calibration.

    /** The number of values in each statistic's sample. They give its spread to about 7%. */
    static final int HISTORY_SAMPLE = 400;

    /**
     * The mean age of that sample in an old stream, in slabs. With a quarter of this, real incidents were ranked much
     * worse.
     */
    static final long HISTORY_SLABS = 16_000;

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
     * The ε of the IRALS weight is this over the number of cells, in units of a typical slab's error. The mean z² of
     * few cells varies widely by chance, and that should not lower the weight.
     */
    static final double WEIGHT_EPSILON_CELLS = 4;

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
     * The share of the false-alarm rate at which the block maxima are read. The rest is left for
     * the cells' faults.
     */
    static final double HABITUAL_RATE_SHARE = 0.45;

    /**
     * Beyond the rarest maxima, the threshold grows as a power of the threshold for noise. That power is 1 for normal
     * tails, and up to this for heavy ones.
     */
    static final double MOST_EXTRAPOLATION_POWER = 3;

    /**
     * The threshold for noise is divided by the local statistics' discount, up to this. Dividing both that threshold
     * and the local scores leaves local alerts as they were, and lowers the threshold for the broad statistics.
     */
    static final double MOST_THRESHOLD_RELIEF = 2.5;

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

    private ScoreTuning() {}
}
