/**
 * What differs between dense slabs, video frames and large sparse graphs. The cells that lie off a graph's grid also
 * have statistics of their own in {@code score}, and reasons in {@code decide}. Start at {@code StreamKind}.
 */
package dev.slabwatch.model.internal.kind;
