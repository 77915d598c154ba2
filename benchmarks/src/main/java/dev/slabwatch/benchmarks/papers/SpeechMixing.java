package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.fit.CpModel;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.internal.algebra.Matrices;
import dev.slabwatch.model.internal.algebra.Quantiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;

/** IRALS, section 7.2: the matrix that mixes 6 voices into 5 sensors, from the covariances of short frames. */
final class SpeechMixing {
    static final int SENSORS = 5;
    static final int VOICES = 6;
    private static final int FRAME = 200;
    private static final int FRAMES = 239;
    private static final int TRIALS = 100;
    private static final double[] SIGNAL_TO_NOISE = {0, 10, 20, 40};
    private static final Recipe PLAIN = new Recipe("method=als", VOICES, 3, 500);
    private static final Recipe ROBUST = new Recipe("method=irals irals-start=subspace", VOICES, 3, 500);

    private SpeechMixing() {}

    /** The ways to find the mixing matrix. The last is the paper's, and the one before it is what {@code decompose} does. */
    enum Method {
        ALS("ALS"),
        SOBIUM("SOBIUM"),
        IRALS_FROM_ALS("IRALS, subspace start"),
        IRALS("IRALS, algebraic start");

        private final String title;

        Method(String title) {
            this.title = title;
        }

        double[][] mixing(Covariances frames) {
            return switch (this) {
                case ALS -> PLAIN.fit(tensor(frames)).factors().get(1);
                case SOBIUM -> real(Sobium.mixing(frames.subspace(VOICES), SENSORS));
                case IRALS_FROM_ALS -> ROBUST.fit(tensor(frames)).factors().get(1);
                case IRALS -> {
                    double[][] start = real(Sobium.mixing(frames.robustSubspace(VOICES), SENSORS));
                    yield ROBUST.refit(tensor(frames), new CpModel(List.of(new double[1][VOICES], start, start)))
                            .factors()
                            .get(1);
                }
            };
        }
    }

    static PaperReport report(Voices voices, Optional<Path> figure) {
        List<String> titles =
                Stream.of(Method.values()).map(method -> method.title).toList();
        PaperReport report = new PaperReport()
                .table(Stream.concat(Stream.of("Signal to noise, dB"), titles.stream())
                        .toArray(String[]::new));
        List<double[]> means = new ArrayList<>();
        for (double ratio : SIGNAL_TO_NOISE) {
            List<double[]> errors = Stream.of(Method.values())
                    .map(method -> errors(method, voices, ratio, TRIALS))
                    .toList();
            means.add(errors.stream().mapToDouble(Trials::meanInDecibels).toArray());
            Stream<String> cells = errors.stream()
                    .map(own -> PaperReport.fixed(Trials.meanInDecibels(own), 1) + " ("
                            + PaperReport.fixed(10 * Math.log10(Quantiles.median(own)), 1) + ")");
            report.row(
                    Stream.concat(Stream.of(PaperReport.fixed(ratio, 0)), cells).toList());
        }
        figure.ifPresent(file -> new LineChart("Signal to noise, dB", "Mean squared error, dB", SIGNAL_TO_NOISE)
                .write(titles, means, file));
        return report.line("Mean squared error of the mixing matrix in dB over " + TRIALS
                + " trials, with the median in brackets. ALS: " + PLAIN.text() + ". IRALS: " + ROBUST.text() + ".");
    }

    /** Returns each trial's squared error, at a signal-to-noise ratio in dB. */
    static double[] errors(Method method, Voices voices, double ratio, int trials) {
        return Trials.of(trials, random -> {
            double[][] mixing = Matrices.gaussian(SENSORS, VOICES, random);
            double[][] heard = Matrices.times(mixing, voices.pick(VOICES, random));
            double power = Arrays.stream(heard)
                            .mapToDouble(sensor -> Matrices.dot(sensor, sensor) / sensor.length)
                            .sum()
                    / SENSORS;
            double noise = Math.sqrt(power) * Math.pow(10, -ratio / 20);
            for (double[] sensor : heard) {
                Arrays.setAll(sensor, n -> sensor[n] + noise * random.nextGaussian());
            }
            return Matching.squaredError(mixing, method.mixing(covariances(heard)));
        });
    }

    /** Returns each frame's covariance less the noise, which is taken to be the least eigenvalue of any frame. */
    private static Covariances covariances(double[][] heard) {
        double[][] samples = Matrices.transpose(heard);
        double[][][] frames = new double[FRAMES][][];
        Arrays.setAll(frames, t -> Matrices.gram(Arrays.copyOfRange(samples, t * FRAME, (t + 1) * FRAME)));
        double noise = Arrays.stream(frames)
                .flatMapToDouble(
                        frame -> Arrays.stream(Matrices.eigen(frame, SENSORS, 0).values()))
                .min()
                .orElseThrow();
        List<ZMatrixRMaj> slabs = new ArrayList<>();
        for (double[][] frame : frames) {
            ZMatrixRMaj slab = new ZMatrixRMaj(SENSORS, SENSORS);
            for (int i = 0; i < SENSORS; i++) {
                for (int j = 0; j < SENSORS; j++) {
                    slab.setReal(i, j, (frame[i][j] - (i == j ? noise : 0)) / FRAME);
                }
            }
            slabs.add(slab);
        }
        return new Covariances(slabs);
    }

    private static Tensor tensor(Covariances frames) {
        double[][] parts = frames.rows();
        float[][] slabs = new float[parts.length][SENSORS * SENSORS];
        for (int t = 0; t < slabs.length; t++) {
            for (int k = 0; k < slabs[t].length; k++) {
                slabs[t][k] = (float) parts[t][2 * k];
            }
        }
        return Tensor.of(Shape.of(SENSORS, SENSORS), slabs);
    }

    /** Returns a mixing matrix that is real but for a phase in each column, without those phases. */
    private static double[][] real(ZMatrixRMaj mixing) {
        double[][] real = new double[mixing.numRows][mixing.numCols];
        for (int r = 0; r < mixing.numCols; r++) {
            double phase = Math.atan2(mixing.getImag(0, r), mixing.getReal(0, r));
            for (int i = 0; i < real.length; i++) {
                real[i][r] = Math.cos(phase) * mixing.getReal(i, r) + Math.sin(phase) * mixing.getImag(i, r);
            }
        }
        return real;
    }
}
