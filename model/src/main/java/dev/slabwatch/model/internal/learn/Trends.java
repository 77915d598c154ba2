package dev.slabwatch.model.internal.learn;

import dev.slabwatch.model.internal.algebra.Quantiles;
import dev.slabwatch.model.internal.baseline.CellMapping;
import dev.slabwatch.model.internal.kind.KindTuning;
import dev.slabwatch.model.internal.stream.Differencing;
import dev.slabwatch.model.internal.stream.GridLayout;
import dev.slabwatch.model.internal.stream.Observation;
import dev.slabwatch.model.internal.stream.SlabInterval;
import dev.slabwatch.model.internal.stream.Values;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds the cells that have no level to return to, and so are better modelled by their changes. */
final class Trends {
    private Trends() {}

    /**
     * Says whether the cells are due to be tested again. They are once in {@code windowSlabs} slabs, and more often
     * while the window, which starts at {@code oldestSeq}, spans fewer.
     */
    static boolean isReviewDue(long lastLaidOutAt, long seq, long oldestSeq, int windowSlabs) {
        // The seq alone does not give the age, since it carries on when a stream starts again in a new shape.
        boolean young = seq <= windowSlabs || seq - oldestSeq + 1 < windowSlabs;
        long every = young ? LearnTuning.YOUNG_REVIEW_SLABS : windowSlabs;
        return seq / every > lastLaidOutAt / every;
    }

    /**
     * Returns the layout with the differencing that suits the window. Cells stay as they were on the last layout unless
     * the window speaks clearly against that, since a cell that changes loses its long memory. They are tested only if
     * {@code test} is set.
     */
    static GridLayout differenced(GridLayout layout, GridLayout last, List<Observation> window, boolean test) {
        boolean had = last.differencing().anchors().length > 0;
        if (!had && !test) {
            return layout;
        }
        double[] anchors = new double[layout.grid().size()];
        Arrays.fill(anchors, Double.NaN);
        anchors = had
                ? CellMapping.between(last.with(Differencing.NONE), layout)
                        .over(last.differencing().anchors())
                        .clone()
                : anchors;
        List<double[]> slabs = test
                ? window.stream()
                        .map(slab -> Values.listed(layout.readAsSent(slab)))
                        .toList()
                : List.of();
        long interval = SlabInterval.of(window);
        long day = interval == 0 ? Long.MAX_VALUE : Duration.ofDays(1).toMillis() / interval;
        double[] series = new double[slabs.size()];
        double[] near = test ? totalChanges(slabs, 1) : series;
        double[] far = test ? totalChanges(slabs, Math.max(1, slabs.size() / 4)) : series;
        for (int k = 0; test && k < anchors.length; k++) {
            if (Double.isNaN(anchors[k]) && !(far[k] > LearnTuning.LEAST_TREND_RATIO * near[k])) {
                continue;
            }
            int count = 0;
            for (double[] slab : slabs) {
                series[count] = slab[k];
                count += Double.isNaN(slab[k]) ? 0 : 1;
            }
            anchors[k] = anchor(Arrays.copyOf(series, count), anchors[k], day);
        }

        return DoubleStream.of(anchors).allMatch(Double::isNaN)
                ? layout
                : layout.with(new Differencing(anchors, interval < SlabInterval.LEAST_TIMED_MILLIS ? 0 : interval));
    }

    /**
     * Returns the sum of a sample of the sizes of each cell's changes over this many slabs. It rules out most cells far
     * faster than the tests do.
     */
    private static double[] totalChanges(List<double[]> slabs, int lag) {
        double[] totals = new double[slabs.get(0).length];
        for (int t = lag; t < slabs.size(); t += LearnTuning.TREND_SAMPLING_STEP) {
            double[] now = slabs.get(t);
            double[] before = slabs.get(t - lag);
            for (int k = 0; k < totals.length; k++) {
                double size = Math.abs(now[k] - before[k]);
                totals[k] += size >= 0 ? size : 0;
            }
        }
        return totals;
    }

