package dev.slabwatch.model.data;

/**
 * A slab beside what its model expected, for pictures. All three have the verdict's shape, and its names if there are
 * any. They are sparse if the stream is a large sparse one. A cell that was not judged is NaN in the last two. The first has the legend.
 */
public record Comparison(Slab observed, Slab expected, Slab z) {}
