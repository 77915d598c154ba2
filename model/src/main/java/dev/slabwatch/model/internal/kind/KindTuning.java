package dev.slabwatch.model.internal.kind;

import java.util.List;

/** The tuning constants that depend on the kind of stream, each with the reason for its value. */
public final class KindTuning {
    // Dense slabs. Sparse graphs use these too, unless they have their own below.

    /** The default window, in slabs. It is two weeks of hourly slabs, so the fit sees every day of the week twice. */
    static final int WINDOW = 336;

    /** The default window of frames and large graphs, in slabs. Their slabs are large, so memory limits it. */
    static final int SHORT_WINDOW = 120;

    /**
     * The default warm-up, in slabs. It is two days of hourly slabs: one to fit the model, and one to measure its
     * errors.
     */
    public static final int WARM_UP = 48;

    /** The default warm-up of frames, whose background needs few, and of slabs that come seldom. It is a second of video, or over three weeks of days. */
    public static final int SHORT_WARM_UP = 24;

    /** The default rank. Time per slab grows with the rank, and this is enough for city-wide traffic matrices. */
    static final int RANK = 16;

    /**
     * The least number of cells for each unit of the default rank, so that a cell can still be predicted from the
     * others.
     */
    static final int CELLS_PER_RANK = 3;

    /**
     * The default rank is also at most this times the root of the number of cells. On real metrics, more basis vectors
     * fit chance links between flat cells, and then predict wildly.
     */
    static final double RANK_PER_ROOT_OF_CELLS = 0.7;

    /** The heap that one cell's long memory and cycles take when full, in bytes. */
    public static final long MEMORY_BYTES_PER_CELL = 1900;

    /** The largest share of {@code stream-memory} that they may take. Beyond that, the window needs the room. */
    static final double MOST_MEMORY_SHARE = 0.17;

    /**
     * A model with fewer slabs than this, which is most of a default window, is still changing fast. It refits more
     * often and harder.
     */
    public static final int YOUNG_SLABS = 300;

    /**
     * The number of refits while a window's worth of slabs arrives. Twice as many found no more incidents in slabs of hundreds of cells.
     */
    static final int REFITS_PER_WINDOW = 4;

    /** The same for a model that is young, has just adapted, or has small slabs. A σ at most halves in one refit. */
    static final int FREQUENT_REFITS_PER_WINDOW = 12;

    /**
     * The most cells in a small slab. The ties between a server's few dozen metrics keep changing, so frequent refits
     * blame the right cell more often, and settle a new cell sooner. A single cell has no ties to follow.
     */
    public static final int SMALL_SLAB_CELLS = 256;

    /**
     * The number of solver sweeps in each round of a cold start. The first round finds the basis, and the later ones
     * only adjust it to a better cleaned window.
     */
    static final List<Integer> COLD_SWEEPS = List.of(24, 4, 4, 4);

    /** The number of slabs that describe a stream as it is now. It is a day of hourly slabs. */
    public static final int LATEST_SLABS = 24;

    /**
     * The number of older slabs in a sample of the window. With the latest they make 64, which is enough for a median.
     */
    static final int OLDER_SAMPLED_SLABS = 40;

    /** The share of some slabs that makes a clear majority. The rest may be garbage, gaps or rare events. */
    public static final double CLEAR_MAJORITY = 0.7;

    /** The fewest values that a cell needs before it is judged, and so the shortest window. They give its σ to about 20%. */
    public static final int LEAST_VALUES = 16;

    /** The fewest cycles that a model is fitted to. One alone would equal its own profile, and leave no residuals. */
    public static final int LEAST_CYCLES = 2;

    /** The quantile of |deviation| that estimates a standard deviation. For a normal distribution it is 1.04 σ. */
    public static final double SPREAD_QUANTILE = 0.7;

    /**
     * The share of a cell's variance that comes from its row and column. It steadies the estimate, but leaves the
     * cell's own errors in charge.
     */
    static final float POOLED_VARIANCE_SHARE = 0.2f;

