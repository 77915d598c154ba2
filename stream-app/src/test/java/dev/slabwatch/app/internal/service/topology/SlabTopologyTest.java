package dev.slabwatch.app.internal.service.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.input.intake.ForgetCommand;
import dev.slabwatch.app.internal.kafka.client.CommandHeader;
import dev.slabwatch.app.internal.service.metrics.Metrics;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SlabTopologyTest {
    private static final int DEAD_LETTER_BYTES = 20_000;
    private static final List<Slab> SLABS = Samples.slabs(160, 1);

    private final Metrics metrics = new Metrics(Samples.config());
    private Observer further = new Observer() {};
    private Config config;
    private TopologyTestDriver driver;
    private TestInputTopic<byte[], byte[]> slabs;

    @TempDir
    Path folder;

    @AfterEach
    void close() {
        driver.close();
    }

    @Test
    void badRecordsAreDeadLetteredAndCountedAndDisturbNoStream() {
        start("max-record-bytes=2000");
        SLABS.subList(0, 60).forEach(slab -> send("a", slab));
        assertDeadLetter(null, bytes("{\"values\": [1]}"), "no-key", "set its key");
        assertDeadLetter(new byte[] {-1}, bytes("{\"values\": [1]}"), "bad-key", "not UTF-8");
        assertDeadLetter(bytes("a".repeat(201)), bytes("{\"values\": [1]}"), "over-limit", "max-name-bytes");
        assertDeadLetter(bytes("a"), new byte[2001], "over-limit", "max-record-bytes");
        assertDeadLetter(bytes("a"), new byte[0], "malformed", "empty");
        assertDeadLetter(bytes("a"), bytes("{\"values\": [1e999]}"), "infinite", "stream \"a\", slabs-0@65: cell [0]");
        assertDeadLetter(bytes("a"), bytes("{\"values\": [[1, 2]]}"), "wrong-shape", "1×2");
        SLABS.subList(60, 160).forEach(slab -> send("a", slab));

        Detector undisturbed = new Detector(config.forStream("a"));
        assertThat(verdicts()).isEqualTo(SLABS.stream().map(undisturbed::judge).toList());
        assertThat(metrics.scrape())
                .contains(
                        "slabwatch_dead_letters_total{reason=\"over-limit\"} 2.0",
                        "slabwatch_dead_letters_total{reason=\"wrong-shape\"} 1.0",
                        "slabwatch_slabs_judged_total 160.0");
    }

    @Test
    void slabsThatRefitAreTimedApartFromTheRest() {
        start();
        Detector beside = new Detector(config.forStream("a"));
        int refits = 0;
        for (Slab slab : SLABS) {
            send("a", slab);
            Verdict verdict = beside.judge(slab);
            if (verdict.seq() < 48) {
                assertThat(beside.lastRefitted()).isEqualTo(verdict.seq() == 47);
            }
            refits += beside.lastRefitted() ? 1 : 0;
        }
        assertThat(refits).isBetween(2, 60);
        assertThat(metrics.scrape().lines())
                .contains(
                        "slabwatch_refit_seconds_count " + refits,
                        "slabwatch_judging_seconds_count " + (160 - refits),
                        "slabwatch_model_restore_seconds_count 0");
    }

    @Test
    void aRecordTooLargeForTheDeadLetterTopicGoesInPartsThatJoinUp() {
        start();
        byte[] large = new byte[3 * DEAD_LETTER_BYTES];
        new Random(1).nextBytes(large);
        slabs.pipeInput(new byte[DEAD_LETTER_BYTES], large);
        List<TestRecord<byte[], byte[]>> parts = read("slabs-dead-letter");
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        parts.forEach(part -> joined.writeBytes(part.value()));
        assertThat(joined.toByteArray()).isEqualTo(large);
        assertThat(parts).allMatch(part -> part.key().length + part.value().length < DEAD_LETTER_BYTES);
        assertThat(parts)
                .extracting(part -> header(part, "slabwatch-part"))
                .containsExactly("1/4", "2/4", "3/4", "4/4");
        assertThat(header(parts.get(0), "slabwatch-cut")).contains("key");
    }

    @Test
    void aSlabWithNoTimeTakesTheRecordsAndItsVerdictRepeatsKeyAndStatus() {
        start();
        slabs.pipeInput(bytes("é"), bytes("{\"values\": [1, 2]}"), 1234);
        TestRecord<byte[], byte[]> record = read("alerts").get(0);
        assertThat(record.key()).isEqualTo(bytes("é"));
        assertThat(header(record, "status")).isEqualTo("warming");
        assertThat(VerdictCodec.decode(record.value()).verdict().time()).isEqualTo(1234);
    }

    @Test
    void aTombstoneForgetsTheStreamAndItsMetrics() {
        start();
        SLABS.forEach(slab -> send("a\"\n", slab));
        assertThat(metrics.scrape()).contains("slabwatch_stream_weight{stream=\"a\\\"\\n\"}");
        verdicts();
        slabs.pipeInput(bytes("a\"\n"), (byte[]) null);
        assertThat(metrics.scrape()).doesNotContain("stream=");
        send("a\"\n", SLABS.get(0));
        assertThat(verdicts()).extracting(Verdict::seq).containsExactly(0L);
    }

    @Test
    void alertsOnlyKeepsOtherVerdictsOffTheTopic() {
        start("alerts-only=true");
        SLABS.forEach(slab -> send("a", slab));
        assertThat(verdicts())
                .allMatch(verdict -> verdict.status() == Verdict.Status.ALERT)
                .anyMatch(verdict -> verdict.seq() == Samples.SPIKE);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aRecordIsDeadLetteredOnlyOnceItHasTwiceExhaustedTheHeap(int failures) {
        AtomicInteger left = new AtomicInteger();
        further = new Observer() {
            @Override
            public void examined(int partition, String stream, Judgement judgement) {
                if (left.getAndDecrement() > 0) {
                    throw new OutOfMemoryError("made up");
                }
            }
        };
        start();
        List<Slab> judged = new ArrayList<>(SLABS);
        for (int n = 0; n < SLABS.size(); n++) {
            left.set(n == Samples.SPIKE ? failures : 0);
            send("a", SLABS.get(n));
        }
        assertThat(read("slabs-dead-letter"))
                .hasSize(failures - 1)
                .allMatch(letter -> header(letter, "slabwatch-message").contains("twice exhausted"));
        if (failures == 2) {
            judged.remove(Samples.SPIKE);
        }
        Detector undisturbed = new Detector(config.forStream("a"));
        assertThat(verdicts()).isEqualTo(judged.stream().map(undisturbed::judge).toList());
    }

    @Test
    void exhaustionsThatEndedEarlierProcessesCount() {
        for (int process = 0; process < 2; process++) {
            Samples.exhaustions(folder.resolve("exhaustions")).add(new VerdictRecord.Source("slabs", 0, 1));
        }
        start();
        SLABS.subList(0, 3).forEach(slab -> send("a", slab));
        assertThat(read("slabs-dead-letter"))
                .extracting(letter -> header(letter, "slabwatch-offset"))
                .containsExactly("1");
        assertThat(verdicts()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"never, 1", "1d, 0"})
    void aSilentStreamIsForgottenOnlyIfTheUserAsks(String after, long nextSeq) {
        start("forget-after=" + after);
        send("silent", SLABS.get(0));
        for (int hour = 0; hour < 30; hour++) {
            send("live", SLABS.get(hour));
            driver.advanceWallClockTime(Duration.ofHours(1));
        }
        verdicts();
        send("silent", SLABS.get(1));
        send("live", SLABS.get(30));
        assertThat(verdicts()).extracting(Verdict::seq).containsExactly(nextSeq, 30L);
    }

    @Test
    void aCommandToForgetIsVoidOnceTheStreamHasHadAnotherSlab() {
        start("forget-after=1d");
        send("a", SLABS.get(0));
        driver.advanceWallClockTime(Duration.ofHours(1));
        send("a", SLABS.get(1));
        slabs.pipeInput(
                new TestRecord<>(bytes("a"), new ForgetCommand("a", 0, 0, 0, 0).toJson(), CommandHeader.of("forget")));
        send("a", SLABS.get(2));
        assertThat(verdicts()).extracting(Verdict::seq).containsExactly(0L, 1L, 2L);
        assertThat(read("slabs-dead-letter")).isEmpty();
    }

    @Test
    void aCommandThatThisReleaseDoesNotKnowIsADeadLetterAndNoSlab() {
        start();
        slabs.pipeInput(new TestRecord<>(bytes("a"), bytes("{\"command\": \"dance\"}"), CommandHeader.of("dance")));

        assertThat(verdicts()).isEmpty();
        assertThat(read("slabs-dead-letter"))
                .singleElement()
                .satisfies(letter -> assertThat(header(letter, "slabwatch-message"))
                        .contains("not a command that this release knows"));
    }

    private void assertDeadLetter(byte[] key, byte[] value, String reason, String words) {
        slabs.pipeInput(new TestRecord<>(key, value, new RecordHeaders().add("trace", bytes("t1"))));
        assertThat(read("slabs-dead-letter")).singleElement().satisfies(letter -> {
            assertThat(letter.key()).isEqualTo(key);
            assertThat(letter.value()).isEqualTo(value);
            assertThat(header(letter, "trace")).isEqualTo("t1");
            assertThat(header(letter, "slabwatch-reason")).isEqualTo(reason);
            assertThat(header(letter, "slabwatch-message")).contains(words, "@" + header(letter, "slabwatch-offset"));
        });
    }

    private void start(String... settings) {
        config = Samples.config(settings);
        Properties properties = new Properties();
        properties.put("state.dir", folder.toString());
        driver = new TopologyTestDriver(
                SlabTopology.build(
                        config,
                        Samples.surroundings(
                                1 << 30,
                                DEAD_LETTER_BYTES,
                                Samples.exhaustions(folder.resolve("exhaustions")),
                                metrics,
                                further)),
                properties);
        slabs = driver.createInputTopic("slabs", new ByteArraySerializer(), new ByteArraySerializer());
    }

    private void send(String stream, Slab slab) {
        slabs.pipeInput(bytes(stream), SlabCodec.toProtobuf(slab));
    }

    private List<Verdict> verdicts() {
        return read("alerts").stream()
                .map(record -> VerdictCodec.decode(record.value()).verdict())
                .toList();
    }

    private List<TestRecord<byte[], byte[]>> read(String topic) {
        return driver.createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
                .readRecordsToList();
    }

    private static String header(TestRecord<byte[], byte[]> record, String name) {
        return new String(record.headers().lastHeader(name).value(), UTF_8);
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }
}
