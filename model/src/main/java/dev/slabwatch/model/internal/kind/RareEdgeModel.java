package dev.slabwatch.model.internal.kind;

import static dev.slabwatch.model.internal.algebra.Tails.deviance;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.algebra.SavedArray;
import dev.slabwatch.model.internal.algebra.Sigmas;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.Sampling;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * What is usual for the rare edges of a large graph. No single rare edge can be predicted, so they are judged by their
 * number in each row and column (the <em>degree</em>), by their total number, and by their sizes. A degree is modelled
 * as an overdispersed Poisson count.
 *
 * @param rates for each axis and position, the mean degree per slab
 * @param dispersions for each axis and position, the degree's variance over its mean, which is at least 1
 */
public record RareEdgeModel(SavedArray<float[][]> rates, SavedArray<float[][]> dispersions, Usual usual) {
    /** The mean and variance of the number of rare edges in a slab, and the median and spread of their sizes. */
    public record Usual(double meanCount, double countVariance, double medianSize, double sizeSpread) {}

    public static RareEdgeModel of(GridLayout layout, Axes axes, List<Observation> window) {
        int count = Math.min(KindTuning.RARE_EDGE_SLABS, window.size());
        Shape shape = layout.grid().shape();
        int[][][] degrees = new int[shape.axes()][count][];
        long[] seqs = new long[count];
        double[] totals = new double[count];
        DoubleStream.Builder sizes = DoubleStream.builder();
        for (int t = 0; t < count; t++) {
            Observation observation = window.get((int) ((t + 1L) * window.size() / count) - 1);
            OffGridCells edges = new OffGridCells(shape.axes());
            layout.readAsSent(observation, edges);
            seqs[t] = observation.seq();
            totals[t] = edges.count();
            for (int axis = 0; axis < shape.axes(); axis++) {
                degrees[axis][t] = edges.degrees(shape, axis);
            }
            for (int n = 0; n < edges.count(); n += 1 + edges.count() / Sampling.LARGE) {
                sizes.add(edges.size(n));
            }
        }
        RareEdgeModel model = new RareEdgeModel(
                new SavedArray<>(new float[shape.axes()][]),
                new SavedArray<>(new float[shape.axes()][]),
                usual(totals, sizes.build().toArray()));
        for (int axis = 0; axis < shape.axes(); axis++) {
            model.fitAxis(axis, degrees[axis], totals, seqs, axes);
        }
        return model;
    }

    /** Compares one slab's rare edges with the model, which was fitted after the slab with seq {@code laidOutAt}. */
    public RareEdgeResiduals compare(OffGridCells edges, Axes axes, long laidOutAt) {
        Shape shape = axes.shape();
        double level = (edges.count() + 1) / (usual.meanCount() + 1);
        int[][] degrees = new int[shape.axes()][];
        float[][] expected = new float[shape.axes()][];
        float[][] z = new float[shape.axes()][];
        for (int axis = 0; axis < shape.axes(); axis++) {
            degrees[axis] = edges.degrees(shape, axis);
            expected[axis] = new float[shape.length(axis)];
            z[axis] = new float[shape.length(axis)];
            for (int i = 0; i < z[axis].length; i++) {
                boolean known = i < rates.array()[axis].length && axes.held(axis, i, laidOutAt);
                // A new name has at least the one edge that brought it, and is otherwise taken to be average.
                double rate = known ? rates.array()[axis][i] : 1 + usual.meanCount() / rates.array()[axis].length;
                expected[axis][i] = (float) Math.max(KindTuning.LEAST_EDGE_RATE, level * rate);
                z[axis][i] = (float) (deviance(degrees[axis][i], expected[axis][i])
                        / Math.sqrt(known ? dispersions.array()[axis][i] : 2));
            }
        }
        float[] sizeZ = new float[edges.count()];
        for (int n = 0; n < sizeZ.length; n++) {
            sizeZ[n] = (float) Math.max(0, (edges.size(n) - usual.medianSize()) / usual.sizeSpread());
        }
        double totalZ = deviance(edges.count(), usual.meanCount() + KindTuning.LEAST_EDGE_RATE)
                / Math.sqrt(Math.max(1, usual.countVariance() / (usual.meanCount() + KindTuning.LEAST_EDGE_RATE)));
        return new RareEdgeResiduals(
                edges,
                degrees,
                expected,
                z,
                sizeZ,
                at -> Math.expm1(usual.medianSize() + at * usual.sizeSpread()),
                usual.meanCount(),
                totalZ);
    }

    public long bytes() {
        return 8L * Arrays.stream(rates.array()).mapToInt(axis -> axis.length).sum();
    }

    private void fitAxis(int axis, int[][] degrees, double[] totals, long[] seqs, Axes axes) {
        int length = degrees[0].length;
        rates.array()[axis] = new float[length];
        dispersions.array()[axis] = new float[length];
        double[] levels = Arrays.stream(totals)
                .map(total -> (total + 1) / (usual.meanCount() + 1))
                .toArray();
        for (int i = 0; i < length; i++) {
            double sum = 0;
            double exposure = 0;
            int slabs = 0;
            for (int t = 0; t < totals.length; t++) {
                if (axes.held(axis, i, seqs[t])) {
                    sum += degrees[t][i];
                    exposure += levels[t];
                    slabs++;
                }
            }
            double rate = slabs == 0 ? 1 + usual.meanCount() / length : sum / exposure;
            double pearson = 0;
            for (int t = totals.length - slabs; t < totals.length; t++) {
                double mean = Math.max(KindTuning.LEAST_EDGE_RATE, rate * levels[t]);
                // The cap keeps one burst from hiding the next.
                pearson +=
                        Math.min(Sigmas.GROSS * Sigmas.GROSS, (degrees[t][i] - mean) * (degrees[t][i] - mean) / mean);
            }
            rates.array()[axis][i] = (float) rate;
            // The second factor allows for the uncertainty of a rate that is estimated from few slabs.
            dispersions.array()[axis][i] = (float)
                    (Math.max(1, (pearson + KindTuning.POISSON_PRIOR_SLABS) / (slabs + KindTuning.POISSON_PRIOR_SLABS))
                            * (1 + 1.0 / Math.max(1, slabs)));
        }
    }

    private static Usual usual(double[] totals, double[] sizes) {
        double mean = Arrays.stream(totals).average().orElse(0);
        double variance = Arrays.stream(totals)
                .map(total -> (total - mean) * (total - mean))
                .average()
                .orElse(0);
        double median = sizes.length == 0 ? Math.log(2) : Quantiles.median(sizes);
        double spread = sizes.length == 0 ? 0 : (Quantiles.of(sizes, 0.99) - median) / 2.33;
        return new Usual(mean, variance, median, Math.max(KindTuning.LEAST_EDGE_SIZE_SPREAD, spread));
    }
}
