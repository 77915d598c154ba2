package dev.slabwatch.model;

import dev.slabwatch.model.data.Finding;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A made-up stream that a test damages and then runs through a detector. */
final class Feed {
    static final long HOUR = 3_600_000;

    final Shape shape;
    final double[][] values;
    final SplittableRandom random;

    private long interval = HOUR;

    /** Gives the value of one cell of one slab. */
    interface Cell {
        double at(int seq, int cell);
    }

    private Feed(int slabs, long seed, int... lengths) {
        shape = Shape.of(lengths);
        values = new double[slabs][(int) shape.cells()];
        random = new SplittableRandom(seed);
    }

    static Feed zeros(int slabs, int... lengths) {
        return new Feed(slabs, 1, lengths);
    }

    /** Two patterns, one with a daily cycle and one at random, around 40 with noise of 1. */
    static Feed gaussian(long seed, int slabs, int... lengths) {
        Feed feed = patterned(seed, slabs, lengths);
        return feed.map(mean -> 20 * mean + feed.random.nextGaussian());
    }

    static Feed poisson(long seed, double rate, int slabs, int... lengths) {
        Feed feed = patterned(seed, slabs, lengths);
        return feed.map(mean -> feed.count(rate * mean / 2));
    }

    /** Independent cells with Gaussian noise around one level. */
    static Feed noise(long seed, int slabs, int cells, double level, double sigma) {
        Feed feed = new Feed(slabs, seed, cells);
        return feed.map(zero -> level + sigma * feed.random.nextGaussian());
    }

    /** Frames of 32 × 40 × 3 that show a still, smooth scene with sensor noise. */
    static Feed room(long seed, int frames) {
        Feed feed = new Feed(frames, seed, 32, 40, 3);
        return feed.set(0, frames, (t, k) -> {
            int row = k / 120;
            int column = k / 3 % 40;
            return Math.rint(110
                    + 40 * Math.sin(seed + row / 4.0 + k % 3)
                    + 30 * Math.cos(2.0 * seed + column / 5.0)
                    + 2 * feed.random.nextGaussian());
        });
    }

    /** Returns the ids of the incidents, in order. */
    static List<Long> incidents(List<Verdict> verdicts) {
        return verdicts.stream()
                .flatMap(verdict -> verdict.incident().stream().boxed())
                .distinct()
                .toList();
    }

    /** Returns the first alert that has a reason of this sort. */
    static Verdict firstWith(Finding.How how, List<Verdict> verdicts) {
        return verdicts.stream()
                .filter(verdict -> verdict.status() == Verdict.Status.ALERT
                        && verdict.finding().orElseThrow().reasons().stream()
                                .anyMatch(reason -> reason.how().equals(Optional.of(how))))
                .findFirst()
                .orElseThrow();
    }

    static Settings settings(String... pairs) {
        Settings settings = DetectorSettings.defaults();
        for (String pair : pairs) {
            settings = settings.with(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
        }
        return settings;
    }

    static List<Verdict> run(List<Slab> slabs, String... settings) {
        Detector detector = new Detector(settings(settings));
        List<Verdict> verdicts = new ArrayList<>();
        slabs.forEach(slab -> verdicts.add(detector.judge(slab)));
        return verdicts;
    }

    static List<Integer> alerts(List<Verdict> verdicts) {
        return IntStream.range(0, verdicts.size())
                .filter(n -> verdicts.get(n).status() == Verdict.Status.ALERT)
                .boxed()
                .toList();
    }

    static List<Integer> range(int from, int to) {
        return IntStream.range(from, to).boxed().toList();
    }

    static Finding finding(List<Verdict> verdicts, int seq) {
        return verdicts.get(seq).finding().orElseThrow();
    }

    double count(double mean) {
        int count = 0;
        for (double waited = random.nextExponential(); waited < mean; waited += random.nextExponential()) {
            count++;
        }
        return count;
    }

    Feed set(int from, int to, Cell cell) {
        for (int t = from; t < to; t++) {
            for (int k = 0; k < values[t].length; k++) {
                values[t][k] = cell.at(t, k);
            }
        }
        return this;
    }

    /** Sets one cell only. */
    Feed set(int from, int to, Cell value, int cell) {
        return set(from, to, (t, k) -> k == cell ? value.at(t, k) : values[t][k]);
    }

    Feed addTo(int cell, int from, int to, double change) {
        return set(from, to, (t, k) -> values[t][k] + change, cell);
    }

    Feed everyMinutes(int minutes) {
        interval = 60_000L * minutes;
        return this;
    }

    Feed add(int from, int to, Cell change) {
        return set(from, to, (t, k) -> values[t][k] + change.at(t, k));
    }

    Feed spike(int seq, double size, int... index) {
        values[seq][(int) shape.cell(index)] += size;
        return this;
    }

    Feed map(DoubleUnaryOperator change) {
        return set(0, values.length, (t, k) -> change.applyAsDouble(values[t][k]));
    }

    /** Returns the slabs, which are an hour apart unless {@link #everyMinutes} says otherwise. */
    List<Slab> slabs() {
        List<Slab> slabs = new ArrayList<>();
        for (int t = 0; t < values.length; t++) {
            slabs.add(Slab.dense(shape, values[t].clone()).withTime(t * interval));
        }
        return slabs;
    }

    List<Verdict> run(String... settings) {
        return run(slabs(), settings);
    }

    List<Integer> alerts(String... settings) {
        return alerts(run(settings));
    }

    List<Integer> alertsFrom(int first, String... settings) {
        return alerts(settings).stream().filter(seq -> seq >= first).toList();
    }

    private static Feed patterned(long seed, int slabs, int... lengths) {
        Feed feed = new Feed(slabs, seed, lengths);
        for (int pattern = 0; pattern < 2; pattern++) {
            double[][] factors = IntStream.of(lengths)
                    .mapToObj(length -> feed.random.doubles(length, 0.7, 1.3).toArray())
                    .toArray(double[][]::new);
            for (int t = 0; t < slabs; t++) {
                double amount =
                        pattern == 0 ? 1 + 0.5 * Math.sin(t * Math.PI / 12) : 1 + 0.1 * feed.random.nextGaussian();
                for (int k = 0; k < feed.values[t].length; k++) {
                    int[] index = feed.shape.index(k);
                    feed.values[t][k] += IntStream.range(0, lengths.length)
                            .mapToDouble(axis -> factors[axis][index[axis]])
                            .reduce(amount, (a, b) -> a * b);
                }
            }
        }
        return feed;
    }
}
