package dev.slabwatch.app.internal.config;

import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.text.SavedText;
import dev.slabwatch.model.settings.SettingException;
import java.io.IOException;
import java.io.StringReader;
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

/** A YAML file as nodes, whose errors name their line. Values stay text, so YAML's own guesses at types play no part. */
final class YamlFile {
    private static final int DEEPEST = 8;

    /** Every source may take its measures from one anchor, and the parser's own limit is 50. */
    private static final int MOST_ALIASES = 10_000;

    /** A line's indent and name, where text copied from a web page has no-break spaces. Values keep theirs. */
    private static final Pattern PASTED_SPACES = Pattern.compile("(?m)^\\h*(?:[\\w.-]+\\h*:\\h*)?");

    private final Path file;

    YamlFile(Path file) {
        this.file = file;
    }

    /** Reads the file, and returns what it has at the top level. */
    Map<String, NodeTuple> read() {
        LoaderOptions options = new LoaderOptions();
        options.setMergeOnCompose(true);
        options.setMaxAliasesForCollections(MOST_ALIASES);
        try {
            // Bytes that cannot be decoded do no harm in a comment, so they are refused only where a value has them.
            String text = PASTED_SPACES
                    .matcher(SavedText.read(file))
                    .replaceAll(found -> found.group().replace('\u00a0', ' '));
            Node root = new Yaml(options).compose(new StringReader(text));
            return root == null ? Map.of() : entries(root);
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

    /** Returns the folder that the file is in. */
    Path folder() {
        return file.resolveSibling("");
    }

    Map<String, NodeTuple> entries(Node node) {
        Map<String, NodeTuple> entries = new LinkedHashMap<>();
        if (node instanceof MappingNode mapping) {
            for (NodeTuple entry : mapping.getValue()) {
                String name = scalar(entry.getKeyNode());
                if (entries.put(name, entry) != null) {
                    throw error(entry.getKeyNode(), "\"" + name + "\" is given twice");
                }
            }
        } else if (!node.getTag().equals(Tag.NULL)) {
            throw error(node, "expected lines of the form \"name: value\"");
        }
        return entries;
    }

    /** Returns the items of a section, which an error calls by these names. */
    List<Node> list(Node section, String name, String item) {
        if (!(section instanceof SequenceNode) && !section.getTag().equals(Tag.NULL)) {
            throw error(section, "\"" + name + "\" is a list, so start each " + item + " with \"- \"");
        }
        return section instanceof SequenceNode list ? list.getValue() : List.of();
    }

    Map<String, String> scalars(Node section) {
        Map<String, String> values = new LinkedHashMap<>();
        entries(section).forEach((name, entry) -> values.put(name, scalar(entry.getValueNode())));
        return values;
    }

    String scalar(Node node) {
        if (node instanceof ScalarNode scalar) {
            if (scalar.getValue().indexOf('\ufffd') >= 0) {
                throw error(node, "the text is not UTF-8; save the file as UTF-8");
            }
            return scalar.getValue();
        }
        throw error(node, "expected a single value");
    }

    /** Returns an entry that has a single value, or a list of them, which is joined with commas. */
    Assignment assignment(String name, NodeTuple entry) {
        Assignment.checkName(name, place(entry.getKeyNode()));
        String text = entry.getValueNode() instanceof SequenceNode list
                ? list.getValue().stream().map(this::scalar).collect(Collectors.joining(","))
                : scalar(entry.getValueNode());
        return new Assignment(name, text, place(entry.getKeyNode()));
    }

    /** Returns all the values under a section. Each is named by this prefix and the keys that lead to it, with dots between. */
    List<Assignment> flattened(String prefix, Node section) {
        return flattened(prefix, section, 0);
    }

    /** Gives an error the line of this node. */
    <T> T at(Node node, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (IllegalArgumentException e) {
            throw error(node, String.valueOf(e.getMessage()));
        }
    }

    SettingException error(Node node, String message) {
        return new SettingException(place(node) + ": " + message);
    }

    String place(Node node) {
        return file + ", line " + (node.getStartMark().getLine() + 1);
    }

    private List<Assignment> flattened(String prefix, Node section, int depth) {
        List<Assignment> all = new ArrayList<>();
        entries(section).forEach((name, entry) -> {
            if (entry.getValueNode() instanceof MappingNode nested && depth < DEEPEST) {
                all.addAll(flattened(prefix + name + ".", nested, depth + 1));
            } else {
                all.add(assignment(prefix + name, entry));
            }
        });
        return all;
    }
}
