package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.app.internal.text.Terminal;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;

/**
 * One line of the table. A figure that the data cannot give is NaN, which meets no target.
 *
 * @param target the range that {@code --check} insists on
 * @param starts our figure from each start, if {@code ours} is the mean of several
 * @param peers a figure for each peer, or none if the measure does not apply to them
 */
record AccuracyRow(String data, String measure, Target target, double ours, List<Double> starts, List<Double> peers) {
    /** The range in which our figure must lie. */
    record Target(double least, double most) {
        static final Target NONE = new Target(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

        static Target atLeast(double least) {
            return new Target(least, NONE.most);
        }

        static Target atMost(double most) {
            return new Target(NONE.least, most);
        }

        String text() {
            if (Double.isInfinite(least)) {
                return Double.isInfinite(most) ? "–" : "≤ " + shown(most);
            }
            return Double.isInfinite(most) ? "≥ " + shown(least) : shown(least) + " to " + shown(most);
        }

        private static String shown(double bound) {
            return new BigDecimal(bound, new MathContext(3))
                    .stripTrailingZeros()
                    .toPlainString();
        }

        boolean contains(double figure) {
            return equals(NONE) || (figure >= least && figure <= most);
        }
    }

    AccuracyRow(String data, String measure, Target target, double ours) {
        this(data, measure, target, ours, List.of());
    }

    AccuracyRow(String data, String measure, Target target, double ours, List<Double> peers) {
        this(data, measure, target, ours, List.of(), peers);
    }

    static String header(List<String> peers) {
        List<String> titles = new ArrayList<>(List.of("Data", "Measure", "Checked range", "Slabwatch"));
        titles.addAll(peers);
        return line(titles) + "\n" + "|---".repeat(titles.size()) + "|";
    }

    boolean isMet() {
        return target.contains(ours);
    }

    String markdown(int peerColumns) {
        List<String> cells = new ArrayList<>(List.of(
                escaped(data), measure, target.text(), figure(ours) + spread() + (isMet() ? "" : " **out of range**")));
        for (int n = 0; n < peerColumns; n++) {
            cells.add(figure(peers.isEmpty() ? Double.NaN : peers.get(n)));
        }
        return line(cells);
    }

    private String spread() {
        DoubleSummaryStatistics known = starts.stream()
                .mapToDouble(Double::doubleValue)
                .filter(start -> !Double.isNaN(start))
                .summaryStatistics();
        return known.getCount() < 2 ? "" : " (" + figure(known.getMin()) + " to " + figure(known.getMax()) + ")";
    }

    /** Returns text that a terminal and Markdown both show as it is. */
    static String escaped(String text) {
        return Terminal.escape(text).replaceAll("[\\\\|<*`\\[]", "\\\\$0");
    }

    static String figure(double value) {
        return Double.isNaN(value) ? "–" : String.format(Locale.ROOT, value < 0.1 ? "%.4f" : "%.3f", value);
    }

    static String line(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |";
    }
}
