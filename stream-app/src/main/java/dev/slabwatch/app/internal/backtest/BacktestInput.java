package dev.slabwatch.app.internal.backtest;

import dev.slabwatch.app.internal.input.files.source.Notes;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** What a backtest judges: a file, a Prometheus query, or part of a topic. */
public interface BacktestInput extends AutoCloseable {
    /** Returns what it is called, such as {@code topic slabs}. */
    String name();

    /** Hands over every step in order. Call it once. */
    void play(Consumer<InputItem> receiver);

    /** Returns the share that has been played, if the whole is known. */
    OptionalDouble shareDone();

    /** Says whether it is an error for there to be no slab. */
    boolean mustHaveSlabs();

    List<Notes.Note> notes();

    @Override
    void close();
}
