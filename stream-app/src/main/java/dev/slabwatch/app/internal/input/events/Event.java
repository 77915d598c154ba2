package dev.slabwatch.app.internal.input.events;

import java.util.List;
import java.util.OptionalDouble;

/** What an event says: when, which cell, and how much it gives to each measure that it counts in. */
record Event(long time, List<String> names, List<OptionalDouble> values) {}
