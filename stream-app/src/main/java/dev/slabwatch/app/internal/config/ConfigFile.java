package dev.slabwatch.app.internal.config;

import dev.slabwatch.model.settings.CellPattern;
import dev.slabwatch.model.settings.CellSettings;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.LabelList;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;

/** The sections of a configuration file. */
final class ConfigFile {
    final List<Assignment> general = new ArrayList<>();
    final Map<String, List<Assignment>> byPattern = new LinkedHashMap<>();
    final List<ScheduledWindow> quiet = new ArrayList<>();
    final List<QuerySource> sources = new ArrayList<>();

    private final YamlFile yaml;

    ConfigFile(Path file) {
        yaml = new YamlFile(file);
        yaml.read().forEach(this::readTopLevel);
    }

    /** Returns the folder that the file is in. */
    Path folder() {
        return yaml.folder();
    }

    private void readTopLevel(String name, NodeTuple entry) {
        Node value = entry.getValueNode();
        switch (name) {
            case "kafka", Connections.REGISTRY, Connections.ALERTMANAGER ->
                general.addAll(yaml.flattened(name + ".", value));
            case "quiet" -> yaml.list(value, name, "window").forEach(this::readWindow);
            case "sources" -> sources.addAll(new SourceSection(yaml).read(value));
            case "streams" ->
                yaml.entries(value)
                        .forEach((pattern, rule) -> byPattern.put(
                                pattern,
                                yaml.entries(rule.getValueNode()).entrySet().stream()
                                        .map(setting -> assignment(setting.getKey(), setting.getValue()))
                                        .toList()));
            default -> general.add(assignment(name, entry));
        }
    }

    private void readWindow(Node window) {
        Map<String, String> fields = yaml.scalars(window);
        quiet.add(yaml.at(window, () -> new ScheduledWindow(fields)));
    }

    /** Returns the text of the setting {@code cells}. Each value is checked at its own line. */
    private String cells(Node section) {
        return yaml.entries(section).entrySet().stream()
                .map(pattern -> {
                    Node rules = pattern.getValue().getValueNode();
                    yaml.at(pattern.getValue().getKeyNode(), () -> CellPattern.parseAll(pattern.getKey()));
                    yaml.entries(rules).forEach((name, rule) -> {
                        String value = yaml.scalar(rule.getValueNode());
                        yaml.at(rule.getKeyNode(), () -> CellSettings.text(pattern.getKey(), Map.of(name, value)));
                    });
                    return CellSettings.text(pattern.getKey(), yaml.scalars(rules));
                })
                .collect(Collectors.joining("; "));
    }

    private Assignment assignment(String name, NodeTuple entry) {
        String place = yaml.place(entry.getKeyNode());
        Assignment.checkName(name, place);
        Node value = entry.getValueNode();
        if (name.equals("quiet") || name.equals("sources")) {
            throw yaml.error(
                    entry.getKeyNode(),
                    "\"" + name + "\" belongs at the top level, where each "
                            + (name.equals("quiet") ? "window" : "source") + " names its streams");
        }
        if (!(value instanceof MappingNode)) {
            return yaml.assignment(name, entry);
        }
        if (name.equals(DetectorSettings.LABELS.name())) {
            String pairs = yaml.scalars(value).entrySet().stream()
                    .map(label -> LabelList.pair(label.getKey(), label.getValue()))
                    .collect(Collectors.joining("; "));
            return new Assignment(name, pairs, place);
        }
        if (name.equals(DetectorSettings.CELLS.name())) {
            return new Assignment(name, cells(value), place);
        }
        throw yaml.error(
                entry.getKeyNode(),
                "\"" + name
                        + "\" has a section under it, but the only sections are \"streams\", \"cells\", \"labels\", \"quiet\", \"sources\", \"kafka\", \""
                        + Connections.REGISTRY + "\" and \"" + Connections.ALERTMANAGER + "\"");
    }
}
