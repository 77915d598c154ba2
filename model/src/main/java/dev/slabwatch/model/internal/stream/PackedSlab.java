package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;

/**
 * A dense slab in two bytes per cell, in the order of its stream's axes. A window holds hundreds of these, so they have
 * as few fields as can be.
 *
 * @param age the number of slabs between the making of its quantiser and this one
 * @param codes as {@link Quantiser#pack} gives them
 */
@SuppressWarnings("ArrayRecordComponent")
record PackedSlab(Form form, int age, long time, short[] codes) implements KeptSlab {
    /** What consecutive slabs share. */
    record Form(Quantiser quantiser, Traits traits) {}

    @Override
    public long seq() {
        return form.quantiser().since() + age;
    }

    @Override
    public Traits traits() {
        return form.traits();
    }

    @Override
    public Shape shape() {
        return form.quantiser().shape();
    }

    @Override
    public Cells cells() {
        return new Cells.Dense(form.quantiser().unpack(codes));
    }

    @Override
    public Slab slab() {
        return Slab.dense(shape(), form.quantiser().unpack(codes));
    }

    @Override
    public int[][] slots() {
        return form.quantiser().slots().array();
    }

    @Override
    public boolean hasOwnOrder() {
        return true;
    }

    @Override
    public long bytes() {
        return 52 + (long) Short.BYTES * codes.length;
    }
}
