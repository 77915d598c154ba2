package dev.slabwatch.model.internal.score;

import dev.slabwatch.model.internal.kind.RareEdgeResiduals;
import dev.slabwatch.model.internal.score.SlabStatistics.Measurement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The statistics of a large graph's rare edges. */
final class RareEdgeStatistics {
    private static final List<Statistic> BY_AXIS =
            List.of(Statistic.RARE_EDGE_ROW, Statistic.RARE_EDGE_COLUMN, Statistic.RARE_EDGE_LAYER);

    private static final List<Statistic> VOLUMES =
            List.of(Statistic.ROW_VOLUME, Statistic.COLUMN_VOLUME, Statistic.LAYER_VOLUME);

    private RareEdgeStatistics() {}

    /** Returns the grid's statistics with those of the rare edges added. */
    static SlabStatistics add(SlabStatistics grid, RareEdgeResiduals edges, List<VolumeHabit.Peak> peaks) {
        List<Measurement> measurements = new ArrayList<>();
        measurements.add(
                new Measurement(Statistic.RARE_EDGE_TOTAL, square(edges.totalZ()), -1, NullDistribution.meanSquare(1)));
        // Rounded, so that streams share the tables of their null distributions.
        long usual = Long.highestOneBit(Math.max(ScoreTuning.LEAST_GRAPH_COUNT, (long) edges.usualTotal()));

        double error = 0;
        for (int axis = 0; axis < edges.z().length; axis++) {
            float[] z = edges.z()[axis];
            long positions = Long.highestOneBit(Math.max(ScoreTuning.LEAST_GRAPH_COUNT, z.length));
            // The distribution gives only the shape of the tail, so it need not be exact about the count or the sign.
            measurements.add(worst(BY_AXIS.get(axis), z, NullDistribution.largestRise(positions)));
            for (float position : z) {
                error += square(position) / z.length / edges.z().length;
            }
        }
        double[] top = new double[ScoreTuning.BLOCK_SIDE * ScoreTuning.BLOCK_SIDE];
        for (int n = 0; n < edges.sizeZ().length; n++) {
            if (edges.crowding(n) > top[0]) {
                top[0] = edges.crowding(n);
                Arrays.sort(top);
            }
        }
        // That two independent z are both over c is about as rare as one being over √2 c.
        measurements.add(new Measurement(
                Statistic.RARE_EDGE_BLOCK,
                edges.z().length * square(top[0]),
                -1,
                new NullDistribution(usual, ScoreTuning.BLOCK_SIDE, 1, 1, 0.5)));
        for (VolumeHabit.Peak peak : peaks) {
            measurements.add(new Measurement(
                    VOLUMES.get(peak.axis()),
                    peak.ratio(),
                    peak.position(),
                    NullDistribution.meanSquare(ScoreTuning.VOLUME_FREEDOM)));
        }
        int judged = grid.judged() + edges.z()[0].length;
        return new SlabStatistics(
                Stream.concat(grid.measurements().stream(), measurements.stream())
                        .toList(),
                (grid.error() * grid.judged() + error * edges.z()[0].length) / judged
                        + square(edges.totalZ()) / ScoreTuning.TOTAL_ERROR_DIVISOR,
                judged,
                Double.POSITIVE_INFINITY);
    }

    /** Measures the largest z², whether of a rise or a drop. */
    private static Measurement worst(Statistic statistic, float[] z, NullDistribution distribution) {
        int worst = -1;
        for (int n = 0; n < z.length; n++) {
            worst = worst < 0 || Math.abs(z[n]) > Math.abs(z[worst]) ? n : worst;
        }
        return new Measurement(statistic, worst < 0 ? 0 : square(z[worst]), worst, distribution);
    }

    private static double square(double value) {
        return value * value;
    }
}
