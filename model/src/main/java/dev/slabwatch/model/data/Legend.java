package dev.slabwatch.model.data;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a slab's sender says that its numbers are. It plays no part in the verdict. Each list is empty if nothing is said.
 *
 * @param axisNames what each axis is, such as {@code service}
 * @param labels facts about the whole stream, such as its team
 * @param units one for each position of the last axis, which may be an empty text
 */
public record Legend(List<String> axisNames, Map<String, String> labels, List<String> units) {

    public static final Legend NONE = new Legend(List.of(), Map.of(), List.of());

    public Legend {
        axisNames = List.copyOf(axisNames);
        labels = Collections.unmodifiableSortedMap(new TreeMap<>(labels));
        units = List.copyOf(units);
    }

    /** Returns the legend that only names the axes. */
    public static Legend ofAxes(List<String> axisNames) {
        return new Legend(axisNames, Map.of(), List.of());
    }

    /** Returns this legend with further labels, which win over its own. */
    public Legend withLabels(Map<String, String> further) {
        if (further.isEmpty()) {
            return this;
        }
        Map<String, String> all = new TreeMap<>(labels);
        all.putAll(further);
        return new Legend(axisNames, all, units);
    }

    /** Returns this legend without any list that has the wrong length for a slab of this shape. */
    public Legend fitting(Shape shape) {
        boolean axesFit = axisNames.isEmpty() || axisNames.size() == shape.axes();
        boolean unitsFit = units.isEmpty() || units.size() == shape.length(shape.axes() - 1);
        return axesFit && unitsFit
                ? this
                : new Legend(axesFit ? axisNames : List.of(), labels, unitsFit ? units : List.of());
    }
}