    /**
     * The cap on the pooled σ in that blend, as a multiple of the cell's own, so that a quiet cell in a noisy row stays
     * sensitive.
     */
    static final float MOST_POOLED_OVER_OWN = 3;

    /** The number of passes over the axes when pooling. The factors hardly change after this many. */
    static final int RANK_ONE_ROUNDS = 3;

    // Floors on σ.

    /**
     * The floor for a cell that moves in whole steps, in steps. A change of one step is then a z of 2.2, which is no
     * outlier.
     */
    static final double FLOOR_IN_STEPS = 0.45;

    /** The floor for a constant cell, as a share of its value. It lies above the rounding of single precision. */
    static final double CONSTANT_CELL_FLOOR = 1e-6;

    /**
     * The floor for a constant cell among moving ones, as a share of their typical change from slab to slab. It may
     * then move about as much as they do.
     */
    static final double CONSTANT_SHARE_OF_PEERS = 0.5;

    /** The same floor as a share of the cell's own value. A change of one or two per cent is then ordinary. */
    static final double CONSTANT_SHARE_OF_VALUE = 0.005;

    /** The floor for any cell, as a share of its value. It lies above the rounding of double precision. */
    static final double ROUNDING_FLOOR = 1e-14;

    /** The lowest floor, as a deviation. Its square and its inverse square both fit single precision. */
    static final double LEAST_FLOOR = 1e-15;

    /**
     * The quantile of the non-zero values in such cells that counts as a large but ordinary event. It ignores a few
     * faults among them.
     */
    static final double LARGE_EVENT_QUANTILE = 0.9;

    /**
     * The z of such an event where events are common. It may be high, because scoring then learns how large they get.
     */
    static final double COMMON_EVENT_Z = 2.3;

    /** The z of such an event where events are rare. It is low, because scoring sees too few of them to learn from. */
    static final double RARE_EVENT_Z = 1.25;

    // Video frames.

    /** The least height and width of a frame, in pixels. Smaller arrays are far more often tables than pictures. */
    public static final int LEAST_FRAME_SIDE = 32;

    /** The most channels in a frame: red, green, blue and alpha. */
    static final int MOST_CHANNELS = 4;

    /** The default rank. It allows for a change of brightness and for shake in two directions. */
    static final int FRAME_RANK = 3;

    /**
     * The number of frames that a fit uses. Neighbouring frames are nearly alike, and the cost of a refit grows with
     * this number.
     */
    static final int FITTED_FRAMES = 15;

    /**
     * The number of refits while a window's worth of frames arrives. A refit costs many frames' time, but with only
     * one, moving objects were outlined less well.
     */
    static final int FRAME_REFITS_PER_WINDOW = 2;

    /** The fewest frames between refits, so that a short window does not spend all its time refitting. */
    static final int LEAST_FRAMES_PER_REFIT = 12;

    /**
     * The number of solver sweeps in each round of a cold start. The median frame is already most of the background.
     */
    static final List<Integer> FRAME_COLD_SWEEPS = List.of(2, 1);

    /**
     * The number of pixels that the solver reads, and that give the contrast classes their σ. This many do about as
     * well as all of them would.
     */
    static final int SAMPLED_PIXELS = 4096;

    /** The standard deviation of a normal distribution over its median absolute deviation, rounded. */
    static final float SIGMA_PER_MAD = 1.5f;

    /** The floor on a pixel's σ, in grey levels. Sensor noise and compression move a pixel by about this much. */
    static final double PIXEL_NOISE_FLOOR = 2;

    /**
     * The cap on a pixel's σ, as a multiple of its contrast class's. Leaves can be this much noisier, and more is taken
     * for traffic.
     */
    static final float MOST_OWN_OVER_CLASS = 2;

    /** The number of contrast classes. At half an octave each, they cover the range of a 12-bit picture. */
    static final int CONTRAST_CLASSES = 24;