    /**
     * Returns the anchor for a cell with these values, given its last one and the number of slabs in a day. NaN means
     * that it is read as it is.
     */
    static double anchor(double[] series, double last, long day) {
        if (isCounter(series, last == 0)) {
            return 0;
        }
        boolean was = last > 0;
        if (series.length < LearnTuning.LEAST_GROWTH_SLABS) {
            return was ? last : Double.NaN;
        }
        double slope = slope(series, series.length / 4);
        double step = spread(series, 1, slope);
        double leniency = was ? LearnTuning.TREND_HYSTERESIS : 1;
        boolean trends = step > 0
                && (growsSteadily(series, LearnTuning.LEAST_GROWTH * step / leniency, slope)
                        || (wanders(series, slope, step, leniency) && (was || isPlainWalk(series, step, day))));
        return !trends
                ? Double.NaN
                : was ? last : DoubleStream.of(series).map(Math::abs).max().orElseThrow();
    }

    /** A counter never falls, except to start again. It stays a counter while it stands still. */
    private static boolean isCounter(double[] series, boolean was) {
        int rises = 0;
        int restarts = 0;
        int falls = 0;
        for (int t = 1; t < series.length && falls <= LearnTuning.MOST_COUNTER_FALLS; t++) {
            boolean restart = Differencing.isRestart(series[t - 1], series[t]);
            rises += series[t] > series[t - 1] ? 1 : 0;
            restarts += restart ? 1 : 0;
            falls += series[t] < series[t - 1] && !restart ? 1 : 0;
        }
        return was
                ? falls + restarts <= LearnTuning.MOST_COUNTER_FALLS + rises / LearnTuning.RISES_PER_RESTART
                        && falls <= LearnTuning.MOST_COUNTER_FALLS
                : falls == 0 && rises >= LearnTuning.RISES_PER_RESTART * (1 + restarts);
    }

    /**
     * This is a variance-ratio test with robust spreads. A random walk's changes over n slabs are √n times those over
     * one. Those of noise are no larger, and those of a smooth cycle are n times as large.
     */
    private static boolean wanders(double[] series, double slope, double step, double leniency) {
        return series.length >= LearnTuning.LEAST_WALK_SLABS
                && IntStream.iterate(2, lag -> lag <= series.length / 4, lag -> lag + 1 + lag / 4)
                        .allMatch(lag -> {
                            double ratio = spread(series, lag, slope) / (step * Math.sqrt(lag));
                            return Math.abs(Math.log(ratio))
                                    < leniency * LearnTuning.WALK_TOLERANCE * Math.sqrt((double) lag / series.length);
                        });
    }

    /**
     * Real metrics often wander for some hours. They differ from a random walk by their bursts, or by being back where
     * they were a day later.
     */
    private static boolean isPlainWalk(double[] series, double step, long day) {
        double[] sizes = changes(series, 1);
        Arrays.setAll(sizes, t -> Math.abs(sizes[t]));
        boolean returns = day > 0
                && day < series.length
                && spread(series, (int) day, 0) < LearnTuning.LEAST_DAILY_WANDER * step * Math.sqrt((double) day);
        return !returns
                && Quantiles.inPlace(sizes, sizes.length, LearnTuning.WALK_STEP_QUANTILE)
                        <= LearnTuning.LARGEST_WALK_STEP * step;
    }

    /** Says whether each quarter of the series has about the same slope, and that is steep enough. */
    private static boolean growsSteadily(double[] series, double leastSlope, double slope) {
        int quarter = series.length / 4;
        return Math.abs(slope) > leastSlope
                && IntStream.range(0, 4).allMatch(part -> {
                    double[] piece = Arrays.copyOfRange(series, part * quarter, (part + 1) * quarter);
                    return Math.abs(slope(piece, quarter / 2) - slope) < LearnTuning.GROWTH_TOLERANCE * Math.abs(slope);
                });
    }

    private static double spread(double[] series, int lag, double slope) {
        double[] sizes = changes(series, lag);
        Arrays.setAll(sizes, t -> Math.abs(sizes[t] - lag * slope));
        return Quantiles.inPlace(sizes, sizes.length, KindTuning.SPREAD_QUANTILE);
    }

    private static double slope(double[] series, int lag) {
        return Quantiles.median(changes(series, lag)) / lag;
    }

    private static double[] changes(double[] series, int lag) {
        double[] changes = new double[series.length - lag];
        Arrays.setAll(changes, t -> series[t + lag] - series[t]);
        return changes;
    }
}
