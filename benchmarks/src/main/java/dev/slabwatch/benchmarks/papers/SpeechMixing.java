package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.Quantiles;
import java.util.Arrays;
import java.util.SplittableRandom;

/** IRALS, section 7.2: the matrix that mixes 6 voices into 5 sensors, from the covariances of short frames. */
final class SpeechMixing {
    static final Recipe ALS = new Recipe("method=als", 6, 3, 500);
    static final Recipe IRALS = new Recipe("method=irals irals-start=subspace", 6, 3, 500);

    private static final int SENSORS = 5;
    private static final int RATE = 16_000;
    private static final int FRAME = 200;
    private static final int FRAMES = 239;
    private static final int TRIALS = 30;

    private SpeechMixing() {}

    static PaperReport report() {
        PaperReport report =
                new PaperReport().table("Signal to noise, dB", "ALS", "IRALS", "Gain", "ALS, median", "IRALS, median");
        for (int ratio : new int[] {10, 20, 40}) {
            double[] plain = errors(ALS, ratio, TRIALS);
            double[] robust = errors(IRALS, ratio, TRIALS);
            double gain = Trials.meanInDecibels(plain) - Trials.meanInDecibels(robust);
            report.row(
                    "" + ratio,
                    PaperReport.fixed(Trials.meanInDecibels(plain), 1),
                    PaperReport.fixed(Trials.meanInDecibels(robust), 1),
                    PaperReport.judged(PaperReport.fixed(gain, 1), gain > 0),
                    PaperReport.fixed(10 * Math.log10(Quantiles.median(plain)), 1),
                    PaperReport.fixed(10 * Math.log10(Quantiles.median(robust)), 1));
        }
        return report.line("Mean squared error of the mixing matrix in dB over " + TRIALS + " trials. ALS: "
                + ALS.text() + ". IRALS: " + IRALS.text() + ".");
    }

    /** Returns each trial's squared error, at a signal-to-noise ratio in dB. */
    static double[] errors(Recipe recipe, double ratio, int trials) {
        return Trials.of(trials, random -> {
            double[][] mixing = Matrices.gaussian(SENSORS, recipe.rank(), random);
            double[][] voices = new double[recipe.rank()][];
            Arrays.setAll(voices, r -> voice(random));
            double[][] heard = Matrices.times(mixing, voices);
            double power = Arrays.stream(heard)
                            .mapToDouble(sensor -> Matrices.dot(sensor, sensor) / sensor.length)
                            .sum()
                    / SENSORS;
            double noise = Math.sqrt(power) * Math.pow(10, -ratio / 20);
            for (double[] sensor : heard) {
                Arrays.setAll(sensor, n -> sensor[n] + noise * random.nextGaussian());
            }
            return Matching.squaredError(
                    mixing, recipe.fit(covariances(heard)).factors().get(1));
        });
    }

    /** Returns syllables and pauses. A syllable is a train of pulses, or a hiss, through one resonance. */
    private static double[] voice(SplittableRandom random) {
        double[] samples = new double[FRAME * FRAMES];
        double pitch = random.nextDouble(90, 240);
        for (int start = 0; start < samples.length; ) {
            int length = (int) (RATE * random.nextDouble(0.08, 0.3));
            boolean voiced = random.nextDouble() < 0.75;
            int period = (int) (RATE / (pitch * random.nextDouble(0.85, 1.15)));
            double angle = 2 * Math.PI * (voiced ? random.nextDouble(300, 800) : random.nextDouble(2500, 5000)) / RATE;
            double radius = voiced ? 0.985 : 0.8;
            double feedback = 2 * radius * Math.cos(angle);
            double gain = Math.exp(0.5 * random.nextGaussian()) * Math.sin(angle);
            double last = 0;
            double beforeLast = 0;
            for (int n = 0; n < length && start + n < samples.length; n++) {
                double source = voiced ? (n % period == 0 ? 1 : 0) : 0.08 * random.nextGaussian();
                double next = source + feedback * last - radius * radius * beforeLast;
                beforeLast = last;
                last = next;
                samples[start + n] = gain * Math.sin(Math.PI * n / length) * next;
            }
            start += length + (random.nextDouble() < 0.3 ? (int) (RATE * random.nextDouble(0.05, 0.3)) : 0);
        }
        return samples;
    }

    /** Returns each frame's covariance less the noise, which is taken to be the least eigenvalue of any frame. */
    private static Tensor covariances(double[][] heard) {
        double[][] samples = Matrices.transpose(heard);
        double[][][] frames = new double[FRAMES][][];
        Arrays.setAll(frames, t -> Matrices.gram(Arrays.copyOfRange(samples, t * FRAME, (t + 1) * FRAME)));
        double noise = Arrays.stream(frames)
                .flatMapToDouble(
                        frame -> Arrays.stream(Matrices.eigen(frame, SENSORS, 0).values()))
                .min()
                .orElseThrow();
        float[][] slabs = new float[FRAMES][SENSORS * SENSORS];
        for (int t = 0; t < FRAMES; t++) {
            for (int i = 0; i < SENSORS; i++) {
                for (int j = 0; j < SENSORS; j++) {
                    slabs[t][i * SENSORS + j] = (float) ((frames[t][i][j] - (i == j ? noise : 0)) / FRAME);
                }
            }
        }
        return Tensor.of(Shape.of(SENSORS, SENSORS), slabs);
    }
}
