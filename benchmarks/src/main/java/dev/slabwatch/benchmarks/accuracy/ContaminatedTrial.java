package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.benchmarks.accuracy.AccuracyRow.Target;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.internal.kernels.Rows;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * IRALS against plain ALS on a stream in which every so often a whole slab is disturbed. The disturbances come so often
 * that they are a habit, so they do not alert, and they join the window. Only the solver's slab weights then keep them
 * out of the model.
 */
record ContaminatedTrial() implements Trial {
    private static final Shape SHAPE = Shape.of(16, 12);
    private static final String RANK = "3";
    private static final double DISTURBED_SHARE = 0.25;
    private static final double DISTURBANCE = 30;
    private static final int KINDS = 4;
    private static final int STREAMS = 5;
    private static final int SLABS = 1500;
    private static final int FIRST_SCORED = 500;

    @Override
    public List<AccuracyRow> run() {
        double als = error("als");
        String measure = "Error of expected values, with ";
        return List.of(
                new AccuracyRow("contaminated, " + SHAPE, measure + "`als`", Target.NONE, als),
                new AccuracyRow(
                        "contaminated, " + SHAPE, measure + "`irals`", Target.atMost(0.9 * als), error("irals")));
    }

    private static double error(String method) {
        return IntStream.range(0, STREAMS)
                .parallel()
                .mapToDouble(seed -> error(method, seed))
                .average()
                .orElseThrow();
    }

    /**
     * Returns the root mean square distance of the undisturbed slabs from their expected values. The noise alone would
     * give 1.
     */
    private static double error(String method, int seed) {
        // A limit that every slab breaks makes each one alert, and so show its expected values. It does not change what
        // is learned.
        Detector detector = new Detector(DetectorSettings.defaults()
                .with("method", method)
                .with("rank", RANK)
                .with("period", "none")
                .with("upper-limit", "-1e9"));
        CleanStream stream = new CleanStream(SHAPE, CleanStream.Noise.GAUSSIAN, seed);
        SplittableRandom random = new SplittableRandom(-seed);
        List<double[]> disturbances =
                Stream.generate(() -> stream.separable(-1)).limit(KINDS).toList();
        DoubleStream.Builder squares = DoubleStream.builder();
        for (int t = 0; t < SLABS; t++) {
            double[] values = stream.next().toArray();
            boolean disturbed = random.nextDouble() < DISTURBED_SHARE;
            if (disturbed) {
                disturbances.forEach(pattern -> Rows.add(values, DISTURBANCE * random.nextGaussian(), pattern));
            }
            boolean scored = t >= FIRST_SCORED && !disturbed;
            detector.judge(Slab.dense(SHAPE, values), t, comparison -> {
                double[] expected = scored ? comparison.get().expected().toArray() : new double[0];
                IntStream.range(0, expected.length).forEach(k -> squares.add(Math.pow(values[k] - expected[k], 2)));
            });
        }
        return Math.sqrt(squares.build()
                .filter(square -> !Double.isNaN(square))
                .average()
                .orElse(Double.NaN));
    }
}
