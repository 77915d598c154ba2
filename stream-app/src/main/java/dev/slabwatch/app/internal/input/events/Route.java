package dev.slabwatch.app.internal.input.events;

import dev.slabwatch.app.internal.input.intake.Refusal;

/** What a record on the events topic is to its stream. */
public sealed interface Route {
    /** It is one of this stream's events. */
    record ToStream(String stream) implements Route {}

    /** It asks for this stream to be forgotten. */
    record Reset(String stream) implements Route {}

    /** It only says that a row of a database is gone. */
    record Skipped() implements Route {}

    /** It belongs to no stream. */
    record Refused(Refusal refusal) implements Route {}
}
