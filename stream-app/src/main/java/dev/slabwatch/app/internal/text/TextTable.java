package dev.slabwatch.app.internal.text;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lays out rows of text in columns, for a terminal. */
public final class TextTable {
    private TextTable() {}

    /** Returns lines that are safe to print. Every row must be as long as the first, and the last column is not padded. */
    public static List<String> of(List<List<String>> rows) {
        List<List<String>> safe = rows.stream()
                .map(row -> row.stream().map(Terminal::escape).toList())
                .toList();
        int[] widths = new int[rows.get(0).size()];
        safe.forEach(row -> Arrays.setAll(
                widths, column -> Math.max(widths[column], row.get(column).length())));
        return safe.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(column -> row.get(column)
                                + " ".repeat(widths[column] - row.get(column).length()))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .toList();
    }
}