    /**
     * The distance in pixels over which contrast is measured, which is about how far a shaking camera moves the
     * picture.
     */
    static final int CONTRAST_RADIUS = 2;

    /**
     * The quantile of σ that stands for a class. It is below the median, since much of a class may lie under traffic.
     */
    static final double CONTRAST_QUANTILE = 0.35;

    /**
     * The radius of a pixel's neighbourhood in the outlier mask. A square of 7 × 7 is larger than speckle, and smaller
     * than most objects.
     */
    static final int MASK_RADIUS = 3;

    /** The |z| up to which a pixel casts no vote. The worst of three noisy channels is usually below it. */
    static final float NO_VOTE_Z = 1.5f;

    /**
     * The share of votes that makes an outlier. It is a little over a half, so that the mask does not spill over an
     * object's edge.
     */
    static final float MASK_MAJORITY = 0.55f;

    /**
     * The unit of a frame's distance in screening, in squared grey levels. A frame within 20 levels of the median frame
     * is always kept.
     */
    static final double SCREENING_VARIANCE = 400;

    // Sparse graphs.

    /**
     * Up to this many possible cells (200 × 200), a graph is modelled like a dense slab. Its default window then still
     * fits the default memory.
     */
    static final int MOST_DENSE_CELLS = 40_000;

    /**
     * An edge is regular if it is in this share of the latest slabs. This admits an edge that is used only in office
     * hours.
     */
    static final double REGULAR_SHARE = 0.3;

    /** The fewest slabs that make an edge regular, since in a large graph an edge often comes twice by chance. */
    static final int LEAST_REGULAR_SLABS = 3;

    /** The number of slabs that are sampled to fit the rare edges. Each costs a pass over its edges. */
    static final int RARE_EDGE_SLABS = 32;

    /**
     * The floor on the spread of log(1 + size). Where counts of 1 are usual, it keeps a 3 ordinary and makes a 10 an
     * outlier.
     */
    static final double LEAST_EDGE_SIZE_SPREAD = 0.3;

    /** The floor on a position's expected number of rare edges per slab, so that its first few edges do not alert. */
    static final double LEAST_EDGE_RATE = 0.3;

    /** The weight, in slabs, of the prior that a degree is plain Poisson. It is a quarter of a full sample. */
    static final int POISSON_PRIOR_SLABS = 8;

    /**
     * In a picture, neighbouring pixels differ by less than this share of what pixels differ from their median. In
     * noise they differ by 1.4 times that.
     */
    static final double NEIGHBOUR_SHARE = 0.6;

    // Lighting.

    /**
     * The rounds of least squares. The later ones correct the choice of pixels after a change that adds light evenly.
     */
    static final int METERING_ROUNDS = 3;

    /**
     * This quantile of the pixels' distances from the line lies among the edges, which are what a shaking camera moves.
     */
    static final double FAR_SCATTER_QUANTILE = 0.95;

    /**
     * A change of light counts from this share of that distance. For plain noise that is 0.7 σ, which is too little to
     * alert.
     */
    static final double LEAST_CHANGE_OF_FAR_SCATTER = 0.35;

    /** It always counts from this many median distances, so that a large object in front does not hide it. */
    static final double CERTAIN_CHANGE_MADS = 5;

    /** A pixel takes part if it is within this many median absolute residuals of the line, which is about 2.5 σ. */
    static final double METERED_MADS = 3.7;

    /** The most that lighting may multiply or divide the contrast by. Beyond that, the camera is covered or dazzled. */
    static final double MOST_LIGHT_FACTOR = 8;

    /**
     * The noise of all pixels changes with the light, so that of a frame, or of a part of one, counts as that of at
     * most this many. Its variance may then rise by half.
     */
    static final int INDEPENDENT_PIXELS = 150;

    /** The brightest value of a pixel of one byte. */
    static final double WHITE = 255;

    private KindTuning() {}
}
