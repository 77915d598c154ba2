package dev.slabwatch.model.data;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One time step's array, with one to three axes. NaN is a missing cell.
 *
 * <p>A slab keeps the arrays it is given, so the caller must not change them afterwards. Every factory throws {@link
 * RefusedSlabException} if its arguments do not make a slab.
 */
public final class Slab {
    public static final int MAX_AXES = 3;

    /** Equal shapes are shared, since a window of small slabs would otherwise spend a tenth of its heap on them. */
    private static volatile Shape lastShape = Shape.of(1);

    private final Shape shape;
    private final Cells cells;
    private final List<List<String>> names;
    private final OptionalLong time;
    private final @Nullable String id;
    private final boolean partial;
    private final Legend legend;

    private Slab(
            Shape shape,
            Cells cells,
            List<List<String>> names,
            OptionalLong time,
            @Nullable String id,
            boolean partial,
            Legend legend) {
        if (shape.axes() < 1 || shape.axes() > MAX_AXES) {
            throw malformed("a slab has one to three axes, but this one has " + shape.axes());
        }
        this.shape = shared(shape);
        this.cells = cells;
        this.names = names;
        this.time = time;
        this.id = id;
        this.partial = partial;
        this.legend = legend;
    }

    /** Returns a slab of {@code values} in row-major order. */
    public static Slab dense(Shape shape, double[] values) {
        requireFull(shape, values.length);
        for (int cell = 0; cell < values.length; cell++) {
            if (Double.isInfinite(values[cell])) {
                throw infinite(Arrays.toString(shape.index(cell)));
            }
        }
        return plain(shape, new Cells.Dense(values));
    }

    /** Returns a slab of unsigned bytes in row-major order, such as an image's height × width × channel. */
    public static Slab bytes(Shape shape, byte[] values) {
        requireFull(shape, values.length);
        return plain(shape, new Cells.Bytes(values));
    }

    /** Returns a slab that is zero but for the cells with these row-major numbers, in any order. Repeats add up. */
    public static Slab sparse(Shape shape, long[] cells, double[] values) {
        requireCells(shape);
        return listed(shape, cells, values, List.of());
    }

    /**
     * Returns a slab whose cells are addressed by name: value {@code n} lies at {@code names.get(axis).get(n)} on each
     * axis. Repeats add up, and every other cell of the stream is zero. The slab's own axes are its names, sorted.
     */
    public static Slab named(List<List<String>> names, double[] values) {
        List<List<String>> axes = new ArrayList<>();
        long[] cells = new long[values.length];
        for (List<String> listed : names) {
            if (listed.size() != values.length) {
                throw malformed("there are " + values.length + " values but " + listed.size() + " names on an axis");
            }
            List<String> axis = listed.stream().distinct().sorted().toList();
            Map<String, Integer> positions = new HashMap<>(2 * axis.size());
            axis.forEach(name -> positions.put(name, positions.size()));
            for (int n = 0; n < cells.length; n++) {
                cells[n] = cells[n] * axis.size() + positions.getOrDefault(listed.get(n), 0);
            }
            axes.add(axis);
        }
        return listed(Shape.of(axes.stream().mapToInt(List::size).toArray()), cells, values, List.copyOf(axes));
    }

    /** Returns this slab with a name for each position on each axis. */
    public Slab withNames(List<List<String>> names) {
        if (names.size() != shape.axes()) {
            throw malformed("names has " + names.size() + " lists but the slab has " + shape.axes() + " axes");
        }
        for (int axis = 0; axis < shape.axes(); axis++) {
            if (names.get(axis).size() != shape.length(axis)) {
                throw malformed("axis " + axis + " has " + shape.length(axis) + " positions but "
                        + names.get(axis).size() + " names");
            }
            Set<String> seen = new HashSet<>();
            for (String name : names.get(axis)) {
                if (!seen.add(name)) {
                    throw malformed("axis " + axis + " has the name \"" + name + "\" twice");
                }
            }
        }
        return new Slab(shape, cells, names.stream().map(List::copyOf).toList(), time, id, partial, legend);
    }

    /** Returns this slab with these names if it has none and they fit its shape, and otherwise as it is. */
    public Slab withNamesIfLacking(List<List<String>> implied) {
        boolean fit = Arrays.equals(
                shape.lengths(), implied.stream().mapToInt(List::size).toArray());
        return names.isEmpty() && fit ? withNames(implied) : this;
    }

    /** Returns this slab with a time of its own, in milliseconds since 1970 UTC. */
    public Slab withTime(long millis) {
        return new Slab(shape, cells, names, OptionalLong.of(millis), id, partial, legend);
    }

