package dev.slabwatch.app.internal.config;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.settings.CellPattern;
import dev.slabwatch.model.settings.CellSettings;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.LabelList;
import dev.slabwatch.model.settings.SettingException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Reads a YAML file into assignments. Values stay text, so YAML's own guesses at types play no part. */
final class ConfigFile {
    private static final int MAX_KAFKA_DEPTH = 8;

    /** A line's indent and name, where text copied from a web page has no-break spaces. Values keep theirs. */
    private static final Pattern PASTED_SPACES = Pattern.compile("(?m)^\\h*(?:[\\w.-]+\\h*:\\h*)?");

    final List<Assignment> general = new ArrayList<>();
    final Map<String, List<Assignment>> byPattern = new LinkedHashMap<>();

    final List<ScheduledWindow> quiet = new ArrayList<>();

    private final Path file;

    ConfigFile(Path file) {
        this.file = file;
        LoaderOptions options = new LoaderOptions();
        options.setMergeOnCompose(true);
        try {
            Node root = new Yaml(options).compose(new StringReader(text(Files.readAllBytes(file))));
            if (root != null) {
                entries(root).forEach(this::readTopLevel);
            }
        } catch (MarkedYAMLException e) {
            // The exception's message quotes the line, and even its problem quotes words. Either may be a password.
            throw new SettingException(
                    file + ", line " + (e.getProblemMark().getLine() + 1)
                            + ": invalid YAML at column " + (e.getProblemMark().getColumn() + 1)
                            + "; indent with spaces, close quotes and brackets, and put text with punctuation in 'single quotes'");
        } catch (YAMLException e) {
            throw new SettingException(file + " is not a YAML file in UTF-8 or UTF-16: " + e.getMessage());
        } catch (IOException e) {
            throw Failure.unreadable(file, e);
        }
    }

    /** Bytes that cannot be decoded do no harm in a comment, so they are refused only where {@link #scalar} meets them. */
    private static String text(byte[] bytes) {
        boolean wide = bytes.length > 1 && ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] == -2 && bytes[1] == -1));
        return PASTED_SPACES
                .matcher(new String(bytes, wide ? UTF_16 : UTF_8))
                .replaceAll(found -> found.group().replace('\u00a0', ' '));
    }

    private void readTopLevel(String name, NodeTuple entry) {
        switch (name) {
            case "kafka" -> readKafka(name, entry.getValueNode(), 0);
            case "quiet" -> readQuiet(entry.getValueNode());
            case "streams" ->
                entries(entry.getValueNode())
                        .forEach((pattern, rule) -> byPattern.put(
                                pattern,
                                entries(rule.getValueNode()).entrySet().stream()
                                        .map(setting -> assignment(setting.getKey(), setting.getValue()))
                                        .toList()));
            default -> general.add(assignment(name, entry));
        }
    }

    private void readQuiet(Node section) {
        if (!(section instanceof SequenceNode) && !section.getTag().equals(Tag.NULL)) {
            throw new SettingException(place(section) + ": \"quiet\" is a list, so start each window with \"- \"");
        }
        for (Node window : section instanceof SequenceNode list ? list.getValue() : List.<Node>of()) {
            Map<String, String> fields = scalars(window);
            quiet.add(at(window, () -> new ScheduledWindow(fields)));
        }
    }

    /** Returns the text of the setting {@code cells}. Each value is checked at its own line. */
    private String cells(Node section) {
        return entries(section).entrySet().stream()
                .map(pattern -> {
                    Node rules = pattern.getValue().getValueNode();
                    at(pattern.getValue().getKeyNode(), () -> CellPattern.parseAll(pattern.getKey()));
                    entries(rules).forEach((name, rule) -> {
                        String value = scalar(rule.getValueNode());
                        at(rule.getKeyNode(), () -> CellSettings.text(pattern.getKey(), Map.of(name, value)));
                    });
                    return CellSettings.text(pattern.getKey(), scalars(rules));
                })
                .collect(Collectors.joining("; "));
    }

    private Map<String, String> scalars(Node section) {
        Map<String, String> values = new LinkedHashMap<>();
        entries(section).forEach((name, entry) -> values.put(name, scalar(entry.getValueNode())));
        return values;
    }

    /** Gives an error the line of this node. */
    private <T> T at(Node node, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (IllegalArgumentException e) {
            throw new SettingException(place(node) + ": " + e.getMessage());
        }
    }

    private void readKafka(String prefix, Node section, int depth) {
        entries(section).forEach((name, entry) -> {
            if (entry.getValueNode() instanceof MappingNode nested && depth < MAX_KAFKA_DEPTH) {
                readKafka(prefix + "." + name, nested, depth + 1);
            } else {
                general.add(assignment(prefix + "." + name, entry));
            }
        });
    }

    private Assignment assignment(String name, NodeTuple entry) {
        Assignment.checkName(name, place(entry.getKeyNode()));
        Node value = entry.getValueNode();
        if (value instanceof MappingNode && name.equals(DetectorSettings.LABELS.name())) {
            String pairs = entries(value).entrySet().stream()
                    .map(label -> LabelList.pair(
                            label.getKey(), scalar(label.getValue().getValueNode())))
                    .collect(Collectors.joining("; "));
            return new Assignment(name, pairs, place(entry.getKeyNode()));
        }
        if (value instanceof MappingNode && name.equals(DetectorSettings.CELLS.name())) {
            return new Assignment(name, cells(value), place(entry.getKeyNode()));
        }
        if (name.equals("quiet")) {
            throw new SettingException(place(entry.getKeyNode())
                    + ": \"quiet\" belongs at the top level, where each window names its streams");
        }
        if (value instanceof MappingNode) {
            throw new SettingException(
                    place(entry.getKeyNode()) + ": \"" + name
                            + "\" has a section under it, but the only sections are \"streams\", \"cells\", \"labels\", \"quiet\" and \"kafka\"");
        }
        String text = value instanceof SequenceNode list
                ? list.getValue().stream().map(this::scalar).collect(Collectors.joining(","))
                : scalar(value);
        return new Assignment(name, text, place(entry.getKeyNode()));
    }

    private Map<String, NodeTuple> entries(Node node) {
        Map<String, NodeTuple> entries = new LinkedHashMap<>();
        if (node instanceof MappingNode mapping) {
            for (NodeTuple entry : mapping.getValue()) {
                String name = scalar(entry.getKeyNode());
                if (entries.put(name, entry) != null) {
                    throw new SettingException(place(entry.getKeyNode()) + ": \"" + name + "\" is given twice");
                }
            }
        } else if (!node.getTag().equals(Tag.NULL)) {
            throw new SettingException(place(node) + ": expected lines of the form \"name: value\"");
        }
        return entries;
    }

    private String scalar(Node node) {
        if (node instanceof ScalarNode scalar) {
            if (scalar.getValue().indexOf('\ufffd') >= 0) {
                throw new SettingException(place(node) + ": the text is not UTF-8; save the file as UTF-8");
            }
            return scalar.getValue();
        }
        throw new SettingException(place(node) + ": expected a single value");
    }

    private String place(Node node) {
        return file + ", line " + (node.getStartMark().getLine() + 1);
    }
}
