package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.MockPrometheus;
import dev.slabwatch.app.MockServer;
import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ConfigLoader;
import dev.slabwatch.app.internal.service.Reloader;
import dev.slabwatch.app.internal.service.Service;
import dev.slabwatch.app.internal.service.sources.SourceCursor;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.VerdictCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A service that follows the sources of its file. The check in .ci/checks/sources has real servers, and kills. */
class SourcesTest extends OwnApplication {
    private final long start = System.currentTimeMillis() / 1000;
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

    /** The stream "past" has a spike just before the service starts, and "present" has a fault from then on. */
    private final MockPrometheus answers = new MockPrometheus()
            .with("load", Map.of("when", "past"), time -> noise(time) + (time == start - 10 ? 500 : 0))
            .with("load", Map.of("when", "present"), time -> noise(time) + (time >= start - 2 ? 500 : 0))
            .with("other", Map.of(), SourcesTest::noise);

    private final MockServer prometheus =
            new MockServer(asked -> switch (asked.parameters().get("query")) {
                case "stall" -> new MockServer.Said(ended.join() ? 503 : 500, "");
                case "broken(" -> new MockServer.Said(400, "{\"status\": \"error\", \"error\": \"parse error\"}");
                default -> answers.apply(asked);
            });
    private final MockServer alertmanager = new MockServer(asked -> new MockServer.Said(200, ""));

    @AfterEach
    void stopServers() {
        ended.complete(true);
        prometheus.close();
        alertmanager.close();
    }

    @Test
    void everyStepIsJudgedOnceThroughARestartAReloadAndAMoveAndOnlyThePresentIsNotified() throws Exception {
        String sources = source("loads", "stream: '{when}', measures: {cpu: load}")
                + source("slow", "query: stall")
                + source("bad", "query: broken(");
        Config config = file(sources);
        try (Service service = new Service(config)) {
            await(service, () -> !alertmanager.asked.isEmpty());
            assertThat(get(service, "/metrics"))
                    .contains("slabwatch_source_up{source=\"loads\"} 1.0", "slabwatch_source_up{source=\"bad\"} 0.0")
                    .doesNotContain("last_alert_timestamp_seconds{stream=\"past\"}");
            assertThat(get(service, "/page/streams"))
                    .contains("cannot be read: Prometheus refused the query: parse error");
        }
        assertThat(SourceCursor.partition("loads", 3)).isPositive();
        cluster.grow(name + ".slabs", 3);
        assertThat(command("repartition").status()).isZero();
        long restarted = System.currentTimeMillis();
        try (Service service = new Service(config)) {
            service.follow(new Reloader(
                    folder.resolve("slabwatch.yaml"),
                    config,
                    () -> ConfigLoader.load(Optional.of(folder.resolve("slabwatch.yaml")), Map.of(), List.of())));
            file(source("added", "query: other")
                    + source("loads", "stream: '{when}', measures: {cpu: load}, delay: 2s"));
            await(
                    service,
                    () -> !verdicts("added").isEmpty()
                            && verdicts("past").stream().anyMatch(verdict -> verdict.time() > restarted));
            assertThat(get(service, "/metrics")).doesNotContain("source=\"bad\"");
        }

        List<Verdict> live = verdicts("past");
        long first = live.get(0).time();
        assertThat(live)
                .extracting(Verdict::time)
                .containsExactlyElementsOf(LongStream.range(0, live.size())
                        .map(n -> first + 1000 * n)
                        .boxed()
                        .toList());
        assertThat(live).anyMatch(verdict -> verdict.status() == Verdict.Status.ALERT);
        assertThat(alertmanager.asked)
                .extracting(MockServer.Asked::body)
                .anyMatch(body -> body.contains("\"stream\":\"present\""))
                .noneMatch(body -> body.contains("\"stream\":\"past\""));

        Path out = folder.resolve(name + "-backtest");
        command(
                "backtest",
                "--config=" + folder.resolve("slabwatch.yaml"),
                "--source=loads",
                "--stream=past",
                "--from=" + first / 1000,
                "--out=" + out);
        assertThat(Files.readAllLines(out.resolve("verdicts.jsonl")).stream()
                        .map(line -> VerdictCodec.decode(line.getBytes(UTF_8)).verdict()))
                .startsWith(live.toArray(Verdict[]::new));
    }

    private static double noise(long time) {
        return 100 + new SplittableRandom(time).nextDouble();
    }

    private String source(String source, String more) {
        return "- {name: " + source + ", prometheus: '" + prometheus.url() + "', every: 1s, backfill: 5m, " + more
                + (more.contains("delay") ? "" : ", delay: 0") + "}\n";
    }

    private Config file(String sources) {
        String settings = Stream.of(settings("alertmanager-url=" + alertmanager.url()))
                .map(setting -> setting.replaceFirst("=", ": ") + "\n")
                .collect(Collectors.joining());
        return Samples.file(folder, settings + "sources:\n" + sources);
    }

    private List<Verdict> verdicts(String stream) {
        return read(name + ".alerts").stream()
                .map(record -> VerdictCodec.decode(record.value()))
                .filter(record -> record.stream().equals(stream))
                .map(VerdictRecord::verdict)
                .sorted(Comparator.comparingLong(Verdict::seq))
                .toList();
    }
}
