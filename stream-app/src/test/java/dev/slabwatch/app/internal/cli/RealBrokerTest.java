package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.kafka.client.SlabSender;
import dev.slabwatch.app.internal.kafka.cluster.Backlog;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.service.Service;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** These share one service and its embedded broker, and keep apart by stream name. */
@Timeout(180)
class RealBrokerTest {
    @TempDir
    static Path folder;

    private static Config config;
    private static Service service;

    @BeforeAll
    static void start() {
        config = Samples.config(
                "data-dir=" + folder.resolve("data"),
                "kafka-port=0",
                "http-port=0",
                "partitions=3",
                "event-axes=from,to",
                "close-after=2s");
        service = new Service(config);
    }

    @AfterAll
    static void stop() {
        service.close();
    }

    @Test
    void liveVerdictsEqualABacktestsAcrossARestartThatLosesTheLocalState() throws Exception {
        List<String> streams = List.of("north", "south", "east", "west");
        for (String stream : streams) {
            feed(stream, slabsOf(stream).subList(0, 140));
        }
        streams.forEach(stream -> assertThat(tail(stream, 140)).hasSize(140));

        service.close();
        Utils.delete(folder.resolve("data/state").toFile());
        service = new Service(config);

        List<Integer> partitions = new ArrayList<>();
        for (String stream : streams) {
            feed(stream, slabsOf(stream).subList(140, 170));
            Path out = folder.resolve("backtest");
            assertThat(Outcome.of("backtest", write(stream, slabsOf(stream)), "--out", out)
                            .status())
                    .isZero();
            List<VerdictRecord> live = tail(stream, 170);
            assertThat(live.stream().map(VerdictRecord::verdict).toList())
                    .isEqualTo(parse(Files.readAllLines(out.resolve("verdicts.jsonl")).stream()).stream()
                            .map(VerdictRecord::verdict)
                            .toList());
            partitions.add(live.get(0).source().orElseThrow().partition());
        }
        assertThat(partitions.stream().distinct()).hasSizeGreaterThan(1);
        assertThat(get("/metrics").body())
                .containsPattern("slabwatch_restored_records_total [1-9]")
                .containsPattern("slabwatch_model_restore_seconds_count [1-9]");
    }

    @Test
    void lagIsKnownForAGroupThatHasNoRunningMember() throws IOException {
        feed("waiting", slabsOf("waiting").subList(0, 20));
        try (Cluster idle = new Cluster(service.config().with(ServiceSettings.APPLICATION_ID, "never-started"))) {
            List<Backlog> backlogs = idle.backlogs("slabs");
            assertThat(backlogs).hasSize(3).allMatch(backlog -> backlog.committed() == 0);
            assertThat(backlogs.stream().mapToLong(Backlog::lag).sum()).isGreaterThanOrEqualTo(20);
        }
    }

    @Test
    void aJudgedStreamShowsInTheMetricsOfAReadyService() throws Exception {
        feed("shown", slabsOf("shown"));
        double weight =
                tail("shown", 170).get(169).verdict().finding().orElseThrow().weight();
        assertThat(get("/metrics").body()).contains("slabwatch_stream_weight{stream=\"shown\"} " + weight);
        assertThat(get("/health/live").statusCode()).isEqualTo(200);
        while (get("/health/ready").statusCode() != 200) {
            Thread.sleep(100);
        }
        assertThat(get("/nothing").statusCode()).isEqualTo(404);
    }

    @Test
    void recordsOfSeveralMegabytesAreJudgedOrDeadLetteredWhole() {
        byte[] noise = new byte[(16 << 20) + 1];
        new Random(1).nextBytes(noise);
        Slab large =
                Slab.dense(Shape.of(500, 500), new Random(1).doubles(250_000).toArray());
        try (Cluster cluster = new Cluster(service.config());
                SlabSender sender = new SlabSender(cluster, "slabs");
                Consumer<byte[], byte[]> consumer = cluster.clients().consumer()) {
            sender.send("large", noise, "noise");
            sender.send("large", SlabCodec.toProtobuf(large), "a large slab");
            sender.flush();
            assertThat(tail("large", 1))
                    .extracting(record -> record.verdict().shape())
                    .containsExactly(large.shape());

            consumer.assign(cluster.partitions("slabs-dead-letter"));
            List<ConsumerRecord<byte[], byte[]>> letters = new ArrayList<>();
            while (letters.isEmpty()) {
                consumer.poll(Duration.ofMillis(100)).forEach(letters::add);
            }
            assertThat(letters.get(0).value()).isEqualTo(noise);
        }
    }

