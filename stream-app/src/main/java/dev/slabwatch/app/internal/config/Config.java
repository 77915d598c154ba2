package dev.slabwatch.app.internal.config;

import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Setting;
import dev.slabwatch.model.settings.Settings;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Everything that the user has set, checked. Immutable. */
public final class Config {
    /** Room for a record's key and headers, and for those that a dead letter adds. */
    private static final int RECORD_OVERHEAD = 1 << 20;

    /** The detector and event settings of the streams whose names match. */
    record StreamRule(NamePattern pattern, Settings settings, Settings events) {}

    private final Settings service;
    private final Settings detector;
    private final Settings events;
    private final List<StreamRule> rules;
    private final Connections connections;
    private final Set<String> given;
    private final List<ScheduledWindow> quiet;
    private final long loadedAt;

    Config(
            Settings service,
            Settings detector,
            Settings events,
            List<StreamRule> rules,
            Connections connections,
            Set<String> given,
            List<ScheduledWindow> quiet,
            long loadedAt) {
        this.service = service;
        this.detector = detector;
        this.events = events;
        this.rules = List.copyOf(rules);
        this.connections = connections;
        this.given = Set.copyOf(given);
        this.quiet = List.copyOf(quiet);
        this.loadedAt = loadedAt;
    }

    /** Returns the value of one of {@link ServiceSettings}. This parses its text, so keep it out of inner loops. */
    public <T> T get(Setting<T> setting) {
        return service.get(setting);
    }

    /** Says whether the user named this setting, even if only to give its default. */
    public boolean isGiven(Setting<?> setting) {
        return given.contains(setting.name());
    }

    /** Returns a copy with one of {@link ServiceSettings} changed. */
    public Config with(Setting<?> setting, String text) {
        return new Config(
                service.with(setting.name(), text), detector, events, rules, connections, given, quiet, loadedAt);
    }

    /** Returns a copy in which these detector settings hold for every stream, as they would with {@code --set}. */
    public Config withDetector(List<Assignment> changes) {
        List<StreamRule> changed = rules.stream()
                .map(rule -> new StreamRule(rule.pattern(), changed(rule.settings(), changes), rule.events()))
                .toList();
        Set<String> named = new HashSet<>(given);
        changes.forEach(change -> named.add(change.name()));
        return new Config(service, changed(detector, changes), events, changed, connections, named, quiet, loadedAt);
    }

    /** Returns a file for {@code --config} with all that was set, except for the {@link #connections}. */
    public String toYaml() {
        return ConfigText.of(List.of(detector, events, service), given, rules, quiet);
    }

    private static Settings changed(Settings settings, List<Assignment> changes) {
        Settings changed = settings;
        for (Assignment change : changes) {
            changed = change.applyTo(changed);
        }
        DetectorSettings.check(changed);
        return changed;
    }

    /** Returns this stream's detector settings: those of the first pattern that matches, or else the general ones. */
    public Settings forStream(String stream) {
        return rules.stream()
                .filter(rule -> rule.pattern().matches(stream))
                .map(StreamRule::settings)
                .findFirst()
                .orElse(detector);
    }

    /** Returns this stream's {@link EventSettings}, with its own {@code max-gap}. */
    public Settings forEvents(String stream) {
        return rules.stream()
                .filter(rule -> rule.pattern().matches(stream))
                .map(StreamRule::events)
                .findFirst()
                .orElse(events);
    }

    /** Returns a copy for reading this stream from a file, in which its own settings hold for every stream. */
    public Config forFileOf(String stream) {
        Settings own = forEvents(stream);
        return new Config(service, forStream(stream), own, List.of(), connections, given, quiet, loadedAt)
                .with(ServiceSettings.MAX_GAP, own.text(ServiceSettings.MAX_GAP));
    }

    /** Returns the part that a reload can change. */
    public Rules rules() {
        return new Rules(
                Stream.concat(
                                rules.stream()
                                        .map(rule -> Rules.of(rule.pattern().toString(), rule.settings())),
                                Stream.of(Rules.of("*", detector)))
                        .toList(),
                quiet);
    }

    /** Returns the time at which this was read, in milliseconds since 1970. */
    public long loadedAt() {
        return loadedAt;
    }

    /** Returns the names of the settings that another configuration has otherwise, and that no reload can change. */
    public SortedSet<String> needingRestart(Config other) {
        SortedSet<String> names = new TreeSet<>();
        addChanged(names, service, other.service);
        Stream.concat(
                        Stream.concat(rules.stream(), other.rules.stream())
                                .map(rule -> rule.pattern().toString()),
                        Stream.of(""))
                .forEach(stream -> {
                    addChanged(names, forStream(stream), other.forStream(stream));
                    addChanged(names, forEvents(stream), other.forEvents(stream));
                });
        DetectorSettings.RULES.forEach(rule -> names.remove(rule.name()));
        names.addAll(connections.needingRestart(other.connections));
        return names;
    }

    private static void addChanged(Set<String> names, Settings one, Settings other) {
        one.definitions().stream()
                .filter(setting -> !one.text(setting).equals(other.text(setting)))
                .map(Setting::name)
                .forEach(names::add);
    }

    /** Returns the detector settings of the streams that no pattern matches. */
    public Settings detector() {
        return detector;
    }

    /** Returns the {@link EventSettings} of those streams. */
    public Settings generalEvents() {
        return events;
    }

    /** Returns the {@code time-zone} of those streams. */
    public ZoneId zone() {
        return detector.get(DetectorSettings.TIME_ZONE);
    }

    /** Returns the topics that the service reads. */
    public List<String> inputTopics() {
        return Stream.of(
                        Optional.of(get(ServiceSettings.SLABS_TOPIC)),
                        get(ServiceSettings.EVENTS_TOPIC),
                        repartitionTopic())
                .flatMap(Optional::stream)
                .toList();
    }

    /** Returns the topic that brings each stream's events together, if the service needs one. */
    public Optional<String> repartitionTopic() {
        return get(ServiceSettings.EVENTS_TOPIC)
                .flatMap(topic -> get(ServiceSettings.EVENT_STREAM))
                .map(template -> get(ServiceSettings.APPLICATION_ID) + "-events-repartition");
    }

    /** Returns the properties that pass through to Kafka. They may hold passwords: never show them. */
    public Map<String, String> kafka() {
        return connections.kafka();
    }

    /** Returns the size of the largest message that topics and producers must let through. */
    public int maxMessageBytes() {
        return get(ServiceSettings.MAX_RECORD_BYTES) + RECORD_OVERHEAD;
    }

    public Connections connections() {
        return connections;
    }
}
