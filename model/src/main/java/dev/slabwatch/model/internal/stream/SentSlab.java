package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;

/** A slab as it was sent. */
@SuppressWarnings("ArrayRecordComponent")
record SentSlab(long seq, long time, Traits traits, Slab slab, int[][] slots) implements KeptSlab {
    @Override
    public Shape shape() {
        return slab.shape();
    }

    @Override
    public Cells cells() {
        return slab.cells();
    }

    @Override
    public boolean hasOwnOrder() {
        return !(slab.cells() instanceof Cells.Sparse);
    }

    @Override
    public long bytes() {
        long names = 0;
        for (int[] axis : slots) {
            names += axis.length;
        }
        return 220 + slab.cells().bytes() + 8 * names;
    }
}
