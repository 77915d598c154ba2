package dev.slabwatch.app.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.slabwatch.app.Samples;
import dev.slabwatch.model.settings.DetectorSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SourceSectionTest {
    @TempDir
    Path folder;

    @Test
    void aSourceHasItsMeasuresInOrderAndItsFilesBesideTheConfiguration() {
        Config config = Samples.file(folder, """
                sources:
                  - name: hosts
                    prometheus: http://ann:secret@localhost:9090
                    stream: "hosts-{cluster}"
                    axes: instance
                    backfill: 7d
                    measures:
                      memory: {query: free_bytes, unit: bytes}
                      cpu: 1 - avg by (cluster, instance) (rate(cpu{mode="idle"}[5m]))
                    http: {headers: {X-Scope-OrgID: secret}, token-file: token.txt}
                alertmanager-http: {username: ann, password-file: password.txt}
                """, "alertmanager-http.ca-file=ca.pem");

        QuerySource source = config.connections().sources().get(0);
        assertThat(source.queries())
                .extracting(QuerySource.Query::measure, QuerySource.Query::unit)
                .containsExactly(tuple("memory", "bytes"), tuple("cpu", ""));
        assertThat(List.of(source.every(), source.backfill(), source.delay()))
                .containsExactly(60_000L, 604_800_000L, 10_000L);
        assertThat(source.http().file(HttpOptions.Secret.TOKEN)).contains(folder.resolve("token.txt"));
        assertThat(config.connections().alertmanager().files())
                .containsOnly(
                        Map.entry(HttpOptions.Secret.PASSWORD, folder.resolve("password.txt")),
                        Map.entry(HttpOptions.Secret.CA, Path.of("ca.pem")));
        assertThat(source + config.toYaml()).doesNotContain("secret");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {
                "{prometheus: 'http://p', query: up}                                         | needs a \"name\"",
                "{name: b, query: up}                                                        | needs \"prometheus\"",
                "{name: b, prometheus: 'http://p'}                                           | either \"measures\" or \"query\"",
                "{name: a, prometheus: 'http://p', query: up}                                | also called \"a\"",
                "{name: b, stream: a, prometheus: 'http://p', query: up}                     | already fills this stream",
                "{name: b, prometheus: 'ftp://ann:secret@p', query: up}                      | must be an http://",
                "{name: b, prometheus: 'http://p', query: up, every: 0}                      | \"every\" is \"0\"",
                "{name: b, prometheus: 'http://p', query: up, step: 1m}                      | a source has no \"step\"",
                "{name: b, prometheus: 'http://p', axes: [x, y, z], measures: {m: up}}       | two labels at most",
                "{name: b, prometheus: 'http://p', measures: {m: {unit: s}}}                 | measure \"m\" must be a query",
                "{name: b, prometheus: 'http://p', query: up, http: {token: secret}}         | no HTTP option \"token\"",
                "{name: b, prometheus: 'http://p', query: up, http: {cert-file: c}}          | go together",
                "{name: b, prometheus: 'http://p', query: up, http: {headers: {Host: x}}}    | cannot be set",
                "{name: b, prometheus: 'http://p', query: up, http: {headers: {A: é secret}}} | one line of ASCII"
            })
    void aMistakeIsNamedWithItsLineAndWithoutSecrets(String source, String words) {
        assertThatThrownBy(() ->
                        Samples.file(folder, "sources:\n- {name: a, prometheus: 'http://p', query: up}\n- " + source))
                .hasMessageContainingAll("line 3", words)
                .hasMessageNotContaining("secret");
    }

    @Test
    void manySourcesMayShareTheirMeasures() {
        String yaml = IntStream.range(1, 200)
                .mapToObj(n -> "- {<<: *first, name: s" + n + "}")
                .collect(Collectors.joining("\n"));
        assertThat(Samples.file(
                                folder,
                                "sources:\n- &first {name: s0, prometheus: 'http://p', measures: {m: up}}\n" + yaml)
                        .connections()
                        .sources())
                .hasSize(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"hosts", "services"})
    void eachExampleHasAUnitAndARuleForEveryMeasure(String name) {
        Config config = ConfigLoader.load(Optional.of(Path.of("../examples", name + ".yaml")), Map.of(), List.of());
        assertThat(config.connections().sources().get(0).queries()).allSatisfy(query -> {
            assertThat(query.unit()).isNotEmpty();
            assertThat(config.forStream(name).text(DetectorSettings.CELLS)).contains("*," + query.measure());
        });
    }
}
