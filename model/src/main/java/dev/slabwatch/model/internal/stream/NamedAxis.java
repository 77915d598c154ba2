package dev.slabwatch.model.internal.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The names on one axis. Each name keeps one position, its slot, for as long as it stays. A new name takes the slot of
 * one that has been replaced or, when the axis is full, of the one that has been unseen for longest.
 */
public final class NamedAxis {
    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> slots = new HashMap<>();
    private long[] joined = new long[0];
    private long[] seen = new long[0];
    private Turnover turnover = new Turnover();

    /**
     * What is saved of an axis. All is indexed by slot.
     *
     * @param joined the seq of the slab that brought each name
     * @param seen the seq of the last slab that had each name
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record State(List<String> names, long[] joined, long[] seen, Turnover.State turnover) {}

    int length() {
        return names.size();
    }

    String name(int slot) {
        return names.get(slot);
    }

    /** Returns the seq of the slab that brought the slot's name. */
    long joined(int slot) {
        return joined[slot];
    }

    /** Returns the slots of a new slab's names, of which there are at most {@code cap}, adding the unknown ones. */
    int[] admit(List<String> arrivals, long seq, int cap) {
        int[] found = find(arrivals, seq);
        int unknown = 0;
        for (int slot : found) {
            if (slot < 0) {
                unknown++;
            } else {
                seen[slot] = seq;
            }
        }
        if (unknown == 0) {
            return found;
        }
        int[] free = freeSlots(unknown, cap, seq);
        // New names take their slots in sorted order, so the order they came in leaves no trace in the model.
        List<Integer> newNames = IntStream.range(0, found.length)
                .boxed()
                .filter(n -> found[n] < 0)
                .sorted(Comparator.comparing(arrivals::get))
                .toList();
        for (int n = 0; n < unknown; n++) {
            found[newNames.get(n)] = free[n];
            occupy(free[n], arrivals.get(newNames.get(n)), seq);
        }
        return found;
    }

    Turnover turnover() {
        return turnover;
    }

    /** Returns the slots of an earlier slab's names, with −1 for a name that has left since. */
    int[] find(List<String> arrivals, long seq) {
        int[] found = new int[arrivals.size()];
        for (int n = 0; n < found.length; n++) {
            int slot = slots.getOrDefault(arrivals.get(n), -1);
            found[n] = slot >= 0 && joined[slot] <= seq ? slot : -1;
        }
        return found;
    }

    State state() {
        return new State(names, joined, seen, turnover.state());
    }

    static NamedAxis restore(State state) {
        NamedAxis axis = new NamedAxis();
        axis.names.addAll(state.names());
        for (int slot = 0; slot < axis.length(); slot++) {
            axis.slots.put(axis.name(slot), slot);
        }
        axis.joined = state.joined();
        axis.seen = state.seen();
        axis.turnover = Turnover.restore(state.turnover());
        return axis;
    }

    /** Returns the slots of replaced names first, then new slots up to the cap, and then those of the stalest names. */
    private int[] freeSlots(int count, int cap, long seq) {
        int length = length();
        IntPredicate vacant = slot -> seen[slot] < seq && turnover.wasReplaced(slot, seq);
        int[] reused = IntStream.range(0, length).filter(vacant).limit(count).toArray();
        int added = Math.min(count - reused.length, cap - length);
        int evicted = count - reused.length - added;
        IntStream stalest = evicted == 0
                ? IntStream.empty()
                : IntStream.range(0, length)
                        .filter(vacant.negate())
                        .boxed()
                        .sorted(Comparator.comparingLong(slot -> seen[slot]))
                        .limit(evicted)
                        .mapToInt(slot -> slot);
        int[] free = IntStream.concat(
                        IntStream.concat(IntStream.of(reused), IntStream.range(length, length + added)), stalest)
                .toArray();
        turnover.vacate(free, length + added);
        joined = Arrays.copyOf(joined, length + added);
        seen = Arrays.copyOf(seen, length + added);
        return free;
    }

    private void occupy(int slot, String name, long seq) {
        if (slot == names.size()) {
            names.add(name);
        } else {
            slots.remove(names.set(slot, name));
        }
        slots.put(name, slot);
        joined[slot] = seq;
        seen[slot] = seq;
    }
}
