package dev.slabwatch.app.internal.decompose.stack;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The axes that all of a file's slabs share, and the place of each slab's cells on them. */
final class Alignment {
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");

    private final List<List<String>> names;
    private final List<Map<String, Integer>> positions = new ArrayList<>();
    private final Shape shape;

    /** Takes pieces that all have names and as many axes, or all have none and one shape. */
    Alignment(List<Piece> pieces) {
        Piece first = pieces.get(0);
        names = IntStream.range(0, first.names().size())
                .mapToObj(axis -> union(pieces, axis))
                .toList();
        for (List<String> axis : names) {
            Map<String, Integer> places = new HashMap<>();
            axis.forEach(name -> places.put(name, places.size()));
            positions.add(places);
        }
        shape = names.isEmpty()
                ? first.shape()
                : Shape.of(names.stream().mapToInt(List::size).toArray());
    }

    List<List<String>> names() {
        return names;
    }

    Shape shape() {
        return shape;
    }

    /** Returns the grid of the cells that any piece lists. */
    Grid occurring(List<Piece> pieces) {
        long[] all = pieces.stream()
                .flatMapToLong(piece -> Arrays.stream(cells(piece)))
                .sorted()
                .toArray();
        return Grid.listed(
                shape,
                IntStream.range(0, all.length)
                        .filter(n -> n == 0 || all[n] != all[n - 1])
                        .mapToLong(n -> all[n])
                        .toArray());
    }

    /** Returns the piece over the grid's cells. It shares the piece's array if that is in order already. */
    float[] place(Piece piece, Grid grid, float absent) {
        if (!piece.isSparse() && piece.names().equals(names)) {
            return piece.values();
        }
        float[] slab = new float[grid.size()];
        Arrays.fill(slab, absent);
        long[] cells = cells(piece);
        for (int n = 0; n < cells.length; n++) {
            slab[grid.find(cells[n])] = piece.values()[n];
        }
        return slab;
    }

    private long[] cells(Piece piece) {
        int[][] moved = new int[names.size()][];
        Arrays.setAll(
                moved,
                axis -> piece.names().get(axis).stream()
                        .mapToInt(name ->
                                Objects.requireNonNull(positions.get(axis).get(name)))
                        .toArray());
        long[] cells = new long[piece.values().length];
        for (int n = 0; n < cells.length; n++) {
            int[] index = piece.shape().index(piece.cell(n));
            for (int axis = 0; axis < moved.length; axis++) {
                index[axis] = moved[axis][index[axis]];
            }
            cells[n] = shape.cell(index);
        }
        return cells;
    }

    /** Keeps the order of dense slabs that agree on it. Otherwise sorts, by value if the names are numbers. */
    private static List<String> union(List<Piece> pieces, int axis) {
        List<String> first = pieces.get(0).names().get(axis);
        if (pieces.stream()
                .allMatch(piece -> !piece.isSparse() && piece.names().get(axis).equals(first))) {
            return first;
        }
        List<String> all = pieces.stream()
                .flatMap(piece -> piece.names().get(axis).stream())
                .distinct()
                .sorted()
                .toList();
        return all.stream().allMatch(NUMBER.asMatchPredicate())
                ? all.stream()
                        .sorted(Comparator.comparingDouble(Double::parseDouble))
                        .toList()
                : all;
    }
}
