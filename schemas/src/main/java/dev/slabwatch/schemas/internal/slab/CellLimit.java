package dev.slabwatch.schemas.internal.slab;

import static dev.slabwatch.model.data.RefusedSlabException.overLimit;

import dev.slabwatch.model.data.Shape;

/** The most cells that a slab may hold. Readers ask it before they allocate. */
public record CellLimit(int cells) {
    /** Returns the number of cells in a dense slab of this shape, if it is allowed. */
    public int check(Shape shape) {
        if (shape.cells() > cells) {
            throw overLimit("shape " + shape + " has " + shape.cells() + " cells, but max-cells is " + cells);
        }
        return (int) shape.cells();
    }

    void check(long count) {
        if (count > cells) {
            throw overLimit("the slab has more than " + cells + " cells, which is max-cells");
        }
    }
}
