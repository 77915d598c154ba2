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
    /** The mean z², each clipped so that a few cells cannot raise it. */
    SLAB(Kind.SLAB),
    /**
     * How far most cells are from both their centres and the last slab, whatever the basis explains. An outage raises
     * it.
     */
    JUMP(Kind.LEVEL),
    /** How far the loadings are from both their usual and their recent values. */
    LEVEL(Kind.LEVEL),
    /** The largest z² either way, for slabs too small to measure rises and drops separately. */
    CELL(Kind.CELL),
    CELL_UP(Kind.CELL),
    CELL_DOWN(Kind.CELL),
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
    /** The size of the largest rare edge. */
    RARE_EDGE_SIZE(Kind.CELL, true),
    /** Rare edges whose row and column both have too many, as in a dense block. */
    RARE_EDGE_BLOCK(Kind.CELLS, true),
    RARE_EDGE_ROW(Kind.ROW, true),
    RARE_EDGE_COLUMN(Kind.COLUMN, true),
    RARE_EDGE_LAYER(Kind.LAYER, true);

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
