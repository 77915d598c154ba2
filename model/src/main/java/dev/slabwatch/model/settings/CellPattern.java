package dev.slabwatch.model.settings;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/**
 * A row, column or cell, with one part for each axis: a name, a position, or {@code *} for any. Axes left out at the end
 * match anything.
 */
public record CellPattern(List<String> parts) {
    static Setting.Type<List<CellPattern>> list() {
        return new Setting.Type<>(
                "patterns separated by `;`, each with a name, a position or `*` for each axis, separated by `,`",
                CellPattern::parseAll);
    }

    /** Reads patterns such as {@code checkout,*; *,3}, or throws {@link IllegalArgumentException}. */
    public static List<CellPattern> parseAll(String text) {
        return Arrays.stream(text.split(";", -1))
                .filter(pattern -> !pattern.isBlank())
                .map(CellPattern::parse)
                .toList();
    }

    /** Returns the text that {@link #parseAll} reads as these patterns. */
    public static String text(List<CellPattern> patterns) {
        return patterns.stream().map(pattern -> String.join(",", pattern.parts)).collect(Collectors.joining("; "));
    }

    /** Says whether this matches a cell, given its name or else its position on each of so many axes. */
    public boolean matches(int axes, IntFunction<String> names) {
        boolean matches = parts.size() <= axes;
        for (int axis = 0; matches && axis < parts.size(); axis++) {
            matches = parts.get(axis).equals("*") || parts.get(axis).equals(names.apply(axis));
        }
        return matches;
    }

    private static CellPattern parse(String text) {
        List<String> parts =
                Arrays.stream(text.split(",", -1)).map(String::strip).toList();
        if (parts.size() > 3 || parts.contains("")) {
            throw new IllegalArgumentException(
                    "\"" + text.strip() + "\" is not a pattern of cells, such as checkout,*");
        }
        return new CellPattern(parts);
    }
}
