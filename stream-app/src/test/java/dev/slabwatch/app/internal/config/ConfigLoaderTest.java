package dev.slabwatch.app.internal.config;

import static dev.slabwatch.model.settings.DetectorSettings.WINDOW;
import static dev.slabwatch.model.settings.SolverSettings.RANK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.SettingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigLoaderTest {
    private static final String RULES = """
            rank: 2
            window: 100
            streams:
              "camera-?": {rank: 3}
              "c*": {rank: 4, window: 200}
            """;

    @TempDir
    Path folder;

    @Test
    void aStreamTakesTheFirstPatternThatMatchesOverTheGeneralSettings() throws IOException {
        Config config = load(RULES, Map.of());
        assertThat(config.forStream("camera-1").get(RANK)).contains(3);
        assertThat(config.forStream("camera-1").get(WINDOW)).contains(100);
        assertThat(config.forStream("camera-12").get(RANK)).contains(4);
        assertThat(config.forStream("a-camera-1").get(RANK)).contains(2);
    }

    @Test
    void aStreamsLabelsAddToTheGeneralOnesAndStayText() throws IOException {
        Config config = load("labels: {env: prod, team: all}\nstreams: {shop: {labels: {team: 'a;b=c\\'}}}", Map.of());
        Map<String, String> labels = Map.of("env", "prod", "team", "a;b=c\\");
        assertThat(config.forStream("shop").get(DetectorSettings.LABELS)).isEqualTo(labels);
        assertThat(load(config.toYaml(), Map.of()).forStream("shop").get(DetectorSettings.LABELS))
                .isEqualTo(labels);
    }

    @Test
    void variablesBeatTheFileAndTheCommandLineBeatsBoth() throws IOException {
        Config config = load(
                RULES, Map.of("SLABWATCH_RANK", "5", "SLABWATCH_WINDOW", "300"), new Assignment("rank", "6", "--set"));
        assertThat(config.forStream("cars").get(RANK)).contains(6);
        assertThat(config.forStream("cars").get(WINDOW)).contains(300);
    }

    @Test
    void kafkaPropertiesPassThroughFromEveryLayer() throws IOException {
        Config config = load(
                "kafka:\n  ssl:\n    key.password: 007\n  bootstrap.servers: [a:1, b:2]\n",
                Map.of("SLABWATCH_KAFKA_SASL_MECHANISM", "PLAIN", "SLABWATCH_KAFKA_PORT", "1234"),
                new Assignment("kafka.acks", "all", "--set"));
        assertThat(config.kafka())
                .isEqualTo(Map.of("ssl.key.password", "007", "sasl.mechanism", "PLAIN", "acks", "all"));
        assertThat(config.get(ServiceSettings.BOOTSTRAP_SERVER)).contains("a:1,b:2");
        assertThat(config.get(ServiceSettings.KAFKA_PORT)).isEqualTo(1234);
    }

    @Test
    void aMisspeltVariableStopsStartUpButThoseOfKubernetesDoNot() throws IOException {
        assertThatThrownBy(() -> load("", Map.of("SLABWATCH_KAFKA_PROT", "1")))
                .hasMessageContainingAll("SLABWATCH_KAFKA_PROT", "nearest is \"kafka-port\"");
        Config config = load("", Map.of("SLABWATCH_SERVICE_HOST", "x", "SLABWATCH_HTTP_PORT", "tcp://x:80"));
        assertThat(config.isGiven(ServiceSettings.HTTP_PORT)).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    rank: 2\\nwindw: 9                | line 2: unknown setting "windw"; the nearest is "window"
                    htp-port: 9                       | the nearest is "http-port"
                    http-port: 70000                  | must be a whole number from 0 to 65535
                    streams: {a: {rnk: 2}}            | the nearest is "rank"
                    streams: {a: {http-port: 2}}      | holds for all streams
                    rank: 2\\nrank: 3                 | line 2: "rank" is given twice
                    stream: {a: {rank: 2}}            | the only sections are
                    alerts-topic: slabs               | three different topics
                    kafka: {group.protocol: streams}  | kafka.group.protocol=streams is not supported
                    labels: {my team: a}              | letters, digits and underscores
                    just text                         | name: value
                    kafka: {ssl.key.password: "secret | invalid YAML
                    """)
    void aBadFileIsExplainedWithoutQuotingItsLines(String yaml, String words) {
        assertThatThrownBy(() -> load(yaml.replace("\\n", "\n"), Map.of()))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining(words)
                .hasMessageNotContaining("secret");
    }

    private Config load(String yaml, Map<String, String> environment, Assignment... commandLine) throws IOException {
        Path file = Files.writeString(folder.resolve("settings.yaml"), yaml);
        return ConfigLoader.load(Optional.of(file), environment, List.of(commandLine));
    }
}
