package dev.slabwatch.app.internal.config;

import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.Setting;
import dev.slabwatch.model.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;

/** Reads the list {@code sources} of a configuration file. */
public final class SourceSection {
    private static final Setting.Type<String> TEXT = new Setting.Type<>("some text", text -> {
        if (text.isBlank()) {
            throw new IllegalArgumentException();
        }
        return text.strip();
    });

    private static final Setting<Optional<String>> NAME = new Setting<>(
            "name", "none", TEXT.or("none"), "Names the source in logs and metrics. Its progress is stored under it.");
    private static final Setting<Optional<ServerAddress>> PROMETHEUS = new Setting<>(
            "prometheus",
            "none",
            new Setting.Type<>(ServerAddress.ALLOWED, ServerAddress::parse).or("none"),
            "The server to ask.");
    private static final Setting<Optional<StreamTemplate>> STREAM = new Setting<>(
            "stream",
            "auto",
            new Setting.Type<>("a name with labels in braces, such as hosts-{cluster}", StreamTemplate::parse)
                    .or("auto"),
            "Names each series' stream from its labels. `auto` is the source's name.");
    private static final Setting<Optional<List<String>>> AXES = new Setting<>(
            "axes",
            "none",
            new Setting.Type<>("one to three different labels, with commas between", SourceSection::axes).or("none"),
            "The labels that name a series' cell.");
    private static final Setting<Optional<String>> QUERY = new Setting<>(
            "query",
            "none",
            TEXT.or("none"),
            "A single query in place of `measures`, for slabs with no axis of measures.");
    public static final Setting<Long> EVERY = new Setting<>(
            "every",
            "1m",
            new Setting.Type<>("a whole number of ms, s, m, h, d or w", SourceSection::step),
            "The time between slabs.");
    public static final Setting<Long> BACKFILL =
            new Setting<>("backfill", "1d", EventSettings.MILLIS, "How much history a new source reads first.");

    /** Prometheus stamps a sample when its scrape starts, and by default gives the scrape 10 s. */
    public static final Setting<Long> DELAY = new Setting<>(
            "delay", "10s", EventSettings.MILLIS, "How long to wait for a step's samples to reach the server.");

    private static final Setting<Boolean> ACCEPT_PARTIAL = new Setting<>(
            "accept-partial",
            "false",
            Setting.flag(),
            "Uses an answer even if the server warns that it is incomplete.");

    /** What a source may have beside its sections {@code measures} and {@code http}. */
    static final List<Setting<?>> ALL =
            List.of(NAME, PROMETHEUS, STREAM, AXES, QUERY, EVERY, BACKFILL, DELAY, ACCEPT_PARTIAL);

    private final YamlFile yaml;

    SourceSection(YamlFile yaml) {
        this.yaml = yaml;
    }

    /** Returns the sources, or throws {@link SettingException} with the line of a mistake. */
    List<QuerySource> read(Node section) {
        List<QuerySource> sources = new ArrayList<>();
        for (Node entry : yaml.list(section, "sources", "source")) {
            QuerySource source = source(entry);
            for (QuerySource other : sources) {
                if (other.name().equals(source.name())) {
                    throw yaml.error(entry, "an earlier source is also called \"" + source.name() + "\"");
                }
                if (source.stream().fields().isEmpty() && other.stream().equals(source.stream())) {
                    throw yaml.error(
                            entry,
                            "source \"" + other.name()
                                    + "\" already fills this stream; to judge their queries together, make them the measures of one source");
                }
            }
            sources.add(source);
        }
        return sources;
    }

    private QuerySource source(Node node) {
        Settings own = Settings.of(ALL);
        List<QuerySource.Query> queries = new ArrayList<>();
        HttpOptions http = HttpOptions.NONE;
        for (Map.Entry<String, NodeTuple> entry : yaml.entries(node).entrySet()) {
            Node value = entry.getValue().getValueNode();
            switch (entry.getKey()) {
                case "measures" -> yaml.entries(value).forEach((name, measure) -> queries.add(measure(name, measure)));
                case "http" -> http = HttpOptions.of(yaml.flattened("", value), option -> yaml.folder());
                default ->
                    own = known(yaml.assignment(entry.getKey(), entry.getValue()))
                            .applyTo(own);
            }
        }
        String name = own.get(NAME).orElseThrow(() -> yaml.error(node, "a source needs a \"name\""));
        if (queries.isEmpty() == own.get(QUERY).isEmpty()) {
            throw yaml.error(node, "source \"" + name + "\" needs either \"measures\" or \"query\"");
        }
        List<String> axes = own.get(AXES).orElse(List.of());
        if (!queries.isEmpty() && axes.size() == Slab.MAX_AXES) {
            throw yaml.error(
                    node,
                    "the measures of source \"" + name
                            + "\" are its slabs' last axis, so \"axes\" may have two labels at most");
        }
        own.get(QUERY).ifPresent(promql -> queries.add(new QuerySource.Query("", promql, "")));
        return new QuerySource(
                name,
                own.get(PROMETHEUS)
                        .orElseThrow(() ->
                                yaml.error(node, "source \"" + name + "\" needs \"prometheus\", the server's address")),
                http,
                own.get(STREAM).orElse(StreamTemplate.constant(name)),
                axes,
                List.copyOf(queries),
                own.get(EVERY),
                own.get(BACKFILL),
                own.get(DELAY),
                own.get(ACCEPT_PARTIAL));
    }

    private QuerySource.Query measure(String name, NodeTuple entry) {
        Map<String, String> fields = entry.getValueNode() instanceof MappingNode section
                ? yaml.scalars(section)
                : Map.of("query", yaml.scalar(entry.getValueNode()));
        String promql = fields.getOrDefault("query", "").strip();
        if (name.isBlank() || promql.isEmpty() || !Set.of("query", "unit").containsAll(fields.keySet())) {
            throw yaml.error(
                    entry.getKeyNode(),
                    "measure \"" + name
                            + "\" must be a query, or have a \"query\" and a \"unit\"; put a query that has commas or braces in 'single quotes'");
        }
        return new QuerySource.Query(name, promql, fields.getOrDefault("unit", ""));
    }

    private static Assignment known(Assignment given) {
        List<String> names = Stream.concat(ALL.stream().map(Setting::name), Stream.of("measures", "http"))
                .toList();
        if (!names.contains(given.name())) {
            throw given.error("a source has no \"" + given.name() + "\"; it takes " + String.join(", ", names)
                    + ". Labels and rules belong under \"streams\"");
        }
        return given;
    }

    private static List<String> axes(String text) {
        List<String> labels = EventSettings.axes(text);
        if (Set.copyOf(labels).size() < labels.size()) {
            throw new IllegalArgumentException();
        }
        return labels;
    }

    private static long step(String text) {
        long millis = EventSettings.millis(text);
        if (millis == 0) {
            throw new IllegalArgumentException();
        }
        return millis;
    }
}
