package dev.slabwatch.app.internal.service.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ConfigLoader;
import dev.slabwatch.app.internal.input.intake.Arrival;
import dev.slabwatch.app.internal.kafka.client.CommandHeader;
import dev.slabwatch.app.internal.service.state.DetectorCache;
import dev.slabwatch.app.internal.service.state.PartitionState;
import dev.slabwatch.app.internal.service.state.ReadPosition;
import dev.slabwatch.app.internal.service.state.StoredOrders;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictCodec;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Opens what each released format version stored. A fixture is a settings file and the entries of both stores, and is
 * never changed. For a new version, add a folder with settings and run with {@code -Dwrite-fixture=FOLDER}.
 */
class StateFixtureTest {
    private static final List<String> STREAMS = List.of("counts", "named", "frames", "graph");
    private static final List<String> STORES = List.of(SlabTopology.STORE, SlabTopology.EVENT_STORE);
    private static final int STORED = 135;
    private static final int SPIKE = 140;

    /** From version 3 on, this stream is in a quiet window that covers the spike, and has a reset waiting for a later slab. */
    private static final String STEERED = "steered";

    private static final int RESET = 145;

    @TempDir
    Path state;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void eachVersionCarriesOnFromItsCheckpointsAndItsOpenInterval(int version) throws IOException {
        Path fixture = Path.of("src/test/resources/state-v" + version);
        try (TopologyTestDriver driver = start(fixture, 1 << 30)) {
            List<KeyValue<Bytes, byte[]>> stored = load(fixture, driver);
            for (String stream : STREAMS) {
                List<Verdict> verdicts = judge(driver, stream, STORED, SPIKE + 3);
                assertThat(verdicts.get(0).seq()).isEqualTo(STORED);
                assertThat(verdicts).allMatch(verdict -> verdict.finding().isPresent());
                assertThat(verdicts.stream()
                                .filter(verdict -> verdict.status() == Verdict.Status.ALERT)
                                .map(Verdict::seq))
                        .as(stream)
                        .containsExactly((long) SPIKE);
            }
            // A checkpoint that could not be used would have been deleted, and its stream refitted.
            KeyValueStore<Bytes, byte[]> store = driver.getKeyValueStore(SlabTopology.STORE);
            assertThat(stored)
                    .filteredOn(entry -> !ReadPosition.isKey(entry.key))
                    .isNotEmpty()
                    .allSatisfy(entry -> assertThat(store.get(entry.key)).isEqualTo(entry.value));

            IntStream.range(10, 200).forEach(second -> event(driver, second));
            byte[] first = driver.createOutputTopic("slabs", new ByteArrayDeserializer(), new ByteArrayDeserializer())
                    .readValue();
            assertThat(new SlabCodec(100).decode(first).toArray()).containsExactly(7);
        }
    }

