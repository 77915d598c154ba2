package dev.slabwatch.benchmarks.peers;

import dev.slabwatch.model.internal.algebra.Quantiles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The mean z² of a slab's cells, with each cell's mean and standard deviation frozen after the training part. It alerts
 * above the score that 0.2% of the training slabs exceed.
 */
public final class FrozenZScore implements AlertingPeer {
    private static final double FALSE_ALARM_RATE = 0.002;

    /** The floor on a standard deviation, for a cell that was constant in training. */
    private static final double LEAST_DEVIATION = 1e-3;

    @Override
    public Judged judge(List<double[]> points, int training) {
        int cells = points.get(0).length;
        double[] scores = new double[points.size()];
        for (int cell = 0; cell < cells; cell++) {
            int k = cell;
            double[] past = points.subList(0, training).stream()
                    .mapToDouble(point -> point[k])
                    .toArray();
            double mean = Arrays.stream(past).average().orElse(0);
            double variance = Arrays.stream(past)
                    .map(value -> Math.pow(value - mean, 2))
                    .average()
                    .orElse(0);
            double deviation = Math.max(LEAST_DEVIATION, Math.sqrt(variance));
            for (int t = 0; t < scores.length; t++) {
                scores[t] += Math.pow((points.get(t)[k] - mean) / deviation, 2) / cells;
            }
        }
        double threshold = Quantiles.of(Arrays.copyOf(scores, training), 1 - FALSE_ALARM_RATE);
        BitSet alerts = new BitSet();
        IntStream.range(0, scores.length).filter(t -> scores[t] > threshold).forEach(alerts::set);
        return new Judged(scores, alerts);
    }
}
