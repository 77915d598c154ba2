package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.app.internal.backtest.labels.FalseIncidents;
import dev.slabwatch.model.internal.algebra.Quantiles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The share of a family's incidents that would be caught if its thresholds were all scaled by the one factor that
 * spends an allowance of false pages. A detector cannot raise this figure by alerting more.
 */
final class EqualNoise {
    /** False pages per 1,000 slabs. The figure is the mean over these. */
    private static final List<Double> ALLOWANCES = List.of(0.5, 1.0, 2.0);

    /** A false incident pages again each time that it has lasted this many slabs more. */
    private static final int SLABS_PER_PAGE = 48;

    /** The factors that are tried let from the least to the most share of slabs alert, in equal ratios. */
    private static final int FACTORS = 60;

    private static final double LEAST_SHARE = 1e-4;
    private static final double MOST_SHARE = 0.3;

    /** One stream's scored slabs: each one's score over its threshold, and which are labelled. */
    @SuppressWarnings("ArrayRecordComponent")
    record Scored(double[] ratios, BitSet labelled) {
        double caught(double factor) {
            BitSet alerts = new BitSet();
            labelled.stream().filter(t -> ratios[t] > factor).forEach(alerts::set);
            return RealStream.caught(labelled, alerts);
        }

        int falsePages(double factor) {
            int[] alerts = IntStream.range(0, ratios.length)
                    .filter(t -> ratios[t] > factor && !isNearLabel(t))
                    .toArray();
            int pages = 0;
            int opening = 0;
            for (int n = 0; n < alerts.length; n++) {
                if (n + 1 == alerts.length || alerts[n + 1] - alerts[n] > FalseIncidents.NEAR) {
                    pages += 1 + (alerts[n] - alerts[opening]) / SLABS_PER_PAGE;
                    opening = n + 1;
                }
            }
            return pages;
        }

        private boolean isNearLabel(int t) {
            int next = labelled.nextSetBit(Math.max(0, t - FalseIncidents.NEAR));
            return next >= 0 && next <= t + FalseIncidents.NEAR;
        }
    }

    /** The means over a family's streams at one factor. */
    private record Point(double caught, double pagesPer1000) {}

    private EqualNoise() {}

    /** Returns the share, or NaN if no stream has an incident. */
    static double caught(List<Scored> family) {
        if (family.stream().allMatch(stream -> stream.labelled().isEmpty())) {
            return Double.NaN;
        }
        List<Point> curve =
                factors(family).mapToObj(factor -> point(family, factor)).toList();
        return ALLOWANCES.stream()
                .mapToDouble(allowance -> curve.stream()
                        .filter(point -> point.pagesPer1000() <= allowance)
                        .mapToDouble(Point::caught)
                        .max()
                        .orElse(0))
                .average()
                .orElseThrow();
    }

    private static DoubleStream factors(List<Scored> family) {
        double[] ratios = family.stream()
                .flatMapToDouble(stream -> Arrays.stream(stream.ratios()))
                .toArray();
        return IntStream.range(0, FACTORS)
                .mapToDouble(n -> LEAST_SHARE * Math.pow(MOST_SHARE / LEAST_SHARE, n / (FACTORS - 1.0)))
                .map(share -> Quantiles.of(ratios, 1 - share));
    }

    private static Point point(List<Scored> family, double factor) {
        return new Point(
                family.stream()
                        .filter(stream -> !stream.labelled().isEmpty())
                        .mapToDouble(stream -> stream.caught(factor))
                        .average()
                        .orElseThrow(),
                family.stream()
                        .mapToDouble(stream -> 1000.0 * stream.falsePages(factor) / stream.ratios().length)
                        .average()
                        .orElseThrow());
    }
}