    @Test
    void theCommandsOfVersion3StillActWhetherOrNotTheyWereCarriedOutYet() throws IOException {
        Path fixture = Path.of("src/test/resources/state-v3");
        try (TopologyTestDriver driver = start(fixture, 1 << 30)) {
            load(fixture, driver);
            // The driver's own processor read its commands before the store was filled.
            KeyValueStore<Bytes, byte[]> store = driver.getKeyValueStore(SlabTopology.STORE);
            Config config = config(fixture);
            PartitionState partition = new PartitionState(
                    store, new DetectorCache(1 << 30), config::forStream, new StoredOrders(store, config).log());

            List<Verdict> verdicts = IntStream.rangeClosed(STORED, RESET)
                    .mapToObj(seq -> slab(STEERED, seq).withTime(seq * 3_600_000L))
                    .map(slab -> partition
                            .judge(new Arrival.Accepted(STEERED, slab, 0), SlabCodec.toProtobuf(slab), judged -> {})
                            .judgement()
                            .verdict())
                    .toList();

            assertThat(verdicts.get(SPIKE - STORED).notes()).containsExactly(Verdict.Note.QUIET);
            assertThat(verdicts.get(RESET - STORED).status()).isEqualTo(Verdict.Status.WARMING);
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "write-fixture", matches = ".+")
    void writesAFixture() throws IOException {
        Path fixture = Path.of(System.getProperty("write-fixture"));
        // With no room in the cache, each stream is restored all the time, and so has a recent checkpoint.
        try (TopologyTestDriver driver = start(fixture, 1);
                DataOutputStream out = new DataOutputStream(
                        new GZIPOutputStream(Files.newOutputStream(fixture.resolve("stores.gz"))))) {
            command(driver, "quiet", STORED - 3, ", \"for\": \"10h\"");
            command(driver, "reset", RESET, "");
            for (int seq = 0; seq < STORED; seq++) {
                for (String stream : STREAMS) {
                    assertThat(judge(driver, stream, seq, seq + 1)).hasSize(1);
                }
                judge(driver, STEERED, seq, seq + 1);
            }
            IntStream.range(0, 7).forEach(second -> event(driver, second));
            for (String name : STORES) {
                List<KeyValue<Bytes, byte[]>> entries = new ArrayList<>();
                try (KeyValueIterator<Bytes, byte[]> all =
                        driver.<Bytes, byte[]>getKeyValueStore(name).all()) {
                    all.forEachRemaining(entries::add);
                }
                out.writeInt(entries.size());
                for (KeyValue<Bytes, byte[]> entry : entries) {
                    for (byte[] part : List.of(entry.key.get(), entry.value)) {
                        out.writeInt(part.length);
                        out.write(part);
                    }
                }
            }
        }
    }

    /** Fills both stores, and returns the entries of the first. */
    private static List<KeyValue<Bytes, byte[]>> load(Path fixture, TopologyTestDriver driver) throws IOException {
        List<List<KeyValue<Bytes, byte[]>>> stores = new ArrayList<>();
        try (DataInputStream in =
                new DataInputStream(new GZIPInputStream(Files.newInputStream(fixture.resolve("stores.gz"))))) {
            for (String name : STORES) {
                List<KeyValue<Bytes, byte[]>> entries = new ArrayList<>();
                for (int left = in.readInt(); left > 0; left--) {
                    entries.add(KeyValue.pair(Bytes.wrap(in.readNBytes(in.readInt())), in.readNBytes(in.readInt())));
                }
                driver.<Bytes, byte[]>getKeyValueStore(name).putAll(entries);
                stores.add(entries);
            }
        }
        return stores.get(0);
    }

    private static Config config(Path fixture) {
        return ConfigLoader.load(Optional.of(fixture.resolve("settings.yaml")), Map.of(), List.of());
    }

    private TopologyTestDriver start(Path fixture, long cacheBytes) {

        Properties properties = new Properties();
        properties.put("state.dir", state.toString());
        return new TopologyTestDriver(
                SlabTopology.build(config(fixture), Samples.surroundings(cacheBytes, 1 << 20)), properties);
    }

    private static List<Verdict> judge(TopologyTestDriver driver, String stream, int from, int to) {
        for (int seq = from; seq < to; seq++) {
            driver.createInputTopic("slabs", new ByteArraySerializer(), new ByteArraySerializer())
                    .pipeInput(
                            stream.getBytes(UTF_8),
                            SlabCodec.toProtobuf(slab(stream, seq).withTime(seq * 3_600_000L)));
        }
        return driver
                .createOutputTopic("alerts", new ByteArrayDeserializer(), new ByteArrayDeserializer())
                .readValuesToList()
                .stream()
                .map(json -> VerdictCodec.decode(json).verdict())
                .toList();
    }

    private static void command(TopologyTestDriver driver, String name, int seq, String more) {
        String json = "{\"command\": \"%s\", \"stream\": \"%s\", \"at\": \"%s\"%s}"
                .formatted(name, STEERED, Instant.ofEpochSecond(3600L * seq), more);
        driver.createInputTopic("slabs", new ByteArraySerializer(), new ByteArraySerializer())
                .pipeInput(new TestRecord<>(STEERED.getBytes(UTF_8), json.getBytes(UTF_8), CommandHeader.of(name)));
    }

    private static void event(TopologyTestDriver driver, int second) {
        driver.createInputTopic("events", new ByteArraySerializer(), new ByteArraySerializer())
                .pipeInput(
                        "calls".getBytes(UTF_8),
                        "{\"from\": \"a\", \"to\": \"b\"}".getBytes(UTF_8),
                        1_000_000_000_000L + 1000L * second);
    }

    /**
     * {@link Random}'s numbers are fixed by its specification, so these go on from the stored ones in every release.
     */
    private static Slab slab(String stream, int seq) {
        Random random = new Random(seq * 7919L);
        double[] values = new double[stream.equals("frames") ? 1024 : 12];
        for (int k = 0; k < values.length; k++) {
            values[k] = 40 + k % 7 + random.nextInt(8) + (seq == SPIKE && k < values.length / 4 ? 200 : 0);
        }
        return switch (stream) {
            case "counts", STEERED -> Slab.dense(Shape.of(4, 3), values);
            case "named" -> Slab.named(List.of(names(k -> k / 3), names(k -> k % 3)), values);
            case "frames" -> Slab.dense(Shape.of(32, 32, 1), values);
            default ->
                Slab.sparse(
                        Shape.of(300, 300),
                        LongStream.range(0, 12)
                                .map(k -> k < 9 ? 1000 * k : 10_000 + random.nextInt(80_000))
                                .toArray(),
                        values);
        };
    }

    private static List<String> names(IntUnaryOperator position) {
        return IntStream.range(0, 12)
                .map(position)
                .mapToObj(n -> "service-" + n)
                .toList();
    }
}
