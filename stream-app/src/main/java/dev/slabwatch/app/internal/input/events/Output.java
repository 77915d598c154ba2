package dev.slabwatch.app.internal.input.events;

import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.model.data.Slab;

/** Receives what becomes of events. */
public interface Output {
    /** An event has joined its cell. */
    void counted(String stream);

    /** An event is one that {@code event-where} leaves out. */
    default void skipped() {}

    /** An interval has closed. */
    void slab(String stream, Slab slab);

    /** An event will be in no slab. It may be an earlier one, which was held. */
    void refused(String stream, EventRecord record, Refusal refusal);
}
