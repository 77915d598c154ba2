package dev.slabwatch.benchmarks.papers;

import java.util.List;
import java.util.Locale;

/** An experiment's results, as Markdown. */
final class Report {
    private final StringBuilder text = new StringBuilder();

    Report line(String line) {
        text.append(text.isEmpty() ? "" : "\n").append(line).append('\n');
        return this;
    }

    /** Starts a table. */
    Report table(String... titles) {
        text.append(text.isEmpty() ? "" : "\n");
        row(List.of(titles));
        text.append("|---".repeat(titles.length)).append("|\n");
        return this;
    }

    Report row(String... cells) {
        return row(List.of(cells));
    }

    Report row(List<String> cells) {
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

    /** Returns a figure that has a target, marked if it misses it. */
    static String judged(String figure, boolean met) {
        return met ? figure : figure + " **missed**";
    }
}
