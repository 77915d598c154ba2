/** The stored format of a detector. {@code CheckpointMapper} is the only class that knows it. */
package dev.slabwatch.model.internal.state;
