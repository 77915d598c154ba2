package dev.slabwatch.model.internal.stream;

import dev.slabwatch.model.internal.algebra.SavedArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The names on one axis. Each name keeps one position, its slot, for as long as it stays. A name leaves when a new one
 * takes its slot, and {@link #freeSlots} says which name that is. So the axis stays about as long as the list of names
 * that are in use, however many have come and gone.
 */
public final class NamedAxis {

    /**
     * An axis may be this much longer than twice a slab's names before any name leaves for being absent. So a few jobs
     * that run in turn, each once a night, all keep their history.
     */
    private static final int SPARE_SLOTS = 32;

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
    public record State(
            List<String> names, SavedArray<long[]> joined, SavedArray<long[]> seen, Turnover.State turnover) {}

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

    /**
     * Works out the slots of a new slab's names, and changes nothing.
     *
     * @param cap the longest that the axis may grow, unless this slab alone has more names
     * @param patience the fewest slabs for which a name must be absent to count as long absent
     */
    int[] place(List<String> arrivals, long seq, int cap, int patience) {
        int[] found = find(arrivals, seq);
        // New names take their slots in sorted order, so the order they came in leaves no trace in the model.
        List<Integer> newNames = IntStream.of(Sampling.where(found.length, n -> found[n] < 0))
                .boxed()
                .sorted(Comparator.comparing(arrivals::get))
                .toList();
        if (!newNames.isEmpty()) {
            int[] free = freeSlots(found, newNames.size(), seq, Math.max(cap, found.length), patience);
            for (int n = 0; n < free.length; n++) {
                found[newNames.get(n)] = free[n];
            }
        }
        return found;
    }

    /** Returns the axis's length once names have taken these slots. */
    int lengthWith(int[] placed) {
        int length = length();
        for (int slot : placed) {
            length = Math.max(length, slot + 1);
        }
        return length;
    }

    /** Gives a new slab's names the slots that {@link #place} found for them. */
    void admit(List<String> arrivals, int[] placed, long seq) {
        int length = lengthWith(placed);
        if (length > length()) {
            names.addAll(Collections.nCopies(length - length(), ""));
            joined = Arrays.copyOf(joined, length);
            seen = Arrays.copyOf(seen, length);
            turnover.growTo(length);
        }
        for (int n = 0; n < placed.length; n++) {
            int slot = placed[n];
            String name = arrivals.get(n);
            if (!slots.containsKey(name)) {
                slots.remove(names.set(slot, name), slot);
                slots.put(name, slot);
                joined[slot] = seq;
                turnover.vacate(slot);
            }
            seen[slot] = seq;
        }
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
        return new State(names, new SavedArray<>(joined), new SavedArray<>(seen), turnover.state());
    }

    static NamedAxis restore(State state) {
        NamedAxis axis = new NamedAxis();
        axis.names.addAll(state.names());
        for (int slot = 0; slot < axis.length(); slot++) {
            axis.slots.put(axis.name(slot), slot);
        }
        axis.joined = state.joined().array();
        axis.seen = state.seen().array();
        axis.turnover = Turnover.restore(state.turnover());
        return axis;
    }

    /**
     * Returns slots for this many new names, in this order of preference.
     *
     * <ol>
     *   <li>Those of names that have been replaced.
     *   <li>New ones, while the axis is short.
     *   <li>Those of names that are long absent: for longer than they had been known, and than {@code patience}.
     *   <li>New ones, up to the cap.
     *   <li>Those of the other absent names.
     * </ol>
     *
     * Among absent names, the one that has been unseen for longest goes first.
     */
    private int[] freeSlots(int[] found, int count, long seq, int cap, int patience) {
        BitSet taken = new BitSet();
        IntStream.of(found).filter(slot -> slot >= 0).forEach(taken::set);
        int roomy = Math.min(cap, 2 * found.length + SPARE_SLOTS);
        List<Supplier<IntStream>> choices = List.of(
                () -> IntStream.range(0, length()).filter(slot -> turnover.wasReplaced(slot, seq)),
                () -> IntStream.range(length(), roomy),
                () -> stalestFirst(seq, slot -> seq - seen[slot] > Math.max(patience, seen[slot] - joined[slot])),
                () -> IntStream.range(length(), cap),
                () -> stalestFirst(seq, slot -> true));
        int[] free = new int[count];
        int filled = 0;
        for (int choice = 0; filled < count; choice++) {
            int[] more = choices.get(choice)
                    .get()
                    .filter(slot -> !taken.get(slot))
                    .limit(count - filled)
                    .toArray();
            for (int slot : more) {
                taken.set(slot);
                free[filled++] = slot;
            }
        }
        return free;
    }

    /** Each slot is sorted as one number, whose upper half falls with the length of its name's absence. */
    private IntStream stalestFirst(long seq, IntPredicate wanted) {
        return IntStream.range(0, length())
                .filter(wanted)
                .mapToLong(slot -> -Math.min(seq - seen[slot], Integer.MAX_VALUE) << Integer.SIZE | slot)
                .sorted()
                .mapToInt(key -> (int) key);
    }
}
