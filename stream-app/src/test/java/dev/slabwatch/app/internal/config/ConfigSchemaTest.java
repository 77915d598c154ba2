package dev.slabwatch.app.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the JSON Schema for editors in step with the settings. */
class ConfigSchemaTest {
    private static final Path FILE = Path.of("../docs/config.schema.json");
    private static final ObjectMapper JSON = new ObjectMapper();

    @Test
    void theSchemaMatchesTheDefinitions() throws IOException {
        String expected = JSON.writerWithDefaultPrettyPrinter()
                        .writeValueAsString(schema())
                        .replace("\r", "") + "\n";
        if (Boolean.getBoolean("regenerate")) {
            Files.writeString(FILE, expected);
        }
        assertThat(Files.readString(FILE))
                .withFailMessage("docs/config.schema.json is out of date; mvn verify -Dregenerate updates it")
                .isEqualTo(expected);
    }

    private static ObjectNode schema() {
        ObjectNode schema = JSON.createObjectNode()
                .put("$schema", "http://json-schema.org/draft-07/schema#")
                .put("title", "Slabwatch's settings");
        List<Setting<?>> ofStream = Stream.concat(DetectorSettings.ALL.stream(), EventSettings.PER_STREAM.stream())
                .toList();
        List<Setting<?>> all =
                Stream.concat(ofStream.stream(), ServiceSettings.ALL.stream()).toList();
        ObjectNode top = section(schema, all);
        schema.putObject("patternProperties").putObject("^kafka\\.");
        top.putObject("kafka").put("description", "Properties that pass through to Kafka's clients.");
        section(
                map(top.putObject("streams")
                        .put("description", "Settings by patterns of stream names. The first that matches holds.")),
                ofStream);
        ObjectNode window = top.putObject("quiet")
                .put("description", "Scheduled quiet windows; see docs/steering.md.")
                .put("type", "array")
                .putObject("items");
        ObjectNode fields = section(window, List.of());
        ScheduledWindow.FIELDS.forEach(fields::putObject);
        ArrayNode forms = window.putArray("oneOf");
        forms.addObject().putArray("required").add("cron").add("for");
        forms.addObject().putArray("required").add("from").add("to");
        http(top.putObject(Connections.REGISTRY));
        http(top.putObject(Connections.ALERTMANAGER));
        ObjectNode source = top.putObject("sources")
                .put("description", "Queries that the service follows; see docs/prometheus.md.")
                .put("type", "array")
                .putObject("items");
        ObjectNode ofSource = section(source, List.of());
        source.putArray("required").add("name").add("prometheus");
        SourceSection.ALL.forEach(setting -> define(ofSource.putObject(setting.name()), setting));
        ObjectNode measure = map(ofSource.putObject("measures")
                .put("description", "A query for each position of the slabs' last axis."));
        section(measure, List.of())
                .<ObjectNode>set("query", JSON.createObjectNode())
                .putObject("unit");
        measure.putArray("type").add("object").add("string");
        http(ofSource.putObject("http"));
        ObjectNode definitions = schema.putObject("definitions");
        all.forEach(setting -> define(definitions.putObject(setting.name()), setting));
        return schema;
    }

    private static void define(ObjectNode definition, Setting<?> setting) {
        definition
                .put("description", setting.description() + " It is " + setting.allowed() + ".")
                .put("default", setting.defaultText());
        if (setting.allowed().matches("one of [a-z, -]+")) {
            Stream.of(setting.allowed().substring("one of ".length()).split(", (or )?", -1))
                    .forEach(definition.putArray("enum")::add);
        } else if (setting.equals(DetectorSettings.CELLS)) {
            section(definition.putObject("additionalProperties"), DetectorSettings.PER_CELL);
        }
    }

    private static void http(ObjectNode schema) {
        HttpOptions.NAMES.forEach(
                section(
                        schema.put("description", "Headers, a login and certificates; see docs/operations.md."),
                        List.of())::putObject);
    }

    private static ObjectNode map(ObjectNode schema) {
        return schema.put("type", "object").putObject("additionalProperties");
    }

    /** Makes a schema that of an object with these settings and no others, and returns its properties. */
    private static ObjectNode section(ObjectNode schema, List<Setting<?>> settings) {
        schema.putArray("type").add("object").add("null");
        ObjectNode properties = schema.put("additionalProperties", false).putObject("properties");
        settings.forEach(
                setting -> properties.putObject(setting.name()).put("$ref", "#/definitions/" + setting.name()));
        return properties;
    }
}
