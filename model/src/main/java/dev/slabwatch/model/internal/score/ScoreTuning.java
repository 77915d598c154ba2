package dev.slabwatch.model.internal.score;

/** The tuning constants of the score step, each with the reason for its value. */
final class ScoreTuning {
    /** The values that each statistic's history keeps. They give its spread to about 7%. */
    static final int HISTORY_SLABS = 400;

    /**
     * The floor on a statistic's spread, as a share of the null distribution's, so that a constant stream does not
     * alert on tiny changes.
     */
    static final double LEAST_SPREAD = 0.9;

    /** The floor on a statistic's median, as a logarithm relative to the null distribution's, for the same reason. */
    static final double LEAST_MEDIAN = -0.3;

    /**
     * A score from n values of history is divided by 1 + this / n, since a spread from few values may be too small, as
     * in Student's t.
     */
    static final double DOUBT_SLABS = 10;

    /**
     * A score is divided by up to 1 plus this where the worst place varies more than noise would. Such places burst,
     * and their far tail is heavier than their spread shows.
     */
    static final double BURST_DISCOUNT = 0.4;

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
     * With fewer cells or positions than this, a slab's parts say nothing that its cells do not, and are not measured.
     */
    static final int FEW_CELLS = 8;

    /**
     * A row of a graph counts as having at least this many cells, so that a row of one or two does not stand out by
     * chance.
     */
    static final int LEAST_SLICE_CELLS = 8;

    /** The crowded rare edges that make a block. The smallest block worth the name is 3 × 3. */
    static final int BLOCK_EDGES = 9;

    /** Rows of fewer cells would leave many SIMD lanes empty, so such a slab is summed as one long row. */
    static final int LONG_ROW_CELLS = 128;

    /**
     * A stream is calm while the logarithm of its mean z² is within this of noise's, which means that σ is right to
     * about 13%.
     */
    static final double CALM_ERROR = 0.25;

    /**
     * It must also have no statistic whose recent mean is this many spreads above its median. Chance alone seldom moves
     * a mean of tens of slabs so far.
     */
    static final double CALM_SPREADS = 0.8;

    private ScoreTuning() {}
}
