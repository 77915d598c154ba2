/** What each cell remembers of its own past: its levels, its envelopes and its faults. Start at {@code CellMemory}. */
package dev.slabwatch.model.internal.memory;
