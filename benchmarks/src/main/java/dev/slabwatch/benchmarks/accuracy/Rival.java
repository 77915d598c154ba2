package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.benchmarks.peers.CutForest;
import dev.slabwatch.benchmarks.peers.Peer;
import dev.slabwatch.benchmarks.peers.SlidingPca;
import dev.slabwatch.model.data.Slab;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** A peer's column in the table. */
record Rival(String title, Function<Integer, Peer> forCells) {
    static final List<Rival> ALL = List.of(
            new Rival("Random Cut Forest", CutForest::new), new Rival("Sliding PCA", cells -> new SlidingPca()));

    /** Scores each slab in turn. Peers take no missing cells, so one keeps its last value, or is 0 before it has any. */
    double[] scores(List<Slab> slabs) {
        double[] held = new double[Math.toIntExact(slabs.get(0).shape().cells())];
        Peer peer = forCells.apply(held.length);
        double[] scores = new double[slabs.size()];
        for (int t = 0; t < scores.length; t++) {
            double[] values = slabs.get(t).toArray();
            Arrays.setAll(held, k -> Double.isNaN(values[k]) ? held[k] : values[k]);
            scores[t] = peer.score(held.clone());
        }
        return scores;
    }
}
