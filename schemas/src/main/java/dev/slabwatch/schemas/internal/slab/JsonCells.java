package dev.slabwatch.schemas.internal.slab;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The {@code cells} field. Whether positions are indices or names is known only once the other fields are read. */
final class JsonCells {
    private static final String RULE =
            "each of \"cells\" must be one to three positions and then a value, such as [3, 17, 2.0]";

    private final JsonNumbers numbers;
    private final List<String> texts = new ArrayList<>();
    private final Map<String, Integer> textNumbers = new HashMap<>();

    /** Cell after cell: an index, or the complement of a place in {@link #texts}. */
    private int[] positions = new int[256];

    private int filled;
    private int axes;

    JsonCells(JsonParser json, CellLimit limit) throws IOException {
        numbers = new JsonNumbers(limit);
        if (!json.isExpectedStartArrayToken()) {
            throw malformed(RULE);
        }
        while (json.nextToken() != JsonToken.END_ARRAY) {
            if (!json.isExpectedStartArrayToken()) {
                throw broken(json);
            }
            if (axes == 0) {
                readFirstCell(json);
            } else {
                readCell(json);
            }
        }
    }

    /** Returns the slab in which every position is a name, numbers included. */
    Slab byName(int axesIfEmpty) {
        if (axes == 0) {
            return Slab.named(Collections.nCopies(axesIfEmpty, List.of()), new double[0]);
        }
        List<List<String>> names = IntStream.range(0, axes)
                .mapToObj(axis -> IntStream.range(0, numbers.count())
                        .map(cell -> positions[cell * axes + axis])
                        .mapToObj(position -> position < 0 ? texts.get(~position) : Integer.toString(position))
                        .toList())
                .toList();
        return Slab.named(names, numbers.toArray());
    }

    /** Returns the slab of this shape. A position that is text must be among the axis's names, if there are any. */
    Slab byIndex(Shape shape, List<List<String>> names) {
        if (axes != 0 && axes != shape.axes()) {
            throw malformed("the cells have " + axes + " positions each, but the shape is " + shape);
        }
        List<Map<String, Integer>> places =
                names.stream().map(JsonCells::places).toList();
        long[] cells = new long[numbers.count()];
        int[] index = new int[axes];
        for (int cell = 0; cell < cells.length; cell++) {
            for (int axis = 0; axis < axes; axis++) {
                int position = positions[cell * axes + axis];
                index[axis] = position >= 0 ? position : find(texts.get(~position), axis, places);
            }
            cells[cell] = shape.cell(index);
        }
        Slab slab = Slab.sparse(shape, cells, numbers.toArray());
        return names.isEmpty() ? slab : slab.withNames(names);
    }

    /** The first cell tells the number of axes, so each entry is a value until another follows it. */
    private void readFirstCell(JsonParser json) throws IOException {
        boolean isValue = false;
        boolean isPosition = true;
        double value = 0;
        int position = 0;
        int entries = 0;
        for (; json.nextToken() != JsonToken.END_ARRAY; entries++) {
            if (!isPosition || entries > Slab.MAX_AXES || !json.currentToken().isScalarValue()) {
                throw broken(json);
            }
            if (entries > 0) {
                add(position);
            }
            isPosition = isPosition(json);
            position = isPosition ? position(json) : 0;
            isValue = JsonNumbers.isValue(json);
            value = isValue ? JsonNumbers.value(json) : 0;
        }
        if (entries < 2 || !isValue) {
            throw broken(json);
        }
        axes = entries - 1;
        numbers.add(value);
    }

    private void readCell(JsonParser json) throws IOException {
        for (int axis = 0; axis < axes; axis++) {
            json.nextToken();
            if (!isPosition(json)) {
                throw broken(json);
            }
            add(position(json));
        }
        if (json.nextToken() == JsonToken.END_ARRAY) {
            throw broken(json);
        }
        numbers.add(JsonNumbers.value(json));
        if (json.nextToken() != JsonToken.END_ARRAY) {
            throw broken(json);
        }
    }

    private static boolean isPosition(JsonParser json) throws IOException {
        return json.hasToken(JsonToken.VALUE_STRING)
                || (json.currentToken().isNumeric() && json.getDoubleValue() % 1 == 0);
    }

    private int position(JsonParser json) throws IOException {
        if (json.currentToken().isNumeric()) {
            double index = json.getDoubleValue();
            if (index >= 0 && index <= Integer.MAX_VALUE) {
                return (int) index;
            }
        }
        return ~textNumbers.computeIfAbsent(json.getText(), text -> {
            texts.add(SlabLabels.check(text));
            SlabLabels.checkCount(texts.size());
            return texts.size() - 1;
        });
    }

    private void add(int position) {
        if (filled == positions.length) {
            positions = Arrays.copyOf(positions, 2 * filled);
        }
        positions[filled++] = position;
    }

    private IllegalArgumentException broken(JsonParser json) {
        String rule =
                axes == 0 ? RULE : "each of \"cells\" must be " + axes + " positions and a value, as the first is";
        return malformed(rule + "; see " + JsonNumbers.path(json));
    }

    private static Map<String, Integer> places(List<String> names) {
        Map<String, Integer> places = new HashMap<>();
        for (int place = 0; place < names.size(); place++) {
            places.put(names.get(place), place);
        }
        return places;
    }

    private static int find(String name, int axis, List<Map<String, Integer>> places) {
        if (axis >= places.size()) {
            throw malformed("position " + SlabLabels.quote(name)
                    + " is not an index from 0; to address cells by name, leave out \"shape\"");
        }
        Integer place = places.get(axis).get(name);
        if (place == null) {
            throw malformed("position " + SlabLabels.quote(name) + " is not among the names of axis " + axis);
        }
        return place;
    }
}
