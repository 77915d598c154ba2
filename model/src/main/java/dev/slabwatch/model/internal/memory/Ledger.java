package dev.slabwatch.model.internal.memory;

import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.baseline.CellMapping;
import java.util.Map;
import java.util.TreeMap;

/**
 * All the arrays and envelopes of one memory, by name. Each has one entry for each series, so that a sweep over a slab
 * reads flat arrays. The parts of a memory take theirs from here, and so need no code of their own to be saved,
 * measured or moved to a new grid.
 */
public final class Ledger {
    private final int series;
    private final Map<String, float[]> rows;
    private final Map<String, Envelope> envelopes;

    /** What is saved of a ledger. The names are part of the stored format. */
    public record State(int series, Map<String, SavedArray<float[]>> rows, Map<String, Envelope.State> envelopes) {}

    /** Makes an empty ledger for this many series. */
    Ledger(int series) {
        this(new State(series, Map.of(), Map.of()));
    }

    Ledger(State state) {
        this.series = state.series();
        this.rows = new TreeMap<>();
        this.envelopes = new TreeMap<>();
        state.rows().forEach((name, row) -> rows.put(name, row.array()));
        state.envelopes().forEach((name, envelope) -> envelopes.put(name, new Envelope(envelope)));
    }

    int series() {
        return series;
    }

    /** Returns the array of this name, which starts as zeros. */
    float[] row(String name) {
        return rows.computeIfAbsent(name, unknown -> new float[series]);
    }

    /** Returns the envelope of this name, which starts empty. */
    Envelope envelope(String name) {
        return envelopes.computeIfAbsent(name, unknown -> new Envelope(series));
    }

    /** Counts one slab towards the open block of every envelope. */
    void advance() {
        for (Envelope envelope : envelopes.values()) {
            envelope.advance();
        }
    }

    /** Returns this ledger on a new grid, where a new series has zeros and empty envelopes. */
    Ledger mapped(CellMapping mapping) {
        Ledger next = new Ledger(mapping.size(series));
        rows.forEach((name, row) -> next.rows.put(name, mapping.over(row)));
        envelopes.forEach((name, envelope) -> next.envelopes.put(name, envelope.mapped(mapping)));
        return next;
    }

    /** Returns this ledger with those envelopes of another that are not empty. */
    Ledger withEnvelopesOf(Ledger other) {
        Ledger next = new Ledger(state());
        other.envelopes.forEach((name, envelope) -> {
            if (envelope.state().rises().closed().array().length > 0) {
                next.envelopes.put(name, envelope);
            }
        });
        return next;
    }

    long bytes() {
        long bytes = rows.size() * (56L + (long) Float.BYTES * series);
        for (Envelope envelope : envelopes.values()) {
            bytes += envelope.bytes();
        }
        return bytes;
    }

    State state() {
        State state = new State(series, new TreeMap<>(), new TreeMap<>());
        rows.forEach((name, row) -> state.rows().put(name, new SavedArray<>(row)));
        envelopes.forEach((name, envelope) -> state.envelopes().put(name, envelope.state()));
        return state;
    }
}
