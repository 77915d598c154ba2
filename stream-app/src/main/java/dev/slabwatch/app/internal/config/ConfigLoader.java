package dev.slabwatch.app.internal.config;

import static dev.slabwatch.app.internal.config.ServiceSettings.ALERTS_TOPIC;
import static dev.slabwatch.app.internal.config.ServiceSettings.DEAD_LETTER_TOPIC;
import static dev.slabwatch.app.internal.config.ServiceSettings.SLABS_TOPIC;

import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Setting;
import dev.slabwatch.model.settings.SettingException;
import dev.slabwatch.model.settings.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Layers the defaults, the file, the environment and the command line, each over the one before. */
public final class ConfigLoader {
    private static final String VARIABLE = "SLABWATCH_";
    private static final String KAFKA = "kafka.";

    private static final List<String> HTTP_SECTIONS = List.of(Connections.REGISTRY, Connections.ALERTMANAGER);

    /** Kubernetes sets these in every pod beside a Service whose name starts with "slabwatch". */
    private static final Pattern SERVICE_LINK =
            Pattern.compile(".*_SERVICE_(HOST|PORT).*=.*|.*_PORT_\\d+_(TCP|UDP).*=.*|.*_PORT=(tcp|udp)://.*");

    /** Kafka properties that have a setting, which the rest of the program needs to see. */
    private static final Map<String, String> ALIASES = Map.of(
            "kafka.bootstrap.servers", ServiceSettings.BOOTSTRAP_SERVER.name(),
            "kafka.application.id", ServiceSettings.APPLICATION_ID.name());

    private static final List<String> SERVICE_NAMES = names(ServiceSettings.ALL);
    private static final List<String> DETECTOR_NAMES = names(DetectorSettings.ALL);
    private static final List<String> EVENT_NAMES = names(EventSettings.PER_STREAM);
    private static final List<String> NAMES = Stream.of(DETECTOR_NAMES, SERVICE_NAMES, EVENT_NAMES)
            .flatMap(List::stream)
            .toList();

    private final Map<String, String> kafka = new HashMap<>();
    private final Set<String> named = new HashSet<>();
    private Settings service = Settings.of(ServiceSettings.ALL);
    private Settings detector = DetectorSettings.defaults();
    private Settings events = Settings.of(EventSettings.PER_STREAM);

    private ConfigLoader() {}

    /** Returns the checked settings, or throws {@link SettingException} with the name and place of a bad one. */
    public static Config load(Optional<Path> file, Map<String, String> environment, List<Assignment> commandLine) {
        List<Assignment> overFile = new ArrayList<>(variables(environment));
        overFile.addAll(commandLine);
        return new ConfigLoader().layer(file.map(ConfigFile::new), overFile, new Proxies(environment));
    }

    private Config layer(Optional<ConfigFile> file, List<Assignment> overFile, Proxies proxies) {
        file.ifPresent(yaml -> yaml.general.forEach(this::apply));
        overFile.forEach(this::apply);
        check(
                detector,
                events,
                "",
                Stream.concat(file.stream().flatMap(yaml -> yaml.general.stream()), overFile.stream())
                        .toList());
        if (Stream.of(SLABS_TOPIC, ALERTS_TOPIC, DEAD_LETTER_TOPIC)
                        .map(service::get)
                        .distinct()
                        .count()
                < 3) {
            throw new SettingException(
                    "slabs-topic, alerts-topic and dead-letter-topic must name three different topics");
        }
        Optional<String> eventsTopic = service.get(ServiceSettings.EVENTS_TOPIC);
        if (Stream.of(SLABS_TOPIC, ALERTS_TOPIC, DEAD_LETTER_TOPIC)
                .anyMatch(topic -> eventsTopic.equals(Optional.of(service.get(topic))))) {
            throw new SettingException("events-topic must name a topic of its own, or be none");
        }
        List<Config.StreamRule> rules = new ArrayList<>();
        file.ifPresent(yaml -> yaml.byPattern.forEach((pattern, own) -> rules.add(rule(pattern, own, overFile))));
        return new Config(
                service,
                detector,
                events,
                rules,
                new Connections(
                        kafka,
                        http(Connections.REGISTRY, file, overFile),
                        http(Connections.ALERTMANAGER, file, overFile),
                        file.map(yaml -> yaml.sources).orElse(List.of()),
                        proxies),
                named,
                file.map(yaml -> yaml.quiet).orElse(List.of()),
                System.currentTimeMillis());
    }

    /** Returns the options of one section. A relative path in the file starts in the file's folder. */
    private static HttpOptions http(String section, Optional<ConfigFile> file, List<Assignment> overFile) {
        List<Assignment> inFile = within(section, file.map(yaml -> yaml.general).orElse(List.of()));
        return HttpOptions.of(
                Stream.concat(inFile.stream(), within(section, overFile).stream())
                        .toList(),
                option -> inFile.contains(option) ? file.orElseThrow().folder() : Path.of(""));
    }

