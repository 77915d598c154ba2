package dev.slabwatch.app.internal.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.text.CellNames;
import dev.slabwatch.model.data.Cells;
import dev.slabwatch.model.data.Comparison;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Cuts a comparison down to the positions that fit the model worst, few enough to draw with their names. */
final class HeatMaps {
    private static final int MOST_CELLS = 2400;
    private static final int LONGEST_AXIS = 160;
    private static final int MOST_GRAPH_CELLS = 1000;
    private static final int LONGEST_GRAPH_AXIS = 24;
    private static final int MOST_LAYERS = 4;

    private record Position(int index, double misfit) {}

    private HeatMaps() {}

    static ObjectNode of(Comparison comparison) {
        Shape shape = comparison.observed().shape();
        List<List<String>> names = comparison.observed().names();
        boolean graph = shape.axes() > 1
                && shape.cells() > MOST_GRAPH_CELLS
                && (!names.isEmpty() || comparison.z().cells() instanceof Cells.Sparse);
        int[] limits = limits(shape, graph);
        int[][] kept = new int[shape.axes()][];
        ObjectNode picture = Json.object().put("kind", "cells");
        ArrayNode axes = picture.putArray("axes");
        for (int axis = 0; axis < kept.length; axis++) {
            kept[axis] = worstPositions(comparison.z(), axis, limits[axis]);
            ArrayNode labels = axes.addObject()
                    .put("length", shape.length(axis))
                    .put(
                            "title",
                            Json.clip(CellNames.axes(comparison.observed()).get(axis)))
                    .putArray("names");
            for (int index : kept[axis]) {
                labels.add(
                        names.isEmpty()
                                ? Integer.toString(index)
                                : Json.clip(names.get(axis).get(index)));
            }
        }
        List<String> units = comparison.observed().legend().units();
        ArrayNode keptUnits = picture.putArray("units");
        IntStream.of(kept[kept.length - 1])
                .filter(index -> index < units.size())
                .forEach(index -> keptUnits.add(Json.clip(units.get(index))));
        ArrayNode observed = picture.putArray("observed");
        ArrayNode expected = picture.putArray("expected");
        ArrayNode z = picture.putArray("z");
        Shape cut = Shape.of(Arrays.stream(kept).mapToInt(axis -> axis.length).toArray());
        for (int n = 0; n < cut.cells(); n++) {
            int[] at = cut.index(n);
            Arrays.setAll(at, axis -> kept[axis][at[axis]]);
            long cell = shape.cell(at);
            double value = comparison.observed().cells().get(cell);
            double model = comparison.expected().cells().get(cell);
            observed.add(Json.beside(value, model));
            expected.add(Json.beside(model, value));
            z.add(Json.number(Math.rint(10 * comparison.z().cells().get(cell)) / 10, 3));
        }
        return picture;
    }

    /**
     * Shortens the longest axis until the cells are few enough. A large graph is cut further, so that every name shows.
     */
    private static int[] limits(Shape shape, boolean graph) {
        int[] limits = shape.lengths();
        int longest = graph ? LONGEST_GRAPH_AXIS : LONGEST_AXIS;
        Arrays.setAll(limits, axis -> Math.min(limits[axis], axis == 2 ? MOST_LAYERS : longest));
        while (Shape.of(limits).cells() > MOST_CELLS) {
            limits[limits[0] > limits[1] ? 0 : 1]--;
        }
        return limits;
    }

    /** Ranks positions by the sum of z⁴, so that one wild cell counts for more than a long row of noise. */
    private static int[] worstPositions(Slab z, int axis, int limit) {
        int length = z.shape().length(axis);
        if (length <= limit) {
            return IntStream.range(0, length).toArray();
        }
        long stride = z.shape().stride(axis);
        PriorityQueue<Position> worst = new PriorityQueue<>(Comparator.comparingDouble(Position::misfit));
        BiConsumer<Integer, Double> offer = (index, misfit) -> {
            worst.add(new Position(index, misfit));
            if (worst.size() > limit) {
                worst.remove();
            }
        };
        if (z.cells() instanceof Cells.Sparse sparse) {
            Map<Integer, Double> sums = new HashMap<>();
            for (int n = 0; n < sparse.cells().length; n++) {
                sums.merge((int) (sparse.cells()[n] / stride % length), misfit(sparse.values()[n]), Double::sum);
            }
            sums.forEach(offer);
        } else {
            double[] sums = new double[length];
            for (long cell = 0; cell < z.shape().cells(); cell++) {
                sums[(int) (cell / stride % length)] += misfit(z.cells().get(cell));
            }
            IntStream.range(0, length).forEach(index -> offer.accept(index, sums[index]));
        }
        return worst.isEmpty()
                ? new int[] {0}
                : worst.stream().mapToInt(Position::index).sorted().toArray();
    }

    private static double misfit(double z) {
        return Double.isNaN(z) ? 0 : z * z * z * z;
    }
}
