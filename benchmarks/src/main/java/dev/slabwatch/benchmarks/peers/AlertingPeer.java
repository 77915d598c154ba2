package dev.slabwatch.benchmarks.peers;

import java.util.BitSet;
import java.util.List;

/** Another detector that both scores a stream and decides when to alert. */
public interface AlertingPeer {
    /** Each slab's score, and the slabs that alerted. */
    @SuppressWarnings("ArrayRecordComponent")
    record Judged(double[] scores, BitSet alerts) {}

    /** Judges a stream of points in order. A peer that needs training may use the first {@code training} of them. */
    Judged judge(List<double[]> points, int training);
}
