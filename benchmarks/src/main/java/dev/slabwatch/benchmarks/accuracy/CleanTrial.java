package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The alert rate on clean streams, which may be at most twice {@code false-alarm-rate}. To show that it follows the
 * setting, a tenfold setting must give at least a quarter of its own rate, and three times the alerts.
 */
record CleanTrial(CleanStream.Noise noise, Shape shape) implements Trial {
    static final List<CleanTrial> ALL = Arrays.stream(CleanStream.Noise.values())
            .flatMap(noise -> Stream.of(Shape.of(20), Shape.of(16, 12), Shape.of(6, 5, 4))
                    .map(shape -> new CleanTrial(noise, shape)))
            .toList();

    private static final int STREAMS = 5;
    private static final int JUDGED_PER_STREAM = 2000;
    private static final int LONGEST_WARM_UP = 1000;
    private static final double LOW = 0.002;
    private static final double HIGH = 0.02;

    @Override
    public List<AccuracyRow> run() {
        return rows("clean " + noise.title + ", " + shape, alertRate(LOW), alertRate(HIGH));
    }

    static List<AccuracyRow> rows(String name, double atLow, double atHigh) {
        AccuracyRow.Target following = new AccuracyRow.Target(Math.max(HIGH / 4, 3 * atLow), 2 * HIGH);
        return List.of(
                new AccuracyRow(name, "Alerts at rate " + LOW, AccuracyRow.Target.atMost(2 * LOW), atLow),
                new AccuracyRow(name, "Alerts at rate " + HIGH, following, atHigh));
    }

    private double alertRate(double rate) {
        Settings settings =
                DetectorSettings.defaults().with(DetectorSettings.FALSE_ALARM_RATE.name(), Double.toString(rate));
        long alerts = IntStream.range(0, STREAMS)
                .parallel()
                .mapToLong(seed -> alerts(settings, seed))
                .sum();
        return (double) alerts / (STREAMS * JUDGED_PER_STREAM);
    }

    private long alerts(Settings settings, int seed) {
        CleanStream stream = new CleanStream(shape, noise, seed);
        Detector detector = new Detector(settings);
        long alerts = 0;
        for (int judged = 0; judged < JUDGED_PER_STREAM; ) {
            Verdict verdict = detector.judge(stream.next());
            if (verdict.status() != Verdict.Status.WARMING) {
                judged++;
                alerts += verdict.status() == Verdict.Status.ALERT ? 1 : 0;
            } else if (verdict.seq() > LONGEST_WARM_UP) {
                throw Failure.of("a clean " + shape + " stream is still warming at slab " + verdict.seq());
            }
        }
        return alerts;
    }
}
