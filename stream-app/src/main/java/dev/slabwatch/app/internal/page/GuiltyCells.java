package dev.slabwatch.app.internal.page;

import dev.slabwatch.model.data.Expectations;
import dev.slabwatch.model.data.Verdict;
import java.util.Collection;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * For each of a stream's incidents, the history of the cell that its worst alert blames. Finished ones are on a shelf.
 */
final class GuiltyCells {
    private final Shelf shelf;
    private final TreeMap<Long, Shelf.Item> finished = new TreeMap<>();
    private @Nullable CellHistory growing;

    GuiltyCells(Shelf shelf) {
        this.shelf = shelf;
    }

    /** Takes the stream's next slab. */
    void add(RecentSlabs.Recent slab) {
        if (growing != null && growing.isOverAt(slab.seq())) {
            finish();
        } else if (growing != null) {
            growing.add(slab);
        }
    }

    /** Takes the blame of the slab that was just added, which is the last of {@code leadUp}. */
    void blame(Verdict alert, Expectations.Cell cell, Collection<RecentSlabs.Recent> leadUp, double merit) {
        long incident = alert.incident().orElse(alert.seq());
        double score = alert.finding().orElseThrow().score();
        if (growing != null && growing.incident != incident) {
            finish();
        }
        if (growing == null || score > growing.peak) {
            growing = growing != null && growing.covers(cell) ? growing : new CellHistory(incident, cell, leadUp);
            growing.peak = score;
            growing.merit = merit;
        }
    }

    /** Puts the history that is still growing on the shelf, where it competes with those of all streams. */
    void finish() {
        if (growing != null) {
            long incident = growing.incident;
            if (!finished.containsKey(incident) && shelf.hasRoom(true, growing.merit)) {
                finished.put(incident, shelf.put(growing.json(), true, growing.merit, () -> finished.remove(incident)));
                shelf.settle();
            }
            growing = null;
        }
    }

    /** Drops the slabs from this seq on. */
    void rewind(long seq) {
        finished.tailMap(seq).values().forEach(shelf::remove);
        finished.tailMap(seq).clear();
        if (growing != null && growing.incident >= seq) {
            growing = null;
        } else if (growing != null) {
            growing.rewind(seq);
        }
    }

    Optional<String> json(long incident) {
        return growing != null && growing.incident == incident
                ? Optional.of(growing.json())
                : Optional.ofNullable(finished.get(incident)).map(Shelf.Item::text);
    }
}
