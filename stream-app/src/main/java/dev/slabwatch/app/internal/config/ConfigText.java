package dev.slabwatch.app.internal.config;

import dev.slabwatch.model.settings.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import org.yaml.snakeyaml.representer.Representer;
import org.yaml.snakeyaml.resolver.Resolver;

/** Writes settings as the YAML that {@link ConfigFile} reads, without the logins of addresses. */
final class ConfigText {
    private ConfigText() {}

    static String of(
            List<Settings> general, Set<String> given, List<Config.StreamRule> rules, List<ScheduledWindow> quiet) {
        Map<String, String> all = texts(general);
        Map<String, Object> file = new LinkedHashMap<>(all);
        file.keySet().retainAll(given);
        Map<String, Object> streams = new LinkedHashMap<>();
        for (Config.StreamRule rule : rules) {
            Map<String, String> own = texts(List.of(rule.settings(), rule.events()));
            own.entrySet().removeIf(setting -> setting.getValue().equals(all.get(setting.getKey())));
            streams.put(rule.pattern().toString(), own);
        }
        if (!streams.isEmpty()) {
            file.put("streams", streams);
        }
        if (!quiet.isEmpty()) {
            file.put(
                    "quiet",
                    quiet.stream().map(window -> new TreeMap<>(window.fields())).toList());
        }
        return yaml().dump(file);
    }

    private static Map<String, String> texts(List<Settings> groups) {
        Map<String, String> texts = new LinkedHashMap<>();
        groups.forEach(group -> group.definitions()
                .forEach(setting -> texts.put(
                        setting.name(),
                        setting.name().endsWith("-url")
                                ? ServerAddress.withoutLogins(group.text(setting))
                                : group.text(setting))));
        return texts;
    }

    /** Values are read as text, so numbers need no quotes. */
    private static Yaml yaml() {
        DumperOptions options = new DumperOptions();
        options.setDefaultFlowStyle(DumperOptions.FlowStyle.BLOCK);
        options.setNonPrintableStyle(DumperOptions.NonPrintableStyle.ESCAPE);
        Resolver allText = new Resolver() {
            @Override
            protected void addImplicitResolvers() {}
        };
        return new Yaml(new SafeConstructor(new LoaderOptions()), new Representer(options), options, allText);
    }
}
