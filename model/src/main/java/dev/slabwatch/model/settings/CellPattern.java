package dev.slabwatch.model.settings;

import java.util.Arrays;
import java.util.List;

/**
 * A row, column or cell, with one part for each axis: a name, a position, or {@code *} for any. Axes left out at the end
 * match anything.
 */
public record CellPattern(List<String> parts) {
    static Setting.Type<List<CellPattern>> list() {
        return new Setting.Type<>(
                "patterns separated by `;`, each with a name, a position or `*` for each axis, separated by `,`",
                text -> Arrays.stream(text.split(";", -1))
                        .filter(pattern -> !pattern.isBlank())
                        .map(CellPattern::parse)
                        .toList());
    }

    private static CellPattern parse(String text) {
        List<String> parts =
                Arrays.stream(text.split(",", -1)).map(String::strip).toList();
        if (parts.size() > 3 || parts.contains("")) {
            throw new IllegalArgumentException();
        }
        return new CellPattern(parts);
    }
}
