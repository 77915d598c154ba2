package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** SCORE clustering: k-means on the ratios of a graph's eigenvectors to its first, in which a node's degree cancels. */
final class Score {
    private static final int STARTS = 20;
    private static final int ROUNDS = 20;

    private Score() {}

    /** Returns each node's community. */
    static int[] communities(double[][] ties, int count, SplittableRandom random) {
        double[][] points = ratios(ties, count);
        int[] best = new int[points.length];
        double least = Double.POSITIVE_INFINITY;
        for (int start = 0; start < STARTS; start++) {
            double[][] centres = random.ints(0, points.length)
                    .distinct()
                    .limit(count)
                    .mapToObj(i -> points[i])
                    .toArray(double[][]::new);
            int[] labels = new int[points.length];
            for (int round = 0; round < ROUNDS; round++) {
                Arrays.setAll(labels, i -> nearest(points[i], centres));
                Arrays.setAll(centres, label -> centre(points, labels, label));
            }
            double spread = IntStream.range(0, points.length)
                    .mapToDouble(i -> distance(points[i], centres[labels[i]]))
                    .sum();
            if (spread < least) {
                least = spread;
                best = labels;
            }
        }
        return best;
    }

    /** SCORE needs a connected graph, so every pair first gains a tie in step with the product of its degrees. */
    private static double[][] ratios(double[][] ties, int count) {
        double[] degrees =
                Arrays.stream(ties).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
        double total = Arrays.stream(degrees).sum() + Double.MIN_NORMAL;
        double[][] connected = Matrices.copy(ties);
        for (int i = 0; i < ties.length; i++) {
            Rows.add(connected[i], degrees[i] / total, degrees);
        }
        double cap = Math.log(ties.length);
        return Arrays.stream(Matrices.transpose(Matrices.leading(connected, count, 1e-12)))
                .map(node -> IntStream.range(1, count)
                        .mapToDouble(r -> node[0] == 0 ? 0 : Math.max(-cap, Math.min(cap, node[r] / node[0])))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static int nearest(double[] point, double[][] centres) {
        int nearest = 0;
        for (int label = 1; label < centres.length; label++) {
            nearest = distance(point, centres[label]) < distance(point, centres[nearest]) ? label : nearest;
        }
        return nearest;
    }

    private static double[] centre(double[][] points, int[] labels, int label) {
        int[] members = IntStream.range(0, points.length)
                .filter(i -> labels[i] == label)
                .toArray();
        double[] centre = new double[points[0].length];
        for (int member : members) {
            Rows.add(centre, 1.0 / members.length, points[member]);
        }
        return centre;
    }

    private static double distance(double[] a, double[] b) {
        return Matrices.dot(a, a) - 2 * Matrices.dot(a, b) + Matrices.dot(b, b);
    }
}
