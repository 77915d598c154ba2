package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.SolverSettings;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Prints a table for each data set, with a row for each method at otherwise default settings. */
record MethodTable(Duration limit) {
    private static final List<String> METHODS = Arrays.stream(SolverSettings.Method.values())
            .filter(method -> method != SolverSettings.Method.AUTO)
            .map(method -> method.name().toLowerCase(Locale.ROOT))
            .toList();

    void print(List<RecordedTrial> trials) {
        // The first method would otherwise pay for compiling the code that all of them share.
        measure(trials.get(0), "auto");
        for (RecordedTrial trial : trials) {
            Map<String, Map<String, String>> results = new LinkedHashMap<>();
            METHODS.forEach(method -> results.put(method, measure(trial, method)));
            List<String> titles = results.values().stream()
                    .flatMap(result -> result.keySet().stream())
                    .distinct()
                    .toList();
            System.out.println(line(AccuracyRow.escaped(trial.name()), titles.stream()) + "\n"
                    + "|---".repeat(titles.size() + 1) + "|");
            results.forEach((method, result) ->
                    System.out.println(line(method, titles.stream().map(title -> result.getOrDefault(title, "–")))));
            System.out.println();
        }
    }

    private Map<String, String> measure(RecordedTrial trial, String method) {
        System.err.println(Terminal.escape(trial.name()) + ": " + method);
        TimedDetector detector = new TimedDetector(method, limit);
        Map<String, String> result = new LinkedHashMap<>();
        try {
            trial.run(detector::judge).forEach(row -> result.put(row.measure(), AccuracyRow.figure(row.ours())));
            result.put("Slabs per second", detector.speed());
        } catch (OutOfTime e) {
            result.put("Slabs per second", detector.speed() + ", given up after " + detector.slabs + " slabs");
        }
        return result;
    }

    private static String line(String first, Stream<String> rest) {
        return AccuracyRow.line(Stream.concat(Stream.of(first), rest).toList());
    }

    /** Counts the time spent in judging alone. */
    private static final class TimedDetector {
        private final Detector detector;
        private final Duration limit;
        private long nanos;
        private int slabs;

        TimedDetector(String method, Duration limit) {
            this.detector = new Detector(DetectorSettings.defaults().with("method", method));
            this.limit = limit;
        }

        Verdict judge(Slab slab) {
            if (nanos > limit.toNanos()) {
                throw new OutOfTime();
            }
            long start = System.nanoTime();
            Verdict verdict = detector.judge(slab);
            nanos += System.nanoTime() - start;
            slabs++;
            return verdict;
        }

        String speed() {
            double speed = slabs * 1e9 / nanos;
            return String.format(Locale.ROOT, speed < 10 ? "%.1f" : "%.0f", speed);
        }
    }

    private static final class OutOfTime extends RuntimeException {
        private static final long serialVersionUID = 1;
    }
}
