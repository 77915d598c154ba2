package dev.slabwatch.model.internal.decide;

/** The tuning constants of the decide step, each with the reason for its value. */
public final class DecideTuning {
    /**
     * The chance that a slab of pure noise has any outlier. It is low, so that outliers are worth reading even in a
     * normal verdict.
     */
    static final double FALSE_OUTLIER_RATE = 0.005;

    /** In a slab with several outliers, the share of them that may be noise. This is the customary figure. */
    static final double FALSE_DISCOVERY_RATE = 0.05;

    /** The most reasons in a verdict, which is about as many as a person reads in an alert. */
    static final int MOST_REASONS = 5;

    /**
     * A reason names one cell if that cell holds this share, which is a clear majority. It is a share of a row's z², of
     * a node's volume, or of what the two worst cells add to the overall statistic.
     */
    static final double ONE_CELL_SHARE = 0.6;

    /**
     * The overall statistic is reported as a change of level if the cells that moved one way outnumber the others by
     * this share of all cells.
     */
    static final double ONE_WAY_SHARE = 0.5;

    /** The z from which a rare edge is an outlier by its size alone. Noise seldom reaches it among 100,000 edges. */
    static final float LARGE_EDGE_Z = 5.5f;

    /** A change of this share of a cell's size counts half as evidence, however many σ it is. A far smaller one is seldom a cause. */
    static final double TELLING_SHARE = 0.02;

    /** The most places that one alert speaks of. It is twice what an incident lists, since that also ranks by earlier alerts. */
    static final int MOST_CLUES = 40;

    /**
     * When one fault is accepted, so is every other that has lasted this share as long. They are most likely one event.
     */
    static final double ACCEPTED_TOGETHER_SHARE = 0.85;

    private DecideTuning() {}

    /** The number of a stream's latest incidents that can be marked, and the number of marks that it keeps. */
    public static final int MOST_SIGNATURES = 32;

    /** The most places by which an incident is known again. */
    static final int MOST_SIGNS = 1024;

    /** A change is like one that was marked as expected if it is at most this many times as large. */
    static final double ALIKE_SIZE = 1.5;

    /** The number of slabs from which cells relearn what is normal. */
    public static final int RELEARNED_SLABS = 16;

    /** A frame is known again by its outliers in a grid of this many tiles each way. */
    static final int FRAME_TILES = 6;

    /** This share of a frame's outliers may lie outside what was marked as expected. */
    static final double STRAY_OUTLIER_SHARE = 0.1;
}
