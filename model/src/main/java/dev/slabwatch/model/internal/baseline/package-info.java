/** What is usual for each cell before the low-rank model is applied: the transform, the centre and the cycle. */
package dev.slabwatch.model.internal.baseline;
