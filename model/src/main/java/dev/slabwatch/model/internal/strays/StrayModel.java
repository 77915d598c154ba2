package dev.slabwatch.model.internal.strays;

import static dev.slabwatch.model.internal.algebra.Tails.deviance;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.state.StateReader;
import dev.slabwatch.model.internal.state.StateWriter;
import dev.slabwatch.model.internal.stream.Axes;
import dev.slabwatch.model.internal.stream.Entry;
import dev.slabwatch.model.internal.stream.Placement;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What is usual for strays. No stray is expected on its own, so they are judged by how many each row and column has,
 * by how many there are, and by their size. A row's number is Poisson, widened by as much as it has been burstier.
 *
 * @param rates for each axis, each position's mean number of strays a slab
 * @param dispersions the same positions' variance over mean, at least 1
 * @param usual the mean and variance of the number of strays, and the median and spread of their size
 */
@SuppressWarnings("ArrayRecordComponent")
public record StrayModel(float[][] rates, float[][] dispersions, double[] usual) {
    private static final int SAMPLED_SLABS = 32;
    private static final int SAMPLED_SIZES = 512;

    /** With counts of 1 usual, this keeps a 2 or a 3 ordinary and makes a 10 an outlier. */
    private static final double LEAST_SIZE_SPREAD = 0.3;

    /** No position is expected to have fewer strays than this, so that its first few are no news. */
    private static final double LEAST_RATE = 0.3;

    public static StrayModel of(Placement placement, Axes axes, List<Entry> window) {
        int count = Math.min(SAMPLED_SLABS, window.size());
        Shape shape = placement.grid().shape();
        int[][][] degrees = new int[shape.axes()][count][];
        long[] seqs = new long[count];
        double[] totals = new double[count];
        DoubleStream.Builder sizes = DoubleStream.builder();
        for (int t = 0; t < count; t++) {
            Entry entry = window.get((int) ((t + 1L) * window.size() / count) - 1);
            Strays strays = new Strays(shape.axes());
            placement.read(entry, strays);
            seqs[t] = entry.seq();
            totals[t] = strays.count();
            for (int axis = 0; axis < shape.axes(); axis++) {
                degrees[axis][t] = strays.degrees(shape, axis);
            }
            for (int n = 0; n < strays.count(); n += 1 + strays.count() / SAMPLED_SIZES) {
                sizes.add(strays.size(n));
            }
        }
        StrayModel model = new StrayModel(
                new float[shape.axes()][],
                new float[shape.axes()][],
                usual(totals, sizes.build().toArray()));
        for (int axis = 0; axis < shape.axes(); axis++) {
            model.fitAxis(axis, degrees[axis], totals, seqs, axes);
        }
        return model;
    }

    /** Sets one slab's strays against the model. {@code laidAt} is the seq at which the model was fitted. */
    public StrayResiduals compare(Strays strays, Axes axes, long laidAt) {
        Shape shape = axes.shape();
        double level = (strays.count() + 1) / (usual[0] + 1);
        int[][] degrees = new int[shape.axes()][];
        float[][] expected = new float[shape.axes()][];
        float[][] z = new float[shape.axes()][];
        for (int axis = 0; axis < shape.axes(); axis++) {
            degrees[axis] = strays.degrees(shape, axis);
            expected[axis] = new float[shape.length(axis)];
            z[axis] = new float[shape.length(axis)];
            for (int i = 0; i < z[axis].length; i++) {
                boolean known = i < rates[axis].length && axes.held(axis, i, laidAt);
                // A new name has one stray just by being there, and is otherwise taken to be an average one.
                double rate = known ? rates[axis][i] : 1 + usual[0] / rates[axis].length;
                expected[axis][i] = (float) Math.max(LEAST_RATE, level * rate);
                z[axis][i] = (float)
                        (deviance(degrees[axis][i], expected[axis][i]) / Math.sqrt(known ? dispersions[axis][i] : 2));
            }
        }
        float[] sizeZ = new float[strays.count()];
        for (int n = 0; n < sizeZ.length; n++) {
            sizeZ[n] = (float) Math.max(0, (strays.size(n) - usual[2]) / usual[3]);
        }
        double totalZ = deviance(strays.count(), usual[0] + LEAST_RATE)
                / Math.sqrt(Math.max(1, usual[1] / (usual[0] + LEAST_RATE)));
        return new StrayResiduals(strays, degrees, expected, z, sizeZ, usual[0], totalZ);
    }

    public long bytes() {
        return 8L * Arrays.stream(rates).mapToInt(axis -> axis.length).sum();
    }

    public void save(StateWriter state) {
        state.doubles("strays", usual);
        for (int axis = 0; axis < rates.length; axis++) {
            state.rows("strays." + axis, new float[][] {rates[axis], dispersions[axis]});
        }
    }

    public static StrayModel load(StateReader state, Shape shape) {
        List<float[][]> axes = IntStream.range(0, shape.axes())
                .mapToObj(axis -> state.rows("strays." + axis, shape.length(axis)))
                .toList();
        return new StrayModel(
                axes.stream().map(axis -> axis[0]).toArray(float[][]::new),
                axes.stream().map(axis -> axis[1]).toArray(float[][]::new),
                state.doubles("strays", 4));
    }

    private void fitAxis(int axis, int[][] degrees, double[] totals, long[] seqs, Axes axes) {
        int length = degrees[0].length;
        rates[axis] = new float[length];
        dispersions[axis] = new float[length];
        double[] levels =
                Arrays.stream(totals).map(total -> (total + 1) / (usual[0] + 1)).toArray();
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
            double rate = slabs == 0 ? 1 + usual[0] / length : sum / exposure;
            double pearson = 0;
            for (int t = totals.length - slabs; t < totals.length; t++) {
                double mean = Math.max(LEAST_RATE, rate * levels[t]);
                pearson += Math.min(25, (degrees[t][i] - mean) * (degrees[t][i] - mean) / mean);
            }
            rates[axis][i] = (float) rate;
            // The second factor is the doubt in a rate from few slabs.
            dispersions[axis][i] = (float) (Math.max(1, (pearson + 8) / (slabs + 8)) * (1 + 1.0 / Math.max(1, slabs)));
        }
    }

    private static double[] usual(double[] totals, double[] sizes) {
        double mean = Arrays.stream(totals).average().orElse(0);
        double variance = Arrays.stream(totals)
                .map(total -> (total - mean) * (total - mean))
                .average()
                .orElse(0);
        double median = sizes.length == 0 ? Math.log(2) : Quantiles.median(sizes);
        double spread = sizes.length == 0 ? 0 : (Quantiles.of(sizes, 0.99) - median) / 2.33;
        return new double[] {mean, variance, median, Math.max(LEAST_SIZE_SPREAD, spread)};
    }
}
