package dev.slabwatch.model.internal.decide;

import dev.slabwatch.model.internal.predict.Unseen;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.settings.CellPattern;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** The windows of time in which some of a stream's cells are quiet. An empty list of cells stands for all of them. */
public final class QuietWindows {
    /** Windows that are over are kept too, for late slabs, until there are more than this many. */
    private static final int MOST_WINDOWS = 200;

    /** Of two that hold the same cell and time, the later wins. */
    private final List<Entry> entries;

    /** A window from one time up to another. If it is {@code resumed}, it takes back what earlier ones say. */
    public record Entry(List<CellPattern> cells, long from, long until, boolean resumed) {}

    public QuietWindows(List<Entry> entries) {
        this.entries = new ArrayList<>(entries);
    }

    public List<Entry> state() {
        return List.copyOf(entries);
    }

    public boolean contains(Entry entry) {
        return entries.contains(entry);
    }

    /** Makes this the latest entry, and returns false if it was there already. */
    public boolean add(Entry entry) {
        boolean known = entries.remove(entry);
        entries.add(entry);
        if (entries.size() > MOST_WINDOWS) {
            entries.remove(Collections.min(entries, Comparator.comparingLong(Entry::until)));
        }
        return !known;
    }

    /** Ends every window so far for these cells, from this time on. */
    public void resume(List<CellPattern> cells, long from) {
        add(new Entry(
                cells, from, entries.stream().mapToLong(Entry::until).max().orElse(from), true));
    }

    /** Returns the cells that are quiet at this time. */
    Unseen at(long time, Axes axes) {
        Unseen quiet = Unseen.NONE;
        for (Entry entry : entries) {
            if (time >= entry.from() && time < entry.until()) {
                Unseen own = matching(entry.cells(), axes);
                quiet = !entry.resumed()
                        ? quiet.or(own)
                        : own.isAll() || quiet.isNone()
                                ? Unseen.NONE
                                : new Unseen(quiet.cells().and(own.cells().negate()));
            }
        }
        return quiet;
    }

    static Unseen matching(List<CellPattern> cells, Axes axes) {
        return cells.isEmpty() ? Unseen.ALL : new Unseen(index -> axes.matches(cells, index));
    }
}
