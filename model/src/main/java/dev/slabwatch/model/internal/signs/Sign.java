package dev.slabwatch.model.internal.signs;

import dev.slabwatch.model.data.Finding.Kind;

/**
 * The signs that a slab is judged by. Rises and drops are separate signs, since a stream may often have one and never
 * the other. A checkpoint holds their histories by name.
 */
public enum Sign {
    /** The mean z², each clipped so that a few cells cannot raise it. */
    SLAB(Kind.SLAB),
    /** How far most cells are from both their centres and the last slab, whatever the patterns say: an outage. */
    JUMP(Kind.LEVEL),
    /** The mean square of the loadings. */
    LEVEL(Kind.LEVEL),
    /** The largest z² either way, for slabs too small to split it. */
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
    /** In a large sparse stream, the number of strays: cells that are not regular enough to be in the model. */
    STRAY_TOTAL(Kind.LEVEL),
    /** The largest stray. */
    STRAY_CELL(Kind.CELL),
    /** Strays in rows and columns that both have too many. */
    STRAY_BLOCK(Kind.CELLS),
    STRAY_ROW(Kind.ROW),
    STRAY_COLUMN(Kind.COLUMN),
    STRAY_LAYER(Kind.LAYER);

    private final Kind kind;

    Sign(Kind kind) {
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }

    public boolean isOfStrays() {
        return compareTo(STRAY_TOTAL) >= 0;
    }

    static Sign ofAxis(int axis, boolean up) {
        return switch (axis) {
            case 0 -> up ? ROW_UP : ROW_DOWN;
            case 1 -> up ? COLUMN_UP : COLUMN_DOWN;
            default -> up ? LAYER_UP : LAYER_DOWN;
        };
    }

    /** Returns the axis that this sign looks along, or −1. */
    public int axis() {
        return switch (kind) {
            case ROW -> 0;
            case COLUMN -> 1;
            case LAYER -> 2;
            default -> -1;
        };
    }
}
