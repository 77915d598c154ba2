package dev.slabwatch.benchmarks.peers;

/** A detector that a user might pick instead. It watches one stream of flattened slabs with no missing cells. */
public interface Peer {
    /** Returns how surprising the slab is, and then learns it. */
    double score(double[] slab);
}
