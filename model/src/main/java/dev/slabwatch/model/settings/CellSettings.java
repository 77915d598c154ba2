package dev.slabwatch.model.settings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Rules that hold for some cells in place of their stream's. As text they are {@code *,errors {direction=up, min-change=5}}.
 *
 * @param values the text of each setting, by its name
 */
public record CellSettings(List<CellPattern> cells, Map<String, String> values) {
    private static final Pattern ENTRY = Pattern.compile("\\s*(.+?)\\s*\\{([^{}]*)}\\s*(?:;|$)", Pattern.DOTALL);

    static final Setting.Type<List<CellSettings>> TYPE = new Setting.Type<>(
            "a list such as `*,errors {direction=up, min-change=5}; *,disk {upper-limit=90}`", CellSettings::parse);

    /** Returns the text of one entry. It throws {@link SettingException} for a bad value, or a setting that no cell can have. */
    public static String text(String cells, Map<String, String> values) {
        values.forEach(CellSettings::check);
        return values.entrySet().stream()
                .map(value -> value.getKey() + "=" + value.getValue())
                .collect(Collectors.joining(", ", cells + " {", "}"));
    }

    /** Returns a stream's settings as they hold for these cells. */
    public Settings over(Settings stream) {
        Settings own = stream;
        for (Map.Entry<String, String> value : values.entrySet()) {
            own = own.with(value.getKey(), value.getValue());
        }
        return own;
    }

    /** Returns a stream's settings as they hold for one cell, given its name or else its position on each axis. The first entry that matches wins. */
    public static Settings forCell(Settings stream, List<String> cell) {
        List<CellSettings> entries = stream.get(DetectorSettings.CELLS);
        Settings own = stream;
        for (int n = entries.size() - 1; n >= 0; n--) {
            if (entries.get(n).cells().stream().anyMatch(pattern -> pattern.matches(cell.size(), cell::get))) {
                own = entries.get(n).over(own);
            }
        }
        return own;
    }

    private static List<CellSettings> parse(String text) {
        List<CellSettings> entries = new ArrayList<>();
        Matcher entry = ENTRY.matcher(text);
        for (int at = 0; at < text.length(); at = entry.end()) {
            if (!entry.region(at, text.length()).lookingAt()) {
                throw new IllegalArgumentException();
            }
            Map<String, String> values = new TreeMap<>();
            for (String pair : entry.group(2).split(",", -1)) {
                String[] parts = pair.split("=", 2);
                if (!pair.isBlank()) {
                    values.put(parts[0].strip(), parts.length == 2 ? parts[1].strip() : "");
                }
            }
            values.forEach(CellSettings::check);
            entries.add(new CellSettings(CellPattern.parseAll(entry.group(1)), Collections.unmodifiableMap(values)));
        }
        return List.copyOf(entries);
    }

    private static void check(String name, String text) {
        DetectorSettings.PER_CELL.stream()
                .filter(setting -> setting.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new SettingException("\"" + name + "\" cannot be set for cells; those that can are "
                        + DetectorSettings.PER_CELL.stream().map(Setting::name).collect(Collectors.joining(", "))))
                .parse(text);
    }
}
