package dev.slabwatch.app.internal.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Setting;
import dev.slabwatch.model.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The part of the configuration that can change while the service runs: the {@link DetectorSettings#RULES}, and the scheduled
 * quiet windows.
 *
 * @param streams the rules of each pattern of streams. The first that matches holds, and the last matches all.
 */
public record Rules(List<OfStreams> streams, List<ScheduledWindow> quiet) {
    /** The texts of the rules that are not at their defaults, by name. */
    public record OfStreams(String pattern, Map<String, String> texts) {}

    static OfStreams of(String pattern, Settings settings) {
        return new OfStreams(pattern, texts(settings));
    }

    /** Returns the texts of those rules among these settings that are not at their defaults. */
    public static Map<String, String> texts(Settings settings) {
        Map<String, String> texts = new TreeMap<>();
        DetectorSettings.RULES.stream()
                .filter(rule -> !settings.text(rule).equals(rule.defaultText()))
                .forEach(rule -> texts.put(rule.name(), settings.text(rule)));
        return texts;
    }

    /** Returns settings with these rules in place of their own, or throws {@link SettingException}. */
    public static Settings over(Settings settings, Map<String, String> texts) {
        Settings changed = settings;
        for (Setting<?> rule : DetectorSettings.RULES) {
            changed = changed.with(rule.name(), texts.getOrDefault(rule.name(), rule.defaultText()));
        }
        DetectorSettings.check(changed);
        return changed;
    }

    public Map<String, String> forStream(String stream) {
        for (OfStreams own : streams) {
            if (own.pattern().equals("*") || new NamePattern(own.pattern()).matches(stream)) {
                return own.texts();
            }
        }
        return Map.of();
    }

    public ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        ArrayNode patterns = json.putArray("streams");
        streams.forEach(own -> own.texts()
                .forEach(patterns.addObject().put("pattern", own.pattern()).putObject("rules")::put));
        ArrayNode windows = json.putArray("quiet");
        quiet.forEach(window -> window.fields().forEach(windows.addObject()::put));
        return json;
    }

    /** Reads what {@link #toJson} wrote, or throws {@link IllegalArgumentException}. */
    public static Rules fromJson(JsonNode json) {
        List<OfStreams> streams = json.required("streams")
                .valueStream()
                .map(own -> of(
                        own.required("pattern").asText(),
                        over(DetectorSettings.defaults(), textsOf(own.path("rules")))))
                .toList();
        return new Rules(
                streams,
                json.path("quiet")
                        .valueStream()
                        .map(window -> new ScheduledWindow(textsOf(window)))
                        .toList());
    }

    /** Returns the text of each field of a JSON object. */
    public static Map<String, String> textsOf(JsonNode object) {
        Map<String, String> texts = new TreeMap<>();
        object.forEachEntry((name, value) -> texts.put(name, value.asText()));
        return texts;
    }
}