    private static List<Assignment> within(String section, List<Assignment> given) {
        return given.stream()
                .filter(option -> option.name().startsWith(section + "."))
                .map(option ->
                        new Assignment(option.name().substring(section.length() + 1), option.text(), option.place()))
                .toList();
    }

    private void apply(Assignment given) {
        Assignment.checkName(given.name(), given.place());
        if (HTTP_SECTIONS.stream().anyMatch(section -> given.name().startsWith(section + "."))) {
            return;
        }
        String name = ALIASES.getOrDefault(given.name(), given.name());
        named.add(name);
        if (EVENT_NAMES.contains(name)) {
            events = given.applyTo(events);
        }
        if (name.equals(KAFKA + "group.protocol") && given.text().strip().equalsIgnoreCase("streams")) {
            throw given.error(
                    "kafka.group.protocol=streams is not supported, since it bypasses the settings that make a"
                            + " takeover quick; leave it out");
        }
        if (name.startsWith(KAFKA)) {
            kafka.put(name.substring(KAFKA.length()), given.text());
        } else if (SERVICE_NAMES.contains(name)) {
            service = new Assignment(name, given.text(), given.place()).applyTo(service);
        } else if (DETECTOR_NAMES.contains(name)) {
            detector = given.applyTo(detector);
        } else if (!EVENT_NAMES.contains(name)) {
            throw given.error(String.valueOf(Setting.unknown(name, NAMES).getMessage()));
        }
    }

    private Config.StreamRule rule(String pattern, List<Assignment> own, List<Assignment> overFile) {
        Settings settings = detector;
        Settings ownEvents = events;
        for (Assignment assignment : own) {
            if (EVENT_NAMES.contains(assignment.name())) {
                ownEvents = assignment.applyTo(ownEvents);
            } else if (SERVICE_NAMES.contains(assignment.name())) {
                throw assignment.error(
                        "setting \"" + assignment.name() + "\" holds for all streams; move it to the top level");
            } else if (DETECTOR_NAMES.contains(assignment.name())) {
                settings = assignment.applyTo(settings);
            } else {
                throw assignment.error(
                        String.valueOf(Setting.unknown(assignment.name(), NAMES).getMessage()));
            }
        }
        for (Assignment assignment : overFile) {
            settings = DETECTOR_NAMES.contains(assignment.name()) ? assignment.applyTo(settings) : settings;
            ownEvents = EVENT_NAMES.contains(assignment.name()) ? assignment.applyTo(ownEvents) : ownEvents;
        }
        check(settings, ownEvents, "streams \"" + pattern + "\": ", own);
        return new Config.StreamRule(new NamePattern(pattern), settings, ownEvents);
    }

    /** Settings that contradict each other are reported at the last of these assignments that the complaint names. */
    private static void check(Settings settings, Settings events, String section, List<Assignment> given) {
        try {
            DetectorSettings.check(settings);
            EventSettings.check(events);
        } catch (SettingException e) {
            String message = String.valueOf(e.getMessage());
            throw given.stream()
                    .filter(assignment -> message.contains("\"" + assignment.name() + "\"")
                            || message.startsWith(assignment.name() + " "))
                    .reduce((earlier, later) -> later)
                    .map(assignment -> assignment.error(section + message))
                    .orElseGet(() -> new SettingException(section + message));
        }
    }

    private static List<Assignment> variables(Map<String, String> environment) {
        return new TreeMap<>(environment)
                .entrySet().stream()
                        .filter(variable -> variable.getKey().startsWith(VARIABLE))
                        .filter(variable -> !SERVICE_LINK
                                .matcher(variable.getKey() + "=" + variable.getValue())
                                .matches())
                        .map(variable ->
                                new Assignment(settingName(variable.getKey()), variable.getValue(), variable.getKey()))
                        .toList();
    }

    /** A Kafka property has at least two words, so a misspelt {@code SLABWATCH_KAFKA_PORT} is not taken for one. */
    private static String settingName(String variable) {
        String words = variable.substring(VARIABLE.length()).toLowerCase(Locale.ROOT);
        String name = words.replace('_', '-');
        for (String section : HTTP_SECTIONS) {
            if (name.startsWith(section + "-")) {
                return section + "." + name.substring(section.length() + 1).replaceFirst("^headers-", "headers.");
            }
        }
        return !NAMES.contains(name) && words.matches("kafka_.+_.+") ? words.replace('_', '.') : name;
    }

    private static List<String> names(List<Setting<?>> settings) {
        return settings.stream().map(Setting::name).toList();
    }
}
