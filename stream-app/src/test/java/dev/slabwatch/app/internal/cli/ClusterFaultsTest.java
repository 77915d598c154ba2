package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.kafka.client.SlabSender;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.kafka.cluster.LagMeter;
import dev.slabwatch.app.internal.service.Service;
import dev.slabwatch.app.internal.service.state.Work;
import dev.slabwatch.app.internal.service.topology.Observer;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictCodec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;

/** What time and other clients do to a cluster. */
class ClusterFaultsTest extends OwnApplication {
    private static final byte[] KEY = "grid".getBytes(UTF_8);

    @Test
    void lostOffsetsJudgeNothingTwiceAndATopicMadeAnewIsJudgedWhole() throws Exception {
        judge(60);
        admin.deleteConsumerGroups(List.of(name)).all().get();
        judge(10);
        assertThat(seqs()).isEqualTo(LongStream.range(0, 70).boxed().toList());

        delete(name + ".slabs");
        admin.deleteConsumerGroups(List.of(name)).all().get();
        judge(80);
        assertThat(seqs()).isEqualTo(LongStream.range(0, 150).boxed().toList());
    }

    @Test
    void localStateThatIsAheadOfTheChangelogIsNotBelieved() throws Exception {
        judge(20);
        // This is what a cluster leaves that has lost a commit: the changelog has its offsets, but their records are
        // aborted.
        String changelog = name + "-streams-changelog";
        long end = cluster.endOffsets(changelog).get(new TopicPartition(changelog, 0));
        delete(changelog);
        delete(name + ".alerts");
        admin.deleteConsumerGroups(List.of(name)).all().get();
        cluster.ensureTopic(changelog);
        for (long written = 0; written <= end; written += 5) {
            try (Producer<byte[], byte[]> lost = openTransaction(name + ".lost", changelog)) {
                lost.abortTransaction();
            }
        }

        judge(5);

        assertThat(seqs()).isEqualTo(LongStream.range(0, 25).boxed().toList());
    }

    @Test
    void workThatOutlastsTheTransactionTimeoutIsCommitted() throws Exception {
        send(6);
        AtomicInteger judged = new AtomicInteger();
        Observer slow = new Observer() {
            @Override
            public void timed(Work work, long timestamp) {
                // The broker looks for transactions to abort every ten seconds.
                if (judged.incrementAndGet() % 6 == 2) {
                    LockSupport.parkNanos(Duration.ofSeconds(12).toNanos());
                }
            }
        };
        // With so rare a commit, the slow slab always shares its transaction with the one before.
        Config hurried = config("kafka.transaction.timeout.ms=1000", "kafka.commit.interval.ms=1000");

        try (Service service = new Service(hurried, List.of(slow))) {
            awaitJudged(service);
        }

        assertThat(judged).hasValue(6);
        assertThat(seqs()).isEqualTo(LongStream.range(0, 6).boxed().toList());
    }

    @Test
    void aPollUnpacksOnlyPartOfACompressedBacklogAndTheNextGoesOnFromThere() {
        int size = 4 << 20;
        cluster.ensureTopic(name + ".slabs");
        try (Cluster compressing = new Cluster(config("kafka.compression.type=zstd"));
                SlabSender sender = new SlabSender(compressing, name + ".slabs")) {
            IntStream.range(0, 30).forEach(n -> sender.send("grid", new byte[size], "a slab"));
            sender.flush();
        }
        List<Long> offsets = new ArrayList<>();
        try (Consumer<byte[], byte[]> consumer = cluster.clients().consumer()) {
            consumer.assign(cluster.partitions(name + ".slabs"));
            while (offsets.size() < 30) {
                ConsumerRecords<byte[], byte[]> polled = consumer.poll(Duration.ofMillis(100));
                assertThat(polled.count()).isLessThanOrEqualTo((32 << 20) / size);
                polled.forEach(record -> offsets.add(record.offset()));
            }
        }
        assertThat(offsets).isEqualTo(LongStream.range(0, 30).boxed().toList());
    }

    @Test
    void localStateIsDroppedOnlyIfItIsOlderThanTheChangelogsTombstonesMayBe() throws Exception {
        judge(5);
        Path task;
        try (Stream<Path> paths = Files.walk(folder.resolve(name))) {
            task = paths.filter(path -> path.endsWith("0_0")).findFirst().orElseThrow();
        }
        Path marker = Files.createFile(task.resolve("marker"));
        judge(5);
        assertThat(marker).exists();

        Files.setLastModifiedTime(task, FileTime.from(Instant.now().minus(Duration.ofDays(1))));
        judge(5);
        assertThat(marker).doesNotExist();
        assertThat(seqs()).isEqualTo(LongStream.range(0, 15).boxed().toList());
    }

