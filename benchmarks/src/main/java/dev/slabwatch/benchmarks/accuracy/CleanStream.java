package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.kernels.Rows;
import java.util.Arrays;
import java.util.SplittableRandom;

/** A simulated stream in which nothing ever happens: each cell's own level, three shared cycles, and noise. */
final class CleanStream {
    private static final double[] PERIODS = {24, 12, 61.7};

    /** How a cell scatters around its mean. */
    enum Noise {
        GAUSSIAN("Gaussian"),
        POISSON("Poisson");

        final String title;

        Noise(String title) {
            this.title = title;
        }
    }

    private final Shape shape;
    private final Noise noise;
    private final SplittableRandom random;
    private final double[] levels;
    private final double[][] swings = new double[PERIODS.length][];
    private int step;

    CleanStream(Shape shape, Noise noise, long seed) {
        this.shape = shape;
        this.noise = noise;
        this.random = new SplittableRandom(seed);
        this.levels = Arrays.stream(separable(0.1)).map(share -> 100 * share).toArray();
        Arrays.setAll(swings, cycle -> separable(-1));
    }

    Slab next() {
        double[] shares = new double[levels.length];
        for (int cycle = 0; cycle < PERIODS.length; cycle++) {
            Rows.add(shares, 0.3 * Math.sin(2 * Math.PI * step / PERIODS[cycle] + cycle), swings[cycle]);
        }
        step++;
        double[] values = new double[levels.length];
        Arrays.setAll(values, k -> draw(levels[k] * (1 + shares[k])));
        return Slab.dense(shape, values);
    }

    /** Returns the outer product of one vector an axis, each uniform from {@code least} to 1. */
    double[] separable(double least) {
        double[] product = {1};
        for (int length : shape.lengths()) {
            double[] axis = random.doubles(length, least, 1).toArray();
            product = Arrays.stream(product)
                    .flatMap(outer -> Arrays.stream(axis).map(inner -> outer * inner))
                    .toArray();
        }
        return product;
    }

    private double draw(double mean) {
        if (noise == Noise.GAUSSIAN) {
            return mean + random.nextGaussian();
        }
        return poisson(mean, random);
    }

    /** Draws a count, in a time that grows with its mean. */
    static int poisson(double mean, SplittableRandom random) {
        int arrivals = 0;
        for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
            arrivals++;
        }
        return arrivals;
    }
}
