/** The stored format of a detector. No other package knows it. Start at {@code CheckpointMapper}. */
package dev.slabwatch.model.internal.state;
