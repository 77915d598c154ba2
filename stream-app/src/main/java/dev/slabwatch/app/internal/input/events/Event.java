package dev.slabwatch.app.internal.input.events;

import java.util.List;

/** What an event says: when, which cell, and how much. */
record Event(long time, List<String> names, double value) {}
