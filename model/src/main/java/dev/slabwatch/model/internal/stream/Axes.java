package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.settings.CellPattern;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A stream's axes. They either have a fixed shape, or hold names that come and go. The first slab decides which. Very
 * long axes without names are held as named ones, by {@link Numbering}.
 */
public final class Axes {
    private final List<NamedAxis> named;
    private Shape shape;

    /** The shape that the slabs declare, if the axes are held by {@link Numbering}. */
    private final Optional<Shape> declared;

    /** The slots of the first slab's names. A later slab without names is taken to be in that order. */
    private int[][] firstOrder = new int[0][];

    /** What is saved of the axes. If the stream has no names, there are no named axes and no first order. */
    public record State(
            Shape shape, List<NamedAxis.State> named, SavedArray<int[][]> firstOrder, Optional<Shape> declared) {}

    /**
     * Where a new slab's names are to go.
     *
     * @param slots the slab's {@link KeptSlab#slots}
     * @param shape the stream's shape once they are there
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Placement(int[][] slots, Shape shape) {}

    private Axes(Shape shape, List<NamedAxis> named, Optional<Shape> declared) {
        this.shape = shape;
        this.named = named;
        this.declared = declared;
    }

    /** Returns the axes of a stream that starts with this slab, and may have this many names on an axis. */
    public static Axes of(Slab first, int maxNames) {
        boolean numbered = Numbering.suits(first, maxNames);
        if (first.names().isEmpty() && !numbered) {
            return new Axes(first.shape(), List.of(), Optional.empty());
        }
        int axes = first.shape().axes();
        return new Axes(
                Shape.of(new int[axes]),
                Stream.generate(NamedAxis::new).limit(axes).toList(),
                Optional.of(first.shape()).filter(own -> numbered));
    }

    /** Describes a slab's layout. Slabs with equal descriptions can share a stream. */
    public static String layout(Slab slab) {
        return layout(slab.shape(), !slab.names().isEmpty());
    }

    public String layout() {
        return layout(outerShape(), hasOwnNames());
    }

    public Shape shape() {
        return shape;
    }

    /** Returns the shape that users know. It differs from {@link #shape} only under {@link Numbering}. */
    public Shape outerShape() {
        return declared.orElse(shape);
    }

    /** Says whether positions are held by name. */
    public boolean isNamed() {
        return !named.isEmpty();
    }

    /** Says whether the names are the user's, and not those of {@link Numbering}. */
    public boolean hasOwnNames() {
        return isNamed() && !isNumbered();
    }

    public boolean isNumbered() {
        return declared.isPresent();
    }

    /** Returns a slab that the axes accept in the form in which they hold it. */
    public Slab held(Slab slab) {
        return isNumbered() && slab.shape().cells() > 0 ? Numbering.byName(slab) : slab;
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
    public boolean hasNamesAfter(long seq) {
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
        if (slab.shape().cells() == 0 || (hasOwnNames() && isAlignedByName(slab))) {
            return true;
        }
        boolean addressedByName = !slab.names().isEmpty() && slab.cells() instanceof Cells.Sparse;
        if (!hasOwnNames()) {
            return slab.shape().equals(outerShape()) && !addressedByName;
        }
        return slab.names().isEmpty()
                && Arrays.equals(
                        slab.shape().lengths(),
                        Arrays.stream(firstOrder).mapToInt(axis -> axis.length).toArray());
    }

    /**
     * Works out where a new slab's names are to go, and changes nothing.
     *
     * @param cap the longest that an axis may grow, unless this slab alone has more names
     * @param patience the fewest slabs for which a name must be absent to count as long absent
     */
    public Placement place(Slab slab, long seq, int cap, int patience) {
        if (!isAlignedByName(slab)) {
            return new Placement(firstOrder, shape);
        }
        int[][] slots = new int[named.size()][];
        int[] lengths = new int[slots.length];
        for (int axis = 0; axis < slots.length; axis++) {
            slots[axis] = named.get(axis).place(slab.names().get(axis), seq, cap, patience);
            lengths[axis] = named.get(axis).lengthWith(slots[axis]);
        }
        return new Placement(slots, Shape.of(lengths));
    }

    /** Takes in a new slab's names. */
    public void admit(Slab slab, Placement placement, long seq, double missing) {
        if (!isAlignedByName(slab)) {
            return;
        }
        int[][] slots = placement.slots();
        shape = placement.shape();
        firstOrder = firstOrder.length == 0 ? slots : firstOrder;
        for (int axis = 0; axis < slots.length; axis++) {
            named.get(axis).admit(slab.names().get(axis), slots[axis], seq);
        }
        // A number is a fixed place, so a new one never stands in for one that has stopped.
        double[][] volumes = isNumbered() ? new double[0][] : Turnover.volumes(slab, missing);
        for (int axis = 0; axis < volumes.length; axis++) {
            named.get(axis).turnover().observe(seq, slots[axis], volumes[axis]);
        }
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
        return new State(shape, named.stream().map(NamedAxis::state).toList(), new SavedArray<>(firstOrder), declared);
    }

    public static Axes restore(State state) {
        Axes axes = new Axes(
                state.shape(), state.named().stream().map(NamedAxis::restore).toList(), state.declared());
        axes.firstOrder = state.firstOrder().array();
        return axes;
    }

    private boolean isAlignedByName(Slab slab) {
        return isNamed() && slab.names().size() == named.size();
    }

    private static String layout(Shape shape, boolean named) {
        return named ? "named on " + shape.axes() + (shape.axes() == 1 ? " axis" : " axes") : shape.toString();
    }

    /** Says whether any of these patterns matches the cell at these positions. */
    public boolean matches(List<CellPattern> patterns, int[] index) {
        for (CellPattern pattern : patterns) {
            if (pattern.matches(index.length, axis -> nameOrPosition(axis, index[axis]))) {
                return true;
            }
        }
        return false;
    }

    /** Returns a text that tells the cell at these positions from every other, wherever its names come to lie. */
    public String identity(int[] index) {
        return IntStream.range(0, index.length)
                .mapToObj(axis -> nameOrPosition(axis, index[axis]))
                .collect(Collectors.joining("\0"));
    }

    private String nameOrPosition(int axis, int slot) {
        String name = name(axis, slot);
        return name.isEmpty() ? Integer.toString(slot) : name;
    }
}
