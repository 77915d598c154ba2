package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.data.Finding.Kind;

/**
 * The statistics that a slab is scored by. Rises and drops are measured separately, since a stream may often have one
 * and never the other.
 *
 * <p>To add one:
 *
 * <ol>
 *   <li>Name it here, with its scope and the kind of reason that explains it. The name is part of the stored format.
 *   <li>Measure it in {@link SlabStatistics#ofGrid}, on the scale of a z², and give its {@link NullDistribution}. That
 *       method returns early for tiny slabs. A cell, row, column or layer needs its place, and a level comes from
 *       {@link SlabStatistics.Level}.
 *   <li>Put its constants in {@link ScoreTuning}.
 * </ol>
 *
 * <p>Its history is then kept, scored and saved like the others. A statistic of a large graph is measured in
 * {@link RareEdgeStatistics} instead, and needs its reason in {@code RareEdgeExplanation}.
 */
public enum Statistic {
    /**
     * The mean of log(1 + z² / c) over all cells, both predictions and their running means. Real incidents show best
     * here.
     */
    OVERALL(Kind.SLAB, Scope.BROAD),

    /** The mean z². Unless the slab is tiny, each is clipped so that a few cells cannot raise it. */
    SLAB(Kind.SLAB, Scope.LOCAL),

    /**
     * How far the median cell has jumped to reach zero, in a slab of zeros. All cells failing at once is news even
     * where each often fails alone.
     */
    JUMP(Kind.LEVEL, Scope.BROAD),
    /** How far the loadings are from both their usual and their recent values. */
    LEVEL(Kind.LEVEL, Scope.LOCAL),
    /** The largest z² either way, for slabs too small to measure rises and drops separately. */
    CELL(Kind.CELL, Scope.LOCAL),
    CELL_UP(Kind.CELL, Scope.LOCAL),
    CELL_DOWN(Kind.CELL, Scope.LOCAL),
    /** The largest z² of any cell's running mean error. It shows a small fault that lasts. */
    LASTING_CELL(Kind.CELL, Scope.CAUTIOUS),
    /** The mean z² of the third-worst position on the longest axis: trouble in several places at once. */
    SEVERAL(Kind.CELLS, Scope.LOCAL),
    /** The same for the second-worst: two places at once, as when they are swapped. */
    PAIR(Kind.CELLS, Scope.LOCAL),
    ROW_UP(Kind.ROW, Scope.LOCAL),
    ROW_DOWN(Kind.ROW, Scope.LOCAL),
    COLUMN_UP(Kind.COLUMN, Scope.LOCAL),
    COLUMN_DOWN(Kind.COLUMN, Scope.LOCAL),
    LAYER_UP(Kind.LAYER, Scope.LOCAL),
    LAYER_DOWN(Kind.LAYER, Scope.LOCAL),
    /** The number of a large graph's rare edges. */
    RARE_EDGE_TOTAL(Kind.LEVEL, Scope.LOCAL, true),

    /** Rare edges whose row and column both have too many, as in a dense block. */
    RARE_EDGE_BLOCK(Kind.CELLS, Scope.LOCAL, true),
    RARE_EDGE_ROW(Kind.ROW, Scope.LOCAL, true),
    RARE_EDGE_COLUMN(Kind.COLUMN, Scope.LOCAL, true),
    RARE_EDGE_LAYER(Kind.LAYER, Scope.LOCAL, true),
    /** In a large graph, the highest ratio of a row's volume to its own habit. */
    ROW_VOLUME(Kind.ROW, Scope.BROAD, true),
    COLUMN_VOLUME(Kind.COLUMN, Scope.BROAD, true),
    LAYER_VOLUME(Kind.LAYER, Scope.BROAD, true);

    /** How a statistic is scored, and what it costs of the false-alarm rate. */
    private enum Scope {
        /**
         * It speaks for the whole slab, or for a whole node of a graph. Noise all but never takes it over the
         * threshold.
         */
        BROAD,
        /**
         * It is scored against its null distribution, and may be discounted. Each such statistic takes a share of the
         * false-alarm rate, and so raises the threshold a little.
         */
        LOCAL,
        /** It is local, but weighted so cautiously that it takes no share of the rate. */
        CAUTIOUS
    }

    private final Kind kind;
    private final Scope scope;
    private final boolean ofRareEdges;

    Statistic(Kind kind, Scope scope) {
        this(kind, scope, false);
    }

    Statistic(Kind kind, Scope scope, boolean ofRareEdges) {
        this.scope = scope;
        this.kind = kind;
        this.ofRareEdges = ofRareEdges;
    }

    public Kind kind() {
        return kind;
    }

    /**
     * Says whether this statistic speaks for the whole slab, or for a whole node of a graph. The others are
     * <em>local</em>, and may be discounted.
     */
    public boolean isBroad() {
        return scope == Scope.BROAD;
    }

    /**
     * Says whether Gaussian noise takes this statistic over the threshold at its share of the rate. The others are
     * scored so cautiously that it all but never does.
     */
    boolean isReachedByNoise() {
        return scope == Scope.LOCAL;
    }

    public boolean isVolume() {
        return this == ROW_VOLUME || this == COLUMN_VOLUME || this == LAYER_VOLUME;
    }

    /**
     * Says whether this statistic is measured only on a large graph, where it covers the edges that are off the grid.
     */
    public boolean isOfRareEdges() {
        return ofRareEdges;
    }

    static Statistic ofAxis(int axis, boolean up) {
        return switch (axis) {
            case 0 -> up ? ROW_UP : ROW_DOWN;
            case 1 -> up ? COLUMN_UP : COLUMN_DOWN;
            default -> up ? LAYER_UP : LAYER_DOWN;
        };
    }

    /** Returns the axis that this statistic looks along, or −1. */
    public int axis() {
        return switch (kind) {
            case ROW -> 0;
            case COLUMN -> 1;
            case LAYER -> 2;
            default -> -1;
        };
    }
}
