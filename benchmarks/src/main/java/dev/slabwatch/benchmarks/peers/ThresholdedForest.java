package dev.slabwatch.benchmarks.peers;

import com.amazon.randomcutforest.config.TransformMethod;
import com.amazon.randomcutforest.parkservices.AnomalyDescriptor;
import com.amazon.randomcutforest.parkservices.ThresholdedRandomCutForest;
import java.util.BitSet;
import java.util.List;

/** Amazon's Random Cut Forest with its own thresholds, over the last eight slabs. It alerts once for each anomaly. */
public final class ThresholdedForest implements AlertingPeer {
    private static final int SHINGLE = 8;

    @Override
    public Judged judge(List<double[]> points, int training) {
        ThresholdedRandomCutForest forest = ThresholdedRandomCutForest.builder()
                .dimensions(SHINGLE * points.get(0).length)
                .shingleSize(SHINGLE)
                .internalShinglingEnabled(true)
                .numberOfTrees(50)
                .sampleSize(256)
                .transformMethod(TransformMethod.NORMALIZE)
                .alertOnce(true)
                .autoAdjust(true)
                .randomSeed(0)
                .build();
        Judged judged = new Judged(new double[points.size()], new BitSet());
        for (int t = 0; t < points.size(); t++) {
            AnomalyDescriptor result = forest.process(points.get(t), t);
            judged.scores()[t] = result.getRCFScore();
            judged.alerts().set(t, result.getAnomalyGrade() > 0);
        }
        return judged;
    }
}
