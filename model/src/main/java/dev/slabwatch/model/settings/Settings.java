package dev.slabwatch.model.settings;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Immutable values for a list of settings. Each value is checked when it is set. */
public final class Settings {
    private final List<Setting<?>> definitions;
    private final Map<String, String> texts;

    private Settings(List<Setting<?>> definitions, Map<String, String> texts) {
        this.definitions = definitions;
        this.texts = texts;
    }

    /** Returns these settings at their defaults. */
    public static Settings of(List<Setting<?>> definitions) {
        return new Settings(List.copyOf(definitions), Map.of());
    }

    /** Returns a copy with one value changed, or throws {@link SettingException}. */
    public Settings with(String name, String text) {
        Setting<?> setting = definitions.stream()
                .filter(candidate -> candidate.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Setting.unknown(
                        name, definitions.stream().map(Setting::name).toList()));
        setting.parse(text);
        Map<String, String> changed = new HashMap<>(texts);
        changed.put(name, text.strip());
        return new Settings(definitions, changed);
    }

    public <T> T get(Setting<T> setting) {
        return setting.parse(text(setting));
    }

    /** Returns the value as it was written, or the default. */
    public String text(Setting<?> setting) {
        return texts.getOrDefault(setting.name(), setting.defaultText());
    }

    /** Says whether the value differs from the default. */
    public boolean isChanged(Setting<?> setting) {
        return texts.containsKey(setting.name()) && !get(setting).equals(setting.parse(setting.defaultText()));
    }

    public List<Setting<?>> definitions() {
        return definitions;
    }
}
