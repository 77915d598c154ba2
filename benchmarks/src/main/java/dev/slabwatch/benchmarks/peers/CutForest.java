package dev.slabwatch.benchmarks.peers;

import com.amazon.randomcutforest.RandomCutForest;

/** Amazon's Random Cut Forest, with each slab as one point. */
public final class CutForest implements Peer {
    private final RandomCutForest forest;

    public CutForest(int cells) {
        forest = RandomCutForest.builder()
                .dimensions(cells)
                .numberOfTrees(50)
                .sampleSize(256)
                .randomSeed(0)
                .build();
    }

    @Override
    public double score(double[] slab) {
        float[] point = new float[slab.length];
        for (int k = 0; k < point.length; k++) {
            point[k] = (float) slab[k];
        }
        double score = forest.getAnomalyScore(point);
        forest.update(point);
        return score;
    }
}
