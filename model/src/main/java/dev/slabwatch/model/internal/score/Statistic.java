package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.data.Finding.Kind;

/**
 * The statistics that a slab is scored by. Rises and drops are measured separately, since a stream may often have one
 * and never the other.
 *
 * <p>To add one, name it here and measure it in {@link SlabStatistics#ofGrid}, on the scale of a z². If its kind is a
 * cell, row, column or layer, also give its place. Its name is part of the stored format. Its history is then kept,
 * scored and saved like the others, and its kind decides how an alert explains it.
 */
public enum Statistic {
    /**
     * The mean of log(1 + z² / c) over all cells, both predictions and their running means. Real incidents show best
     * here.
     */
    OVERALL(Kind.SLAB),
    /** The mean z², each clipped so that a few cells cannot raise it. */
    SLAB(Kind.SLAB),

    /**
     * How far the median cell is from its own forecast, beyond a gross distance. All cells failing at once is news even
     * where each often fails alone.
     */
    JUMP(Kind.LEVEL),
    /** How far the loadings are from both their usual and their recent values. */
    LEVEL(Kind.LEVEL),
    /** The largest z² either way, for slabs too small to measure rises and drops separately. */
    CELL(Kind.CELL),
    CELL_UP(Kind.CELL),
    CELL_DOWN(Kind.CELL),
    /** The largest z² of any cell's running mean error. It shows a small fault that lasts. */
    LASTING_CELL(Kind.CELL),
    /** The mean z² of the third-worst position on the longest axis: trouble in several places at once. */
    SEVERAL(Kind.CELLS),
    /** The same for the second-worst: two places at once, as when they are swapped. */
    PAIR(Kind.CELLS),
    ROW_UP(Kind.ROW),
    ROW_DOWN(Kind.ROW),
    COLUMN_UP(Kind.COLUMN),
    COLUMN_DOWN(Kind.COLUMN),
    LAYER_UP(Kind.LAYER),
    LAYER_DOWN(Kind.LAYER),
    /** The number of a large graph's rare edges. */
    RARE_EDGE_TOTAL(Kind.LEVEL, true),

    /** Rare edges whose row and column both have too many, as in a dense block. */
    RARE_EDGE_BLOCK(Kind.CELLS, true),
    RARE_EDGE_ROW(Kind.ROW, true),
    RARE_EDGE_COLUMN(Kind.COLUMN, true),
    RARE_EDGE_LAYER(Kind.LAYER, true),
    /** In a large graph, the highest ratio of a row's volume to its own habit. */
    ROW_VOLUME(Kind.ROW, true),
    COLUMN_VOLUME(Kind.COLUMN, true),
    LAYER_VOLUME(Kind.LAYER, true);

    private final Kind kind;
    private final boolean ofRareEdges;

    Statistic(Kind kind) {
        this(kind, false);
    }

    Statistic(Kind kind, boolean ofRareEdges) {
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
        return this == OVERALL || this == JUMP || isVolume();
    }

    /**
     * Says whether Gaussian noise takes this statistic over the threshold at its share of the rate. The others are
     * scored so cautiously that it all but never does.
     */
    boolean isReachedByNoise() {
        return !isBroad() && this != LASTING_CELL;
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
