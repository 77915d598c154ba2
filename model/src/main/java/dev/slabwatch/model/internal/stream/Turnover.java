package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.algebra.SavedArray;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;

/**
 * Tells when one name on an axis has replaced another, as a new pod replaces an old one. That is so when a name that
 * was always there stops, and a new one of at least half its volume starts at about the same time. The old name is then
 * no longer expected, unless it comes back.
 */
public final class Turnover {
    /** The most slabs between one name's end and the other's start. It is also the run that counts as always there. */
    private static final int OVERLAP_SLABS = 16;

    /** The least share of a name's volume that its successor must have. It leaves room for noise and a slow start. */
    private static final double LEAST_VOLUME_SHARE = 0.5;

    /** In {@code last}, the mark of a name that has had no value yet. */
    private static final long NEVER = Long.MIN_VALUE;

    private long[] since = new long[0];
    private long[] last = new long[0];
    private double[] volume = new double[0];
    private BitSet newcomers = new BitSet();
    private BitSet replaced = new BitSet();

    /**
     * What is saved of the turnover, by slot.
     *
     * @param since the seq from which the name has had a value in every slab
     * @param last the seq of its last value
     * @param volume the running mean of the sum of its cells
     * @param newcomers the names that have just started, and have not replaced another yet
     */
    public record State(
            SavedArray<long[]> since,
            SavedArray<long[]> last,
            SavedArray<double[]> volume,
            BitSet newcomers,
            BitSet replaced) {}

    /**
     * Returns, for each of a slab's own positions on each axis, the sum of its cells' sizes, or −1 if it has no value.
     */
    static double[][] volumes(Slab slab, double missing) {
        int[] lengths = slab.shape().lengths();
        double[][] volumes = new double[lengths.length][];
        for (int axis = 0; axis < lengths.length; axis++) {
            volumes[axis] = new double[lengths[axis]];
            Arrays.fill(volumes[axis], -1);
        }
        double[] given = Values.listed(slab.cells());
        int[] index = new int[lengths.length];
        long previous = 0;
        for (int n = 0; n < given.length; n++) {
            long cell = Values.cell(slab.cells(), n);
            GridLayout.advance(index, cell - previous, lengths);
            previous = cell;
            double value = given[n];
            for (int axis = 0; !Double.isNaN(value) && value != missing && axis < index.length; axis++) {
                double sum = volumes[axis][index[axis]];
                volumes[axis][index[axis]] = (sum < 0 ? 0 : sum) + Math.abs(value);
            }
        }
        return volumes;
    }

    /** Says whether the slot's name had been replaced by the time of the slab with this seq. */
    boolean wasReplaced(int slot, long seq) {
        return replaced.get(slot) && seq > last[slot];
    }

    /** Makes room for an axis that now has this length. */
    void growTo(int length) {
        since = Arrays.copyOf(since, length);
        last = Arrays.copyOf(last, length);
        volume = Arrays.copyOf(volume, length);
    }

    /** Forgets a slot that a new name has taken. */
    void vacate(int slot) {
        last[slot] = NEVER;
        replaced.clear(slot);
        newcomers.clear(slot);
    }

    /** Takes in the volumes of a slab whose positions have these slots. */
    void observe(long seq, int[] slots, double[] volumes) {
        for (int n = 0; n < slots.length; n++) {
            if (volumes[n] >= 0) {
                observe(seq, slots[n], Math.min(volumes[n], Double.MAX_VALUE));
            }
        }
        for (int slot = newcomers.nextSetBit(0); slot >= 0; slot = newcomers.nextSetBit(slot + 1)) {
            newcomers.set(slot, last[slot] == seq && seq - since[slot] < OVERLAP_SLABS);
        }
        for (int slot = 0; !newcomers.isEmpty() && slot < last.length; slot++) {
            if (hasJustStopped(slot, seq)) {
                findSuccessor(slot);
            }
        }
    }

    State state() {
        return new State(
                new SavedArray<>(since), new SavedArray<>(last), new SavedArray<>(volume), newcomers, replaced);
    }

    static Turnover restore(State state) {
        Turnover turnover = new Turnover();
        turnover.since = state.since().array();
        turnover.last = state.last().array();
        turnover.volume = state.volume().array();
        turnover.newcomers = state.newcomers();
        turnover.replaced = state.replaced();
        return turnover;
    }

    private void observe(long seq, int slot, double size) {
        if (last[slot] == NEVER || replaced.get(slot)) {
            newcomers.set(slot);
            replaced.clear(slot);
        }
        since[slot] = last[slot] == seq - 1 ? since[slot] : seq;
        last[slot] = seq;
        // A newcomer is measured by its latest slab, since its first interval may be a part of one.
        volume[slot] = newcomers.get(slot) ? size : volume[slot] + (size - volume[slot]) / OVERLAP_SLABS;
    }

    private boolean hasJustStopped(int slot, long seq) {
        return last[slot] < seq
                && last[slot] >= seq - OVERLAP_SLABS
                && last[slot] - since[slot] >= OVERLAP_SLABS
                && !replaced.get(slot);
    }

    /** Pairs a name that has stopped with the smallest newcomer that is large enough, if there is one. */
    private void findSuccessor(int slot) {
        newcomers.stream()
                .filter(newcomer -> volume[newcomer] >= LEAST_VOLUME_SHARE * volume[slot])
                .boxed()
                .min(Comparator.comparingDouble(newcomer -> volume[newcomer]))
                .ifPresent(successor -> {
                    newcomers.clear(successor);
                    replaced.set(slot);
                });
    }
}
