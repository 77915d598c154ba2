package dev.slabwatch.app.internal.page;

import java.util.Comparator;
import java.util.TreeSet;

/** Holds documents within a budget of bytes. The lowest in rank fall off first. */
final class Shelf {
    /** What a document costs beyond its text: its objects on the heap, or its row in the page's tables. */
    private static final int OVERHEAD = 400;

    /** Any leading document outranks all others; then the greater merit wins, then the newer document. */
    record Item(String text, boolean leading, double merit, long order, Runnable onFall) {}

    private final TreeSet<Item> items = new TreeSet<>(
            Comparator.comparing(Item::leading).thenComparingDouble(Item::merit).thenComparingLong(Item::order));
    private final long budget;
    private long bytes;
    private long order;

    Shelf(long budget) {
        this.budget = budget;
    }

    /** Says whether a document of this rank is worth making. */
    boolean hasRoom(boolean leading, double merit) {
        if (bytes < 0.95 * budget || items.isEmpty()) {
            return true;
        }
        Item lowest = items.first();
        return leading == lowest.leading ? merit >= lowest.merit : leading;
    }

    /** Adds a document, perhaps beyond the budget until {@link #settle}. */
    Item put(String text, boolean leading, double merit, Runnable onFall) {
        Item item = new Item(text, leading, merit, order++, onFall);
        items.add(item);
        bytes += text.length() + OVERHEAD;
        return item;
    }

    Item demote(Item item) {
        remove(item);
        return put(item.text, false, item.merit, item.onFall);
    }

    void remove(Item item) {
        if (items.remove(item)) {
            bytes -= item.text.length() + OVERHEAD;
        }
    }

    void settle() {
        while (bytes > budget) {
            Item lowest = items.first();
            remove(lowest);
            lowest.onFall.run();
        }
    }
}
