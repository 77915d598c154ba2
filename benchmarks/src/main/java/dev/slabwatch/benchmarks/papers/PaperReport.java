package dev.slabwatch.benchmarks.papers;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** An experiment's results, as Markdown. */
final class PaperReport {
    private final StringBuilder text = new StringBuilder();

    PaperReport line(String line) {
        text.append(text.isEmpty() ? "" : "\n").append(line).append('\n');
        return this;
    }

    /** Starts a table. */
    PaperReport table(String... titles) {
        text.append(text.isEmpty() ? "" : "\n");
        row(List.of(titles));
        text.append("|---".repeat(titles.length)).append("|\n");
        return this;
    }

    PaperReport row(String... cells) {
        return row(List.of(cells));
    }

    PaperReport row(List<String> cells) {
        text.append("| ").append(String.join(" | ", cells)).append(" |\n");
        return this;
    }

    String markdown() {
        return text.toString();
    }

    static String fixed(double value, int decimals) {
        return String.format(Locale.ROOT, "%." + decimals + "f", value);
    }

    static String scientific(double value) {
        return String.format(Locale.ROOT, "%.1e", value);
    }

    /** Returns a figure that is checked, marked if it lies outside its range. */
    static String judged(String figure, boolean met) {
        return met ? figure : figure + " **out of range**";
    }

    /** Returns the four slabs of the lowest weights, lowest first. */
    static List<Integer> lowest(double[] weights) {
        return IntStream.range(0, weights.length)
                .boxed()
                .sorted(Comparator.comparingDouble(t -> weights[t]))
                .limit(4)
                .toList();
    }
}
