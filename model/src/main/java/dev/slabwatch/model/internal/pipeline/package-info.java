/** Joins the five steps. {@code StreamDetector.step} shows how a slab becomes a verdict. */
package dev.slabwatch.model.internal.pipeline;
