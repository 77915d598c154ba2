package dev.slabwatch.app.internal.events;

import java.util.List;

/** What an event says: when, which cell, and how much. */
record Event(long time, List<String> names, double value) {}
