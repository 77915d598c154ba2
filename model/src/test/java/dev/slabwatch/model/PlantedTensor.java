package dev.slabwatch.model;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Fit;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;

/** A known low-rank tensor, and the data that a solver sees of it. The truth's cells have a mean square near 1. */
@SuppressWarnings("ArrayRecordComponent")
record PlantedTensor(float[][] truth, Tensor data) {
    /** Plants a sum of Gaussian rank-one tensors, which has both CP and Tucker rank {@code rank}. Time comes first. */
    static PlantedTensor of(long seed, int rank, int... lengths) {
        return of(x -> x, seed, rank, lengths);
    }

    /** The same, with each Gaussian in the factors changed first. */
    static PlantedTensor of(DoubleUnaryOperator change, long seed, int rank, int... lengths) {
        SplittableRandom random = new SplittableRandom(seed);
        List<double[][]> factors = Arrays.stream(lengths)
                .mapToObj(length -> Matrices.gaussian(length, rank, random))
                .toList();
        factors.stream().flatMap(Arrays::stream).forEach(row -> Arrays.setAll(row, r -> change.applyAsDouble(row[r])));
        Shape shape = Shape.of(Arrays.copyOfRange(lengths, 1, lengths.length));
        float[][] truth = new float[lengths[0]][(int) shape.cells()];
        for (int k = 0; k < shape.cells(); k++) {
            int[] index = shape.index(k);
            for (int r = 0; r < rank; r++) {
                double pattern = 1 / Math.sqrt(rank);
                for (int axis = 0; axis < index.length; axis++) {
                    pattern *= factors.get(axis + 1)[index[axis]][r];
                }
                for (int t = 0; t < truth.length; t++) {
                    truth[t][k] += (float) (pattern * factors.get(0)[t][r]);
                }
            }
        }
        return new PlantedTensor(truth, Tensor.of(shape, truth));
    }

    PlantedTensor times(double scale) {
        return new PlantedTensor(map(truth, x -> x * scale), withCells(x -> x * scale).data);
    }

    PlantedTensor withNoise(double deviation) {
        SplittableRandom random = new SplittableRandom(101);
        return withCells(x -> x + deviation * random.nextGaussian());
    }

    PlantedTensor withMissing(double share) {
        SplittableRandom random = new SplittableRandom(102);
        return withCells(x -> random.nextDouble() < share ? Double.NaN : x);
    }

    /** Moves this share of the cells up or down by between half of {@code size} and all of it. */
    PlantedTensor withOutliers(double share, double size) {
        SplittableRandom random = new SplittableRandom(103);
        return withCells(x -> random.nextDouble() < share
                ? x + random.nextDouble(size / 2, size) * (random.nextBoolean() ? 1 : -1)
                : x);
    }

    /** Buries the first {@code count} slabs in noise. */
    PlantedTensor withOutlyingSlabs(int count, double deviation) {
        float[][] slabs = data.slabs().clone();
        System.arraycopy(withNoise(deviation).data.slabs(), 0, slabs, 0, count);
        return new PlantedTensor(truth, new Tensor(data.grid(), slabs));
    }

    PlantedTensor window(int from, int to) {
        return new PlantedTensor(
                Arrays.copyOfRange(truth, from, to),
                new Tensor(data.grid(), Arrays.copyOfRange(data.slabs(), from, to)));
    }

    /** Returns the fit's distance from the truth, relative to the truth's size. */
    double error(Fit fit) {
        return errorFrom(0, fit);
    }

    double errorFrom(int firstSlab, Fit fit) {
        float[][] fitted = fit.model().slabs(data.grid());
        double error = 0;
        double energy = 0;
        for (int t = firstSlab; t < truth.length; t++) {
            for (int k = 0; k < truth[t].length; k++) {
                error += Math.pow((double) fitted[t][k] - truth[t][k], 2);
                energy += Math.pow(truth[t][k], 2);
            }
        }
        return Math.sqrt(error / energy);
    }

    PlantedTensor withCells(DoubleUnaryOperator change) {
        return new PlantedTensor(truth, new Tensor(data.grid(), map(data.slabs(), change)));
    }

    private static float[][] map(float[][] slabs, DoubleUnaryOperator change) {
        float[][] changed = new float[slabs.length][slabs[0].length];
        for (int t = 0; t < slabs.length; t++) {
            for (int k = 0; k < slabs[t].length; k++) {
                changed[t][k] = (float) change.applyAsDouble(slabs[t][k]);
            }
        }
        return changed;
    }
}
