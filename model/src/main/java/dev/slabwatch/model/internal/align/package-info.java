/** Step 1: places a slab in its stream by its names and its time. Start at {@code Aligner}. */
package dev.slabwatch.model.internal.align;
