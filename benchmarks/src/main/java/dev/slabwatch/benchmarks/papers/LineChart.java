package dev.slabwatch.benchmarks.papers;

import dev.slabwatch.app.internal.failure.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;

/** Draws a few lines over the same values of x, as an SVG file. Its texts are the experiments' own, and hold no markup. */
final class LineChart {
    private static final int LEFT = 60;
    private static final int RIGHT = 440;
    private static final int TOP = 16;
    private static final int BOTTOM = 290;
    private static final int TICK = 5;
    private static final List<String> COLOURS = List.of("#767676", "#d55e00", "#0072b2", "#009e73");

    private final StringBuilder svg = new StringBuilder();
    private final double[] xs;

    LineChart(String xTitle, String yTitle, double[] xs) {
        this.xs = xs;
        add(
                "<svg xmlns='http://www.w3.org/2000/svg' width='620' height='336' font-family='sans-serif' font-size='13'>");
        add("<rect width='620' height='336' fill='white'/>");
        add("<text x='%d' y='328' text-anchor='middle'>%s</text>", (LEFT + RIGHT) / 2, xTitle);
        add(
                "<text transform='translate(18 %d) rotate(-90)' text-anchor='middle'>%s</text>",
                (TOP + BOTTOM) / 2, yTitle);
    }

    /** Writes the chart, given for each x the value of each line. */
    void write(List<String> names, List<double[]> values, Path file) {
        DoubleSummaryStatistics all =
                values.stream().flatMapToDouble(Arrays::stream).summaryStatistics();
        int low = TICK * (int) Math.floor(all.getMin() / TICK);
        int high = TICK * (int) Math.floor(all.getMax() / TICK + 1);
        DoubleUnaryOperator y = value -> BOTTOM - (value - low) / (high - low) * (BOTTOM - TOP);
        for (int tick = low; tick <= high; tick += TICK) {
            add("<path d='M%d %.1fH%d' stroke='#ddd'/>", LEFT, y.applyAsDouble(tick), RIGHT);
            add("<text x='%d' y='%.1f' text-anchor='end'>%d</text>", LEFT - 8, y.applyAsDouble(tick) + 4, tick);
        }
        for (double x : xs) {
            add("<text x='%.1f' y='%d' text-anchor='middle'>%.0f</text>", across(x), BOTTOM + 18, x);
        }
        for (int line = 0; line < names.size(); line++) {
            String colour = COLOURS.get(line);
            StringBuilder points = new StringBuilder();
            for (int n = 0; n < xs.length; n++) {
                double height = y.applyAsDouble(values.get(n)[line]);
                points.append(String.format(Locale.ROOT, "%.1f,%.1f ", across(xs[n]), height));
                add("<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>", across(xs[n]), height, colour);
            }
            add("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>", points, colour);
            add("<text x='%d' y='%d' fill='%s'>● %s</text>", RIGHT + 16, TOP + 12 + 22 * line, colour, names.get(line));
        }
        try {
            Files.writeString(file, svg + "</svg>\n");
        } catch (IOException e) {
            throw Failure.of("cannot write " + file, e);
        }
    }

    private double across(double x) {
        return LEFT + (x - xs[0]) / (xs[xs.length - 1] - xs[0]) * (RIGHT - LEFT);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void add(String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values)).append('\n');
    }
}
