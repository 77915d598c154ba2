/** Everything that differs between dense slabs, video frames and large sparse graphs. Start at {@code StreamKind}. */
package dev.slabwatch.model.internal.kind;
