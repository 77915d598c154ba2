package dev.slabwatch.app.internal.orders;

import dev.slabwatch.app.internal.config.Rules;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The latest commands that have come through one partition, and the rules that hold there. Each stream takes from it what
 * is its own when its next slab comes, so a command costs nothing for streams that are not on the heap. Not thread-safe.
 */
public final class OrderLog {
    /** The most commands that are kept. One that a stream has not taken by the time that it falls out is lost to that stream. */
    public static final int MOST_ORDERS = 1000;

    private record Entry(Order order, Predicate<String> streams) {}

    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private Rules rules;
    private long changes;

    public OrderLog(Rules rules) {
        this.rules = rules;
    }

    /** Adds a command, and returns false if it was there already. */
    public boolean add(Order order) {
        changes++;
        return entries.putIfAbsent(order.id(), new Entry(order, order.streams())) == null;
    }

    /** Removes the oldest command if more than this many are kept, and says whether it did. */
    public boolean trim(int most) {
        return entries.size() > most
                && entries.remove(entries.keySet().iterator().next()) != null;
    }

    public void use(Rules other) {
        changes++;
        rules = other;
    }

    Rules rules() {
        return rules;
    }

    /** Returns a number that differs after every change. */
    long changes() {
        return changes;
    }

    /** Returns a stream's commands in the order in which they came. */
    List<Order> of(String stream) {
        return entries.values().stream()
                .filter(entry -> entry.streams().test(stream))
                .map(Entry::order)
                .toList();
    }
}
