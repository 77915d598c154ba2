package dev.slabwatch.app.internal.input.files.spelling;

import java.util.function.Supplier;

/** Counts the cells that speak for one reading of a file, and remembers the first. */
final class Witnesses {
    private long count;
    private String first = "";

    void add(String cell, Supplier<String> place) {
        if (count++ == 0) {
            first = place.get() + ": " + CellText.quote(cell);
        }
    }

    long count() {
        return count;
    }

    boolean any() {
        return count > 0;
    }

    /** Returns the first one's place and text. */
    String first() {
        return first;
    }
}
