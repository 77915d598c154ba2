package dev.slabwatch.model.settings;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A value for some of a tensor's modes. Mode 0 is time; 1, 2 and 3 are a slab's rows, columns and layers. */
public final class PerMode<T> {
    private static final List<String> NAMES = List.of("time", "rows", "columns", "layers");
    static final int MOST_MODES = 8;

    private static final int ALL = -1;
    private static final String MODES = "a mode is time, rows, columns, layers or its number from 0";

    private final Map<Integer, T> values;

    private PerMode(Map<Integer, T> values) {
        this.values = Map.copyOf(values);
    }

    public Optional<T> get(int mode) {
        return Optional.ofNullable(values.getOrDefault(mode, values.get(ALL)));
    }

    /** The type written {@code none}, {@code VALUE} for every mode, or {@code MODE:VALUE,MODE:VALUE}. */
    static <T> Setting.Type<PerMode<T>> of(Setting.Type<T> type) {
        return new Setting.Type<>(
                "none, or " + type.allowed() + " for all modes, or a list of MODE:VALUE (" + MODES + ")", text -> {
                    Map<Integer, T> values = new HashMap<>();
                    for (String item : text.equalsIgnoreCase("none") ? new String[0] : text.split(",", -1)) {
                        int colon = item.indexOf(':');
                        values.put(
                                colon < 0 ? ALL : mode(item.substring(0, colon)),
                                type.parser().apply(item.substring(colon + 1).strip()));
                    }
                    return new PerMode<>(values);
                });
    }

    /** The type written {@code none}, {@code all}, or {@code MODE,MODE}. */
    static Setting.Type<PerMode<Boolean>> chosen() {
        return new Setting.Type<>("none, all, or a list of modes (" + MODES + ")", text -> {
            Map<Integer, Boolean> values = new HashMap<>();
            switch (text.toLowerCase(Locale.ROOT)) {
                case "none", "false" -> {}
                case "all", "true" -> values.put(ALL, true);
                default -> List.of(text.split(",", -1)).forEach(item -> values.put(mode(item), true));
            }
            return new PerMode<>(values);
        });
    }

    private static int mode(String text) {
        String word = text.strip().toLowerCase(Locale.ROOT);
        return NAMES.contains(word)
                ? NAMES.indexOf(word)
                : Setting.whole(0, MOST_MODES - 1).parser().apply(word);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof PerMode<?> perMode && values.equals(perMode.values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }
}
