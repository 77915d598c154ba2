package dev.slabwatch.app.internal.service.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.backtest.replay.HeapStore;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ConfigLoader;
import dev.slabwatch.app.internal.input.events.Assembler;
import dev.slabwatch.app.internal.input.events.Closing;
import dev.slabwatch.app.internal.input.events.EventRecord;
import dev.slabwatch.app.internal.input.events.Output;
import dev.slabwatch.app.internal.input.intake.Refusal;
import dev.slabwatch.app.internal.service.metrics.Metrics;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Times are in seconds. */
class EventTopologyTest {
    private static final long START = 1_800_000_000;

    private final Metrics metrics = new Metrics(Samples.config());
    private final List<EventRecord> sent = new ArrayList<>();
    private Config config;
    private TopologyTestDriver driver;
    private long wall = START;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        start(folder, "");
    }

    private void start(Path folder, String moreSettings) throws IOException {
        Path file = Files.writeString(folder.resolve("settings.yaml"), """
                event-interval: 10s
                streams:
                  "calls-*":
                    event-axes: [from, to]
                    max-gap: 5
                """ + moreSettings);
        config = ConfigLoader.load(Optional.of(file), Map.of(), List.of());
        Properties properties = new Properties();
        properties.put("state.dir", folder.toString());
        driver = new TopologyTestDriver(
                SlabTopology.build(config, Samples.surroundings(1 << 30, 1 << 20, metrics)),
                properties,
                Instant.ofEpochSecond(START));
    }

    @AfterEach
    void close() {
        driver.close();
    }

    @Test
    void eventsBecomeJudgedSlabsAndNoStreamsClockClosesAnothers() {
        send("calls-a", 0, 1, 2);
        send("calls-b", 500, 501, 502, 516);
        send("calls-a", 3, 15, 4);
        assertThat(read("slabs"))
                .extracting(slab -> slab.key() + slab.value())
                .containsExactly(
                        "calls-b{\"time\":\"1970-01-01T00:08:20Z\",\"axisNames\":[\"from\",\"to\"],\"cells\":[[\"x\",\"y\",3]]}",
                        "calls-a{\"time\":\"1970-01-01T00:00:00Z\",\"axisNames\":[\"from\",\"to\"],\"cells\":[[\"x\",\"y\",4]]}");
        assertThat(read("alerts")).extracting(TestRecord::key).containsExactly("calls-b", "calls-a");
        assertThat(metrics.scrape())
                .contains(
                        "slabwatch_events_counted_total 9.0",
                        "slabwatch_intervals_closed_total 2.0",
                        "slabwatch_dead_letters_total{reason=\"late\"} 1.0");
    }

    @Test
    void aBackfillEndsByItselfAndIsNotFilledUpToToday() {
        send("calls-a", 0, 1, 2, 3);
        pass(9);
        assertThat(sums()).isEmpty();
        pass(100);
        assertThat(sums()).containsExactly(4.0);
    }

    @Test
    void aSilentLiveStreamGivesEmptySlabsUpToMaxGapAndResumesWithNoLoss() {
        send("calls-a", START, START, START);
        pass(14);
        assertThat(sums()).isEmpty();
        pass(11);
        assertThat(sums()).containsExactly(3.0, 0.0);
        pass(200);
        assertThat(sums()).containsExactly(0.0, 0.0, 0.0, 0.0);
        send("calls-a", wall);
        pass(20);
        assertThat(sums()).containsExactly(1.0, 0.0);
        assertThat(read("slabs-dead-letter")).isEmpty();
    }

    @Test
    void aStreamWhoseEventsWaitInABacklogIsNotQuiet() {
        long behind = START - 3600;
        for (int second = 0; second < 30; second++) {
            pipe(second < 3 || second == 29 ? "calls-a" : "calls-b", behind, behind);
            pass(1);
        }
        assertThat(sums()).isEmpty();
        pass(12);
        assertThat(sums()).containsExactlyInAnyOrder(4.0, 26.0);
    }

    @Test
    void deadLettersKeepTheirOriginAndHeadersEvenAfterBeingHeld() {
        send("calls-a", 4_000_000_000L);
        send("other", 0);
        send(null, 0);
        pass(12);
        List<TestRecord<String, String>> letters = read("slabs-dead-letter");
        assertThat(letters)
                .extracting(letter -> header(letter, "slabwatch-reason") + header(letter, "slabwatch-offset"))
                .containsExactly("no-axes1", "no-key2", "far-off0");
        assertThat(header(letters.get(0), "slabwatch-message")).contains("set event-axes");
        assertThat(header(letters.get(2), "trace")).isEqualTo("t1");
        assertThat(letters.get(2).value()).contains("4000000000");
    }

    @Test
    void anIntervalThatWasFilledUnderAHigherLimitGoesWholeToTheDeadLetters(@TempDir Path folder) throws IOException {
        for (int n = 0; n < 200; n++) {
            driver.createInputTopic("events", new StringSerializer(), new StringSerializer())
                    .pipeInput("calls-a", "{\"time\": 1, \"from\": \"caller-" + n + "\", \"to\": \"y\"}");
        }
        List<KeyValue<Bytes, byte[]>> stored = new ArrayList<>();
        try (KeyValueIterator<Bytes, byte[]> all =
                driver.<Bytes, byte[]>getKeyValueStore(SlabTopology.EVENT_STORE).all()) {
            all.forEachRemaining(stored::add);
        }
        driver.close();
        start(folder, "max-record-bytes: 2000");
        driver.<Bytes, byte[]>getKeyValueStore(SlabTopology.EVENT_STORE).putAll(stored);

        send("calls-a", 15, 16, 17);

        assertThat(read("slabs")).isEmpty();
        assertThat(read("slabs-dead-letter")).singleElement().satisfies(letter -> {
            assertThat(header(letter, "slabwatch-message")).contains("the slab that closed here", "allow 2000");
            assertThat(letter.value()).contains("caller-0", "caller-199");
        });
    }

    @Test
    void aTombstoneForgetsTheClockTheOpenIntervalAndTheModel() {
        send("calls-a", 100, 101, 102, 115);
        driver.createInputTopic("events", new StringSerializer(), new StringSerializer())
                .pipeInput("calls-a", (String) null);
        send("calls-a", 0);
        pass(12);
        assertThat(read("alerts"))
                .hasSize(2)
                .allMatch(verdict -> verdict.value().contains("\"seq\":0"));
    }

    @Test
    void theEventsAndTheRecordedClosingsGiveTheSameSlabsOutsideKafka() {
        Random random = new Random(3);
        for (int n = 0; n < 600; n++) {
            send("calls-a", wall + (random.nextInt(10) == 0 ? random.nextInt(400) - 200 : -random.nextInt(12)));
            pass(random.nextInt(20) == 0 ? random.nextInt(100) : random.nextInt(2));
        }
        List<TestRecord<String, String>> live = read("slabs");
        List<Closing> closings = Stream.concat(live.stream(), read("slabs-dead-letter").stream())
                .filter(record -> record.headers().lastHeader(Closing.HEADER) != null)
                .map(record -> Closing.parse(header(record, Closing.HEADER)))
                .distinct()
                .sorted(Comparator.comparingLong(Closing::now))
                .toList();

        List<String> replayed = new ArrayList<>();
        Assembler assembler = new Assembler(config, 1 << 20, Samples.JSON_ONLY, new HeapStore(), new Output() {
            @Override
            public void counted(String stream) {}

            @Override
            public void slab(String stream, Slab slab) {
                replayed.add(new String(SlabCodec.toJson(slab), UTF_8));
            }

            @Override
            public void refused(String stream, EventRecord record, Refusal refusal) {}
        });
        for (EventRecord record : sent) {
            assembler.accept("calls-a", record, 0);
            closings.stream()
                    .filter(closing -> closing.afterOffset() == record.source().offset())
                    .forEach(closing -> assembler.close("calls-a", closing));
        }
        assertThat(closings).hasSizeGreaterThan(20);
        assertThat(replayed).isEqualTo(live.stream().map(TestRecord::value).toList());
    }

    private void send(String stream, long... times) {
        Arrays.stream(times).forEach(time -> pipe(stream, time, wall));
    }

    private void pipe(String stream, long time, long timestamp) {
        String event = "{\"time\": " + time + ", \"from\": \"x\", \"to\": \"y\"}";
        VerdictRecord.Source source = new VerdictRecord.Source("events", 0, sent.size());
        sent.add(new EventRecord(source, 1000 * timestamp, new byte[0], event.getBytes(UTF_8)));
        driver.createInputTopic("events", new StringSerializer(), new StringSerializer())
                .pipeInput(new TestRecord<>(
                        stream, event, new RecordHeaders().add("trace", "t1".getBytes(UTF_8)), 1000 * timestamp));
    }

    private void pass(int seconds) {
        for (int second = 0; second < seconds; second++) {
            wall++;
            driver.advanceWallClockTime(Duration.ofSeconds(1));
        }
    }

    private List<Double> sums() {
        return read("slabs").stream()
                .map(slab -> new SlabCodec(10).decode(slab.value().getBytes(UTF_8)))
                .map(slab -> Arrays.stream(slab.toArray()).sum())
                .toList();
    }

    private List<TestRecord<String, String>> read(String topic) {
        return driver.createOutputTopic(topic, new StringDeserializer(), new StringDeserializer())
                .readRecordsToList();
    }

    private static String header(TestRecord<String, String> record, String name) {
        return new String(record.headers().lastHeader(name).value(), UTF_8);
    }
}
