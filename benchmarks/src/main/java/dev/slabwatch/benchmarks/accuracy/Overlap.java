package dev.slabwatch.benchmarks.accuracy;

import java.util.BitSet;

/** The F1 of flagged against true cells, pooled over slabs. */
final class Overlap {
    private long both;
    private long total;

    void add(BitSet flagged, BitSet truth) {
        both += truth.stream().filter(flagged::get).count();
        total += (long) flagged.cardinality() + truth.cardinality();
    }

    double f1() {
        return 2.0 * both / total;
    }
}