    /** Returns this slab with the sender's own identifier, which its verdict repeats. */
    public Slab withId(String id) {
        return new Slab(shape, cells, names, time, id, partial, legend);
    }

    /**
     * Returns this slab marked as covering only part of its interval. It may alert for a rise but not for a drop, and
     * is not learned.
     */
    public Slab asPartial() {
        return new Slab(shape, cells, names, time, id, true, legend);
    }

    /**
     * Returns this slab with the cells that it does not list missing, where they would be zero. A slab that gives every
     * cell is returned as it is.
     */
    public Slab withUnlistedMissing() {
        return cells instanceof Cells.Sparse sparse
                ? new Slab(
                        shape,
                        new Cells.Sparse(sparse.cells(), sparse.values(), Double.NaN),
                        names,
                        time,
                        id,
                        partial,
                        legend)
                : this;
    }

    /** Says whether this is a list of cells in which every other cell is zero. */
    public boolean impliesZeros() {
        return cells instanceof Cells.Sparse sparse && sparse.unlisted() == 0;
    }

    /** Returns this slab with a legend, less any list of it that has the wrong length. */
    public Slab withLegend(Legend other) {
        return new Slab(shape, cells, names, time, id, partial, other.fitting(shape));
    }

    public Legend legend() {
        return legend;
    }

    public boolean isPartial() {
        return partial;
    }

    public Shape shape() {
        return shape;
    }

    public Cells cells() {
        return cells;
    }

    /** Returns the names of each axis's positions, or no lists if the slab has no names. */
    public List<List<String>> names() {
        return names;
    }

    public OptionalLong time() {
        return time;
    }

    public Optional<String> id() {
        return Optional.ofNullable(id);
    }

    /** Returns a new array of every cell in row-major order. */
    public double[] toArray() {
        if (cells instanceof Cells.Dense dense) {
            return dense.values().clone();
        }
        double[] values = new double[Math.toIntExact(shape.cells())];
        if (cells instanceof Cells.Sparse sparse) {
            Arrays.fill(values, sparse.unlisted());
            for (int n = 0; n < sparse.cells().length; n++) {
                values[(int) sparse.cells()[n]] = sparse.values()[n];
            }
        } else {
            Arrays.setAll(values, cells::get);
        }
        return values;
    }

    private static Shape shared(Shape shape) {
        Shape last = lastShape;
        if (shape.equals(last)) {
            return last;
        }
        lastShape = shape;
        return shape;
    }

    private static Slab plain(Shape shape, Cells cells) {
        return new Slab(shape, cells, List.of(), OptionalLong.empty(), null, false, Legend.NONE);
    }

    private static Slab listed(Shape shape, long[] cells, double[] values, List<List<String>> names) {
        if (cells.length != values.length) {
            throw malformed("there are " + cells.length + " cells but " + values.length + " values");
        }
        for (long cell : cells) {
            if (cell < 0 || cell >= shape.cells()) {
                throw malformed("cell number " + cell + " is outside the shape " + shape);
            }
        }
        Cells.Sparse merged = Cells.Sparse.merge(cells, values);
        for (int n = 0; n < values.length; n++) {
            if (Double.isInfinite(values[n])) {
                throw infinite(describe(shape.index(cells[n]), names));
            }
            if (n < merged.values().length && Double.isInfinite(merged.values()[n])) {
                throw infinite(describe(shape.index(merged.cells()[n]), names));
            }
        }
        return new Slab(shape, merged, names, OptionalLong.empty(), null, false, Legend.NONE);
    }

    private static String describe(int[] index, List<List<String>> names) {
        String[] parts = new String[index.length];
        Arrays.setAll(
                parts,
                axis -> names.isEmpty()
                        ? Integer.toString(index[axis])
                        : names.get(axis).get(index[axis]));
        return Arrays.toString(parts);
    }

    private static void requireFull(Shape shape, int values) {
        requireCells(shape);
        if (shape.cells() != values) {
            throw malformed("shape " + shape + " needs " + shape.cells() + " values, but there are " + values);
        }
    }

    private static void requireCells(Shape shape) {
        if (shape.cells() == 0) {
            throw malformed("shape " + shape + " has no cells");
        }
    }

    private static RefusedSlabException infinite(String cell) {
        return new RefusedSlabException(
                RefusedSlabException.Kind.INFINITE,
                "cell " + cell + " is infinite; send null or NaN for a missing cell");
    }
}
