package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.data.Finding.Direction;
import dev.slabwatch.model.data.Finding.Kind;
import dev.slabwatch.model.data.Finding.Reason;
import dev.slabwatch.model.data.Legend;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Symptom;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.Numbering;
import dev.slabwatch.model.internal.stream.Observation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Translates positions on the stream's axes into the indices and names that a verdict reports. A dense slab is reported
 * in its own order, whatever order its names came in. Listed cells have no order, so they are reported in the stream's.
 */
final class VerdictIndex {
    private final Axes axes;
    private final Observation observation;
    private final int[][] ownPositions;

    VerdictIndex(Axes axes, Observation observation) {
        this.axes = axes;
        this.observation = observation;
        this.ownPositions = new int[observation.hasOwnOrder() ? observation.slots().length : 0][];
        for (int axis = 0; axis < ownPositions.length; axis++) {
            // A name that the slab leaves out has no position in it, so it keeps its position in the stream.
            ownPositions[axis] = IntStream.range(0, axes.shape().length(axis)).toArray();
            for (int position = 0; position < observation.slots()[axis].length; position++) {
                ownPositions[axis][observation.slots()[axis][position]] = position;
            }
        }
    }

    static Shape shape(Axes axes, Observation observation) {
        return observation.hasOwnOrder() ? observation.slab().shape() : axes.outerShape();
    }

    int position(int axis, int slot) {
        if (axes.isNumbered()) {
            return Numbering.position(axes.name(axis, slot));
        }
        return ownPositions.length == 0 ? slot : ownPositions[axis][slot];
    }

    List<Integer> index(int[] slots) {
        Integer[] index = new Integer[slots.length];
        Arrays.setAll(index, axis -> position(axis, slots[axis]));
        return List.of(index);
    }

    long cell(int[] slots) {
        int[] index = new int[slots.length];
        Arrays.setAll(index, axis -> position(axis, slots[axis]));
        return shape(axes, observation).cell(index);
    }

    /** Says whether a cell's row-major number on the grid is also its number in the verdict. */
    boolean isPlain() {
        return !axes.isNamed();
    }

    boolean hasNames() {
        return axes.hasOwnNames() || (!observation.slab().names().isEmpty() && observation.hasOwnOrder());
    }

    String name(int axis, int slot) {
        return axes.isNamed()
                ? axes.name(axis, slot)
                : observation.slab().names().get(axis).get(slot);
    }

    List<String> names(int[] slots) {
        String[] names = new String[hasNames() ? slots.length : 0];
        Arrays.setAll(names, axis -> name(axis, slots[axis]));
        return List.of(names);
    }

    Reason cellReason(Kind kind, int[] slots, double value, double expected, double score) {
        Optional<String> name = hasNames() ? Optional.of(String.join(", ", names(slots))) : Optional.empty();
        return new Reason(
                kind, OptionalInt.empty(), index(slots), name, direction(value, expected), value, expected, score);
    }

    Reason sliceReason(Kind kind, int axis, int slot, double value, double expected, double score) {
        Optional<String> name = hasNames() ? Optional.of(name(axis, slot)) : Optional.empty();
        return new Reason(
                kind,
                OptionalInt.of(position(axis, slot)),
                List.of(),
                name,
                direction(value, expected),
                value,
                expected,
                score);
    }

    static Reason wholeReason(Kind kind, double value, double expected, double score) {
        return new Reason(
                kind,
                OptionalInt.empty(),
                List.of(),
                Optional.empty(),
                direction(value, expected),
                value,
                expected,
                score);
    }

    private static Direction direction(double value, double expected) {
        return value > expected ? Direction.UP : Direction.DOWN;
    }

    /** Says whether a cell, given by its slot on each axis, is the one that a reason names, or lies in its row, column or layer. */
    boolean isWithin(Reason reason, IntUnaryOperator slots) {
        if (reason.index().isPresent()) {
            int axis = reason.kind() == Kind.ROW ? 0 : reason.kind() == Kind.COLUMN ? 1 : 2;
            return position(axis, slots.applyAsInt(axis)) == reason.index().getAsInt();
        }
        for (int axis = 0; axis < reason.cell().size(); axis++) {
            if (position(axis, slots.applyAsInt(axis)) != reason.cell().get(axis)) {
                return false;
            }
        }
        return true;
    }

    /** Returns a cell's name, as {@link Symptom#cell} gives it. */
    String cellName(int[] slots) {
        return Symptom.cellName(names(slots), index(slots));
    }

    /** Returns the unit of a position on the last axis, or an empty text. Units come in the slab's own order. */
    String unit(Legend legend, int slot) {
        int[][] slots = observation.slots();
        int own = slots.length == 0 ? slot : 0;
        while (slots.length > 0 && own < slots[slots.length - 1].length && slots[slots.length - 1][own] != slot) {
            own++;
        }
        return own < legend.units().size() && !axes.isNumbered()
                ? legend.units().get(own)
                : "";
    }
}
