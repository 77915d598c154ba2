package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Replays beside a live service. {@link RealBrokerTest} runs them, on its broker. */
abstract class ReplayCases {
    @TempDir
    Path out;

    abstract Config live();

    @Test
    void aReplayGivesTheLiveVerdictsThroughTombstonesBadRecordsAndSlabsWithNoTime() throws IOException {
        List<byte[]> values = new ArrayList<>(records(60));
        values.add(30, "not a slab".getBytes(UTF_8));
        values.add(null);
        values.add("{\"values\": [1, 2, 3]}".getBytes(UTF_8));
        send("slabs", "replayed", values);
        List<String> live = liveVerdicts("replayed", 61);

        Path labels = Files.writeString(out.resolve("labels.csv"), "seq\n0\n");
        Outcome outcome = replay("slabs", "--stream", "repl*ed", "--labels", labels);

        assertThat(verdicts()).isEqualTo(live);
        assertThat(outcome.log()).contains("skipped slabs-", "Skipped 1 bad record", "of 2 labelled incidents");
    }

    @Test
    void aRangeOfSlabTimesKeepsItsVerdictsAndALeadInBoundsTheWarmUp() throws IOException {
        send("ranged", "a", records(170));
        replay("ranged");
        List<String> all = verdicts();
        replay("ranged", "--from", "1970-01-01T00:02:00Z", "--to", "1970-01-01T00:02:40Z");
        assertThat(verdicts()).isEqualTo(all.subList(120, 160));
        replay("ranged", "--from", 100, "--to", 110);
        assertThat(verdicts()).isEqualTo(all.subList(100, 110));
        replay("ranged", "--from", 140, "--lead-in", 60);
        assertThat(verdicts())
                .hasSize(30)
                .first()
                .asString()
                .contains("\"seq\":60,", "\"offset\":140")
                .doesNotContain("warming");
    }

    @Test
    void anEventsReplayClosesIntervalsWhereTheServicesWallClockDid() throws IOException {
        send("events", "paused", events(0, 10, 20, 60));
        liveVerdicts("paused", 2);
        send("events", "paused", events(70, 120, 130));
        List<String> live = liveVerdicts("paused", 3);

        Outcome outcome = replay("events", "--stream", "paused", "--set", "event-axes=from,to");

        assertThat(verdicts())
                .map(ReplayCases::verdict)
                .isEqualTo(live.stream().map(ReplayCases::verdict).toList());
        assertThat(outcome.log()).contains("have closed", "Skipped 1 bad record");
    }

    @Test
    void onlyCommittedRecordsAreReadAndAnOpenTransactionEndsTheReplay() throws IOException {
        send("transactional", "a", List.of());
        try (Producer<byte[], byte[]> producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", server(), "transactional.id", "test"),
                new ByteArraySerializer(),
                new ByteArraySerializer())) {
            producer.initTransactions();
            for (String fate : List.of("committed", "aborted", "open")) {
                producer.beginTransaction();
                assertThat(producer.send(new ProducerRecord<>(
                                "transactional",
                                0,
                                fate.getBytes(UTF_8),
                                records(1).get(0))))
                        .succeedsWithin(Duration.ofSeconds(30));
                if (fate.equals("committed")) {
                    producer.commitTransaction();
                } else if (fate.equals("aborted")) {
                    producer.abortTransaction();
                }
            }
            assertThat(replay("transactional").log()).contains("a transaction is still open");
            producer.abortTransaction();
        }
        assertThat(verdicts()).singleElement().asString().contains("committed");
    }

    @Test
    void compactionAndRetentionAreNamedAndAnEmptyTopicIsNoError() throws Exception {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", server()))) {
            admin.createTopics(List.of(new NewTopic("eaten", 1, (short) 1)
                            .configs(Map.of("cleanup.policy", "compact,delete", "retention.ms", "-1"))))
                    .all()
                    .get();
            send("eaten", "a", List.of());
            assertThat(replay("eaten").log()).contains("is compacted", "no committed record", "0 slabs");
            send("eaten", "a", records(20));
            admin.deleteRecords(Map.of(new TopicPartition("eaten", 0), RecordsToDelete.beforeOffset(5)))
                    .all()
                    .get();
        }
        assertThat(replay("eaten").log()).contains("before offset 5", "part of the range is missing");
        assertThat(verdicts()).hasSize(15);
        assertThat(replay("eaten", "--from", "0@10").log()).contains("the range is whole");
    }

    @Test
    void verdictsGoToAnotherTopicAndNoGroupIsLeftBehind() throws Exception {
        send("published", "a", records(10));
        replay("published", "--to-topic", "second-opinion");
        assertThat(Outcome.of(
                                "tail",
                                "--json",
                                "--from-beginning",
                                "--count",
                                10,
                                "--set",
                                "alerts-topic=second-opinion",
                                "--bootstrap-server",
                                server())
                        .out()
                        .lines())
                .isEqualTo(verdicts());
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", server()))) {
            assertThat(admin.listGroups().all().get())
                    .allMatch(group -> group.groupId().equals("slabwatch"));
        }
    }

    @Test
    void aMissingTopicIsNamedAndNotCreated() {
        Outcome outcome = Outcome.of("backtest", "--topic", "absent", "--out", out, "--bootstrap-server", server());
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.log()).hasLineCount(1).contains("no topic \"absent\"", server());
        try (Cluster cluster = new Cluster(live())) {
            assertThat(cluster.partitions("absent")).isEmpty();
        }
    }

    private Outcome replay(String topic, Object... options) {
        Outcome outcome = Outcome.of(Stream.concat(
                        Stream.of("backtest", "--topic", topic, "--out", out, "--bootstrap-server", server()),
                        Arrays.stream(options))
                .toArray());
        assertThat(outcome.status()).as(outcome.log()).isZero();
        return outcome;
    }

    private List<String> verdicts() throws IOException {
        return Files.readAllLines(out.resolve("verdicts.jsonl"));
    }

    private List<String> liveVerdicts(String stream, int count) {
        return Outcome.tail(server(), stream, count);
    }

    private void send(String topic, String stream, List<byte[]> values) {
        try (Cluster cluster = new Cluster(live());
                Producer<byte[], byte[]> producer = cluster.clients().producer()) {
            cluster.ensureTopic(topic);
            assertThat(values.stream()
                            .map(value -> producer.send(new ProducerRecord<>(topic, stream.getBytes(UTF_8), value)))
                            .toList())
                    .allSatisfy(sent -> assertThat(sent).succeedsWithin(Duration.ofSeconds(60)));
        }
    }

    private String server() {
        return live().get(ServiceSettings.BOOTSTRAP_SERVER).orElseThrow();
    }

    private static Verdict verdict(String line) {
        return VerdictCodec.decode(line.getBytes(UTF_8)).verdict();
    }

    private static List<byte[]> records(int count) {
        return Samples.slabs(count, 7).stream().map(SlabCodec::toJson).toList();
    }

    private static List<byte[]> events(int... seconds) {
        return Arrays.stream(seconds)
                .mapToObj(second -> ("{\"time\": " + second + ", \"from\": \"a\", \"to\": \"b\"}").getBytes(UTF_8))
                .toList();
    }
}