    @Test
    void aBackfillOfEventsEndsByItselfAndItsOpenIntervalOutlivesTheLocalState() throws IOException {
        sendEvents(0, 10, 20, 60, 70);
        assertThat(tail("calls", 1)).hasSize(1);
        service.close();
        Utils.delete(folder.resolve("data/state").toFile());
        service = new Service(config);
        sendEvents(180);

        assertThat(tail("calls", 4))
                .extracting(record -> record.verdict().time())
                .containsExactly(0L, 60_000L, 120_000L, 180_000L);
        List<Double> counts = new ArrayList<>();
        try (Cluster cluster = new Cluster(service.config());
                Consumer<byte[], byte[]> consumer = cluster.clients().consumer()) {
            consumer.assign(cluster.partitions("slabs"));
            while (counts.size() < 4) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                    if (new String(record.key(), UTF_8).equals("calls")) {
                        counts.add(Arrays.stream(
                                        new SlabCodec(10).decode(record.value()).toArray())
                                .sum());
                    }
                }
            }
        }
        assertThat(counts).containsExactly(3.0, 2.0, 0.0, 1.0);
    }

    @Test
    void nothingIsLostOnATopicThatHasOnlyJustBeenCreated() throws Exception {
        try (Cluster cluster = new Cluster(service.config());
                Admin admin = Admin.create(Map.of("bootstrap.servers", cluster.address()))) {
            for (String topic : List.of("new-1", "new-2", "new-3", "new-4", "new-5", "new-6")) {
                Producer<byte[], byte[]> producer = cluster.clients().producer();
                admin.createTopics(List.of(new NewTopic(topic, 8, (short) 1)))
                        .all()
                        .get();
                List<Future<RecordMetadata>> sent = IntStream.range(0, 2000)
                        .mapToObj(n -> producer.send(new ProducerRecord<>(topic, n % 8, null, new byte[2000])))
                        .toList();
                producer.close(Duration.ofSeconds(30));
                assertThat(sent).allSatisfy(record -> assertThat(record).succeedsWithin(Duration.ZERO));
            }
        }
    }

    @Test
    void aTakenPortIsOneClearLine() {
        String port = server().substring(server().indexOf(':') + 1);
        Outcome outcome = Outcome.of("broker", "--kafka-port", port, "--data-dir", folder.resolve("other"));
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.log()).hasLineCount(1).contains("port " + port + " is taken");
    }

    @Nested
    class Replays extends ReplayCases {
        @Override
        Config live() {
            return service.config();
        }
    }

    private static void sendEvents(int... seconds) {
        try (Cluster cluster = new Cluster(service.config());
                Producer<byte[], byte[]> producer = cluster.clients().producer()) {
            for (int second : seconds) {
                String event = "{\"time\": " + second + ", \"from\": \"a\", \"to\": \"b\"}";
                assertThat(producer.send(
                                new ProducerRecord<>("events", "calls".getBytes(UTF_8), event.getBytes(UTF_8))))
                        .succeedsWithin(Duration.ofSeconds(60));
            }
        }
    }

    private static List<Slab> slabsOf(String stream) {
        return Samples.slabs(170, stream.hashCode());
    }

    private static Path write(String stream, List<Slab> slabs) throws IOException {
        return Files.write(
                folder.resolve(stream + ".jsonl"),
                slabs.stream()
                        .map(slab -> new String(SlabCodec.toJson(slab), UTF_8))
                        .toList());
    }

    @Test
    void theCommandsThatUseTheEmbeddedBrokerTakeItsPort() throws IOException {
        String port = server().replaceFirst(".*:", "");
        Slab slab = Slab.dense(Shape.of(2), new double[] {1, 2});

        assertThat(Outcome.of("feed", write("by-port", List.of(slab)), "--kafka-port", port)
                        .status())
                .isZero();
        assertThat(Outcome.of(
                                "tail",
                                "--json",
                                "--from-beginning",
                                "--stream",
                                "by-port",
                                "--count",
                                1,
                                "--kafka-port",
                                port)
                        .out())
                .contains("\"stream\":\"by-port\"");
    }

    private static void feed(String stream, List<Slab> slabs) throws IOException {
        assertThat(Outcome.of("feed", write(stream, slabs), "--bootstrap-server", server())
                        .status())
                .isZero();
    }

    private static List<VerdictRecord> tail(String stream, int count) {
        return parse(Outcome.tail(server(), stream, count).stream());
    }

    private static List<VerdictRecord> parse(Stream<String> lines) {
        return lines.map(line -> VerdictCodec.decode(line.getBytes(UTF_8))).toList();
    }

    private static String server() {
        return service.config().get(ServiceSettings.BOOTSTRAP_SERVER).orElseThrow();
    }

    private static HttpResponse<String> get(String path) throws IOException, InterruptedException {
        return HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(service.url() + path)).build(),
                        HttpResponse.BodyHandlers.ofString());
    }
}
