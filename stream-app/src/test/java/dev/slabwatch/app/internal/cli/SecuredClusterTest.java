package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Main;
import dev.slabwatch.app.internal.config.ConfigLoader;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every password here starts with {@link #SECRET}, which nothing may show. */
@Timeout(240)
class SecuredClusterTest {
    private static final String SECRET = "hush";

    @TempDir
    static Path folder;

    private static SecuredBroker broker;

    @BeforeAll
    static void start() throws Exception {
        broker = new SecuredBroker(folder, Map.of());
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    @Test
    void everyCommandLogsInAndShowsNoSecretUpToAFatalError() throws Exception {
        Map<String, String> login = broker.variables(SecuredBroker.PASSWORD);
        login.put("SLABWATCH_PARTITIONS", "1");
        Path slabs = Files.write(
                folder.resolve("grid.jsonl"),
                IntStream.range(0, 60)
                        .mapToObj(n -> "{\"values\": [[" + (10 + n % 3) + ", 20], [30, " + (40 + n % 7) + "]]}")
                        .toList());
        Path log = folder.resolve("run.log");
        Path out = folder.resolve("sweep");
        int port = SecuredBroker.freePort();
        Process service =
                start(login, log, "run", "--http-port=" + port, "--set=log-level=debug", "--set=kafka-log-level=debug");
        try {
            succeeds(login, "feed", slabs);
            while (!Files.readString(log).contains("judging ")) {
                assertThat(service.isAlive()).as("the service runs").isTrue();
                Thread.sleep(500);
            }
            String live = succeeds(login, "tail", "--json", "--from-beginning", "--count=60");
            assertThat(live).hasLineCount(60);
            succeeds(login, "backtest", "--topic=slabs", "--out", folder.resolve("replay"));
            assertThat(folder.resolve("replay/verdicts.jsonl")).hasContent(live);
            succeeds(
                    login,
                    "backtest",
                    "--topic=slabs",
                    "--sweep=rank=1,2",
                    "--labels",
                    Files.writeString(folder.resolve("labels.csv"), "seq\n55\n"),
                    "--out",
                    out);
            assertThat(out.resolve("best.yaml")).content().contains(broker.address);
            try (Stream<Path> files = Files.walk(out)) {
                assertThat(files.filter(Files::isRegularFile))
                        .contains(out.resolve("summary.json"))
                        .allSatisfy(file -> assertThat(file).content(UTF_8).doesNotContain(SECRET));
            }
            for (String route : List.of("/metrics", "/page/streams")) {
                assertThat(get(port, route)).contains("grid").doesNotContain(SECRET);
            }
            assertThat(get(port, "/")).doesNotContain(SECRET);

            shrinkAlertsTopic(login);
            succeeds(login, "feed", slabs);
            assertThat(service.waitFor()).isEqualTo(1);
            List<String> lines = Files.readAllLines(log);
            assertThat(lines).anyMatch(line -> line.startsWith("slabwatch: the service stopped"));
            assertThat(lines).anyMatch(line -> line.contains("sasl.jaas.config = [hidden]"));
            assertThat(lines.stream().filter(line -> line.contains(SECRET))).isEmpty();
        } finally {
            service.destroyForcibly().waitFor();
        }
    }

    @Test
    void aWrongPasswordIsOneClearLine() throws Exception {
        Path log = folder.resolve("wrong.log");
        Process tail = start(broker.variables("hush-wrong"), log, "tail");
        try {
            assertThat(tail.waitFor()).isEqualTo(1);
        } finally {
            tail.destroyForcibly();
        }
        assertThat(log)
                .content()
                .hasLineCount(1)
                .contains(broker.address, "refused the login")
                .doesNotContain(SECRET);
    }

    @Test
    void anUntrustedCertificateOrAWrongStorePasswordIsNamed() {
        Map<String, String> login = broker.variables(SecuredBroker.PASSWORD);
        login.put("SLABWATCH_KAFKA_SSL_TRUSTSTORE_PASSWORD", "hush-wrong");
        assertThat(Outcome.in(login, "tail").log())
                .hasLineCount(1)
                .contains("cannot connect", "password")
                .doesNotContain(SECRET);
        login.keySet().removeIf(name -> name.contains("TRUSTSTORE"));
        assertThat(Outcome.in(login, "tail").log()).hasLineCount(1).contains("check the trust store");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {" required username=\"watcher\" password=my hush;", " hush;", " required password=\"hush\""})
    void aMalformedJaasLineIsRefusedUnquoted(String rest) {
        Map<String, String> login = broker.variables("");
        login.put("SLABWATCH_KAFKA_SASL_JAAS_CONFIG", SecuredBroker.MODULE + rest);
        assertRefused(Outcome.in(login, "tail"), "sasl.jaas.config cannot be used");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "kafka:\n  ssl.key.password: *hush",
                "kafka:\n  ssl.key.password: !hush!x y",
                "kafka:\n  ssl.key.password: \"hush",
                "kafka:\n  ssl.key.password=hush: x",
                "password=\"hush: x\";"
            })
    void malformedYamlIsRefusedUnquoted(String yaml) throws IOException {
        assertRefused(
                Outcome.of("tail", "--config", Files.writeString(folder.resolve("bad.yaml"), yaml)), "bad.yaml, line");
    }

    @Test
    void misquotedArgumentsAreRefusedUnquoted() {
        assertRefused(
                Outcome.of("tail", "--set", "kafka.sasl.jaas.config=Module", "required", "password=hush"), "quote");
        assertRefused(Outcome.of("tail", "--set", "kafka.ssl.key.password:hush"), "NAME=VALUE");
        assertRefused(Outcome.of("tail", "--set", "kafka.ssl.key.password:hush=="), "NAME=VALUE");
    }

    private static void assertRefused(Outcome outcome, String words) {
        assertThat(outcome.log()).contains(words).doesNotContain(SECRET);
        assertThat(outcome.status()).isEqualTo(2);
    }

    private static String succeeds(Map<String, String> login, Object... arguments) {
        Outcome outcome = Outcome.in(login, arguments);
        assertThat(outcome.status()).as(outcome.log()).isZero();
        assertThat(outcome.out() + outcome.log()).doesNotContain(SECRET);
        return outcome.out();
    }

    /** A topic that takes no verdict is an error that Kafka Streams cannot get past. */
    private static void shrinkAlertsTopic(Map<String, String> login) throws Exception {
        Map<String, Object> properties = new HashMap<>(
                ConfigLoader.load(Optional.empty(), login, List.of()).kafka());
        properties.put("bootstrap.servers", broker.address);
        try (Admin admin = Admin.create(properties)) {
            AlterConfigOp shrink =
                    new AlterConfigOp(new ConfigEntry("max.message.bytes", "100"), AlterConfigOp.OpType.SET);
            admin.incrementalAlterConfigs(
                            Map.of(new ConfigResource(ConfigResource.Type.TOPIC, "alerts"), List.of(shrink)))
                    .all()
                    .get();
        }
    }

    /** Only a process of its own shows all that the libraries log, and the true exit status. */
    private static Process start(Map<String, String> variables, Path log, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().keySet().removeIf(name -> name.matches(".*JAVA.*_OPTIONS"));
        builder.environment().putAll(variables);
        return builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    }

    private static String get(int port, String route) throws IOException {
        try (InputStream body = URI.create("http://127.0.0.1:" + port + route)
                .toURL()
                .openConnection(Proxy.NO_PROXY)
                .getInputStream()) {
            return new String(body.readAllBytes(), UTF_8);
        }
    }
}