    @Test
    void whatIsWrittenForARecordStampedFarOffIsStampedNow() throws Exception {
        admin.createTopics(List.of(new NewTopic(name + ".slabs", 1, (short) 1)
                        .configs(Map.of("message.timestamp.after.max.ms", "" + Long.MAX_VALUE, "retention.ms", "-1"))))
                .all()
                .get();
        long start = System.currentTimeMillis();
        long ahead = start + Duration.ofHours(5).toMillis();
        try (Producer<byte[], byte[]> producer = cluster.clients().producer()) {
            for (long timestamp : new long[] {1000, ahead}) {
                for (String value : List.of("{\"values\": [1]}", "nonsense")) {
                    producer.send(new ProducerRecord<>(name + ".slabs", 0, timestamp, KEY, value.getBytes(UTF_8)))
                            .get();
                }
            }
        }
        judge(0);

        for (String topic : List.of(".alerts", ".letters", "-streams-changelog")) {
            assertThat(read(name + topic))
                    .isNotEmpty()
                    .allSatisfy(record -> assertThat(record.timestamp()).isBetween(start, System.currentTimeMillis()));
        }
        assertThat(read(name + ".alerts"))
                .extracting(
                        record -> VerdictCodec.decode(record.value()).verdict().time())
                .containsExactly(1000L, ahead);
        assertThat(read(name + ".letters"))
                .extracting(record -> new String(
                        record.headers().lastHeader("slabwatch-timestamp").value(), UTF_8))
                .containsExactly("1000", "" + ahead);
    }

    @Test
    void abortedRecordsAreNoLagAndARealOneAfterThemIs() throws Exception {
        judge(3);
        try (Producer<byte[], byte[]> upstream = openTransaction("upstream", name + ".slabs");
                LagMeter meter = new LagMeter(cluster)) {
            upstream.abortTransaction();
            while (meter.measure(name + ".slabs").get(0).lag() > 0
                    || cluster.backlogs(name + ".slabs").get(0).lag() < 6) {
                Thread.sleep(100);
            }
            send(2);
            assertThat(meter.measure(name + ".slabs").get(0).lag()).isEqualTo(2);
        }
    }

    @Test
    void theOpenTransactionOfAnInstanceThatHasLeftIsEndedAndAStrangersIsNot() throws Exception {
        cluster.ensureTopic(name + ".alerts");
        cluster.ensureTopic(name + ".other");
        try (Producer<byte[], byte[]> stranger =
                        openTransaction(name + "-other-" + UUID.randomUUID() + "-1", name + ".other");
                Producer<byte[], byte[]> dead =
                        openTransaction(name + "-" + UUID.randomUUID() + "-1", name + ".alerts");
                Service service = new Service(config)) {
            send(2);
            // The verdicts lie behind the open transaction, whose own timeout is longer than this test's.
            assertThat(Outcome.of(
                                    "tail",
                                    "--json",
                                    "--from-beginning",
                                    "--count=2",
                                    "--set=alerts-topic=" + name + ".alerts",
                                    "--bootstrap-server",
                                    broker.address())
                            .out())
                    .hasLineCount(2);
            service.checkRunning();
            assertThatThrownBy(dead::commitTransaction).isInstanceOf(KafkaException.class);
            stranger.commitTransaction();
        }
    }

    /** Returns a producer that has written five records in a transaction, and has not ended it. */
    private Producer<byte[], byte[]> openTransaction(String id, String topic) throws Exception {
        Producer<byte[], byte[]> producer = new KafkaProducer<>(
                Map.of(
                        "bootstrap.servers",
                        broker.address(),
                        "transactional.id",
                        id,
                        "transaction.timeout.ms",
                        600_000),
                new ByteArraySerializer(),
                new ByteArraySerializer());
        producer.initTransactions();
        producer.beginTransaction();
        for (int n = 0; n < 5; n++) {
            producer.send(new ProducerRecord<>(topic, KEY, KEY)).get();
        }
        return producer;
    }

    private void delete(String topic) throws Exception {
        admin.deleteTopics(List.of(topic)).all().get();
        while (!cluster.partitions(topic).isEmpty()) {
            Thread.sleep(50);
        }
    }

    private void send(int slabs) {
        try (SlabSender sender = new SlabSender(cluster, name + ".slabs")) {
            Samples.slabs(slabs, 1).forEach(slab -> sender.send("grid", SlabCodec.toJson(slab), "a slab"));
            sender.flush();
        }
    }

    /** Sends some slabs, and runs the service until it has committed its work on the whole topic. */
    private void judge(int slabs) throws InterruptedException {
        send(slabs);
        try (Service service = new Service(config)) {
            awaitJudged(service);
        }
    }

    private List<Long> seqs() {
        return read(name + ".alerts").stream()
                .map(record -> VerdictCodec.decode(record.value()).verdict().seq())
                .toList();
    }
}
