package dev.slabwatch.benchmarks.papers;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Repeats a trial with the seeds 1, 2, …, on every core. Each method so meets the same tensors. */
final class Trials {
    private Trials() {}

    static double[] of(int count, ToDoubleFunction<SplittableRandom> trial) {
        return each(count, trial::applyAsDouble).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    static <T> List<T> each(int count, Function<SplittableRandom, T> trial) {
        return IntStream.rangeClosed(1, count)
                .parallel()
                .mapToObj(seed -> trial.apply(new SplittableRandom(seed)))
                .toList();
    }

    static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    static double meanInDecibels(double[] values) {
        return 10 * Math.log10(mean(values));
    }
}
