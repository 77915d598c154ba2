package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A stream's axes. They either have a fixed shape, or hold names that come and go. The first slab decides which. */
public final class Axes {
    private final List<NamedAxis> named;
    private Shape shape;

    /** The slots of the first slab's names. A later slab without names is taken to be in that order. */
    private int[][] firstOrder = new int[0][];

    /** What is saved of the axes. If the stream has no names, there are no named axes and no first order. */
    @SuppressWarnings("ArrayRecordComponent")
    public record State(Shape shape, List<NamedAxis.State> named, int[][] firstOrder) {}

    private Axes(Shape shape, List<NamedAxis> named) {
        this.shape = shape;
        this.named = named;
    }

    public static Axes of(Slab first) {
        return new Axes(
                first.names().isEmpty()
                        ? first.shape()
                        : Shape.of(new int[first.shape().axes()]),
                first.names().stream().map(names -> new NamedAxis()).toList());
    }

    /** Describes a slab's layout. Slabs with equal descriptions can share a stream. */
    public static String layout(Slab slab) {
        return layout(slab.shape(), !slab.names().isEmpty());
    }

    public String layout() {
        return layout(shape, isNamed());
    }

    public Shape shape() {
        return shape;
    }

    public boolean isNamed() {
        return !named.isEmpty();
    }

    /** Returns the name of a position, or an empty text if the stream has no names. */
    public String name(int axis, int slot) {
        return isNamed() ? named.get(axis).name(slot) : "";
    }

    /** Says whether the position already had its present name when the slab with this seq came. */
    public boolean held(int axis, int slot, long seq) {
        return !isNamed() || named.get(axis).joined(slot) <= seq;
    }

    /** Says whether any name has joined after the slab with this seq. */
    boolean hasNamesAfter(long seq) {
        for (NamedAxis axis : named) {
            for (int slot = 0; slot < axis.length(); slot++) {
                if (axis.joined(slot) > seq) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Says whether another name had taken over this position's load by the slab with this seq. */
    public boolean wasReplaced(int axis, int slot, long seq) {
        return isNamed() && named.get(axis).turnover().wasReplaced(slot, seq);
    }

    /** Says whether a slab fits these axes. One that does not has the wrong shape for the stream. */
    public boolean accepts(Slab slab) {
        if (slab.shape().cells() == 0
                || (isNamed()
                        ? isAlignedByName(slab)
                        : slab.names().isEmpty() && slab.shape().equals(shape))) {
            return true;
        }
        boolean addressedByName = !slab.names().isEmpty() && slab.cells() instanceof Cells.Sparse;
        boolean asFirst = Arrays.equals(
                slab.shape().lengths(),
                Arrays.stream(firstOrder).mapToInt(axis -> axis.length).toArray());
        return isNamed() ? asFirst && slab.names().isEmpty() : slab.shape().equals(shape) && !addressedByName;
    }

    /** Returns the largest shape that the stream can have after {@link #admit}. */
    public Shape shapeWith(Slab slab, int cap) {
        if (!isAlignedByName(slab)) {
            return shape;
        }
        return Shape.of(IntStream.range(0, named.size())
                .map(axis -> {
                    long unknown = IntStream.of(
                                    named.get(axis).find(slab.names().get(axis), Long.MAX_VALUE))
                            .filter(slot -> slot < 0)
                            .count();
                    return (int) Math.min(cap, shape.length(axis) + unknown);
                })
                .toArray());
    }

    /** Takes in a new slab's names, and returns its {@link KeptSlab#slots}. */
    public int[][] admit(Slab slab, long seq, int cap, double missing) {
        if (!isAlignedByName(slab)) {
            return firstOrder;
        }
        int[][] slots = IntStream.range(0, named.size())
                .mapToObj(axis -> named.get(axis).admit(slab.names().get(axis), seq, cap))
                .toArray(int[][]::new);
        shape = Shape.of(named.stream().mapToInt(NamedAxis::length).toArray());
        firstOrder = firstOrder.length == 0 ? slots : firstOrder;
        double[][] volumes = Turnover.volumes(slab, missing);
        for (int axis = 0; axis < slots.length; axis++) {
            named.get(axis).turnover().observe(seq, slots[axis], volumes[axis]);
        }
        return slots;
    }

    /** Returns the {@link KeptSlab#slots} of a slab that was admitted earlier. */
    public int[][] find(Slab slab, long seq) {
        return !isAlignedByName(slab)
                ? firstOrder
                : IntStream.range(0, named.size())
                        .mapToObj(axis -> named.get(axis).find(slab.names().get(axis), seq))
                        .toArray(int[][]::new);
    }

    /** Returns the slab with the stream's own copies of its names, so that a window holds each name once. */
    public Slab share(Slab slab, int[][] slots) {
        if (!isAlignedByName(slab)) {
            return slab;
        }
        return slab.withNames(IntStream.range(0, slots.length)
                .mapToObj(axis -> IntStream.range(0, slots[axis].length)
                        .mapToObj(
                                n -> slots[axis][n] < 0 ? slab.names().get(axis).get(n) : name(axis, slots[axis][n]))
                        .toList())
                .toList());
    }

    public long bytes() {
        return 160L * named.stream().mapToInt(NamedAxis::length).sum();
    }

    public State state() {
        return new State(shape, named.stream().map(NamedAxis::state).toList(), firstOrder);
    }

    public static Axes restore(State state) {
        Axes axes = new Axes(
                state.shape(), state.named().stream().map(NamedAxis::restore).toList());
        axes.firstOrder = state.firstOrder();
        return axes;
    }

    private boolean isAlignedByName(Slab slab) {
        return isNamed() && slab.names().size() == named.size();
    }

    private static String layout(Shape shape, boolean named) {
        return named ? "named on " + shape.axes() + (shape.axes() == 1 ? " axis" : " axes") : shape.toString();
    }
}
