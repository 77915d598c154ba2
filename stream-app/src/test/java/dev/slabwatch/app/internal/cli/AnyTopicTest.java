package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.slabwatch.app.MockRegistry;
import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.kafka.client.SlabSender;
import dev.slabwatch.app.internal.service.Service;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.VerdictCodec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Topics that were not keyed for Slabwatch, on a real broker. */
class AnyTopicTest extends OwnApplication {
    private static final long START = 1_777_629_600_000L;

    @Test
    void aKeylessBacklogOverSixPartitionsIsCountedWholeOnceAndABacktestAgrees() throws Exception {
        String[] settings = settings(
                "events-topic=" + name + ".orders",
                "event-stream=orders-{after.shop}",
                "event-axes=after.item",
                "event-time=ts_ms",
                "close-after=1s",
                "partitions=2");
        admin.createTopics(List.of(new NewTopic(name + ".orders", 6, (short) 1)))
                .all()
                .get();
        try (Producer<byte[], byte[]> producer = cluster.clients().producer()) {
            // The first partition has half of the events, so the others are read to their ends long before it.
            IntStream.range(0, 36_000)
                    .forEach(n -> send(
                            producer,
                            n % 10 < 5 ? 0 : n % 5 + 1,
                            null,
                            enveloped("{\"op\": \"c\", \"ts_ms\": " + (START + 200L * n) + ", \"after\": {\"shop\": "
                                    + n % 3 + ", \"item\": " + n % 4 + "}}")));
            send(producer, 1, "orders-0", enveloped("{\"op\": \"d\", \"after\": null}"));
            send(producer, 1, "orders-0", null);
            send(producer, 2, "its key", enveloped("{\"op\": \"c\", \"after\": {\"shop\": 1}}"));
        }

        try (Service service = new Service(Samples.config(settings))) {
            await(service, () -> read(name + ".alerts").size() >= 360);
        }
        admin.deleteConsumerGroups(List.of(name)).all().get();
        try (Service service = new Service(Samples.config(settings))) {
            await(service, () -> cluster.hasJudged(cluster.endOffsets(name + ".orders")));
            awaitJudged(service);
        }

        assertThat(read(name + ".slabs"))
                .hasSize(360)
                .allSatisfy(record -> assertThat(
                                new SlabCodec(100).decode(record.value()).toArray())
                        .containsExactly(25, 25, 25, 25));
        assertThat(read(name + ".letters")).singleElement().satisfies(letter -> {
            assertThat(letter.key()).asString(UTF_8).isEqualTo("its key");
            assertThat(letter.headers().lastHeader("slabwatch-message").value())
                    .asString(UTF_8)
                    .contains("orders-1", name + ".orders-2@3600", "ts_ms");
        });
        Path out = folder.resolve(name + ".out");
        Outcome backtest = Outcome.of(Stream.concat(
                        Stream.of("backtest", "--topic", name + ".orders", "--out", out),
                        Stream.of(settings).map(setting -> "--set=" + setting))
                .toArray());
        assertThat(backtest.status()).as(backtest.log()).isZero();
        assertThat(verdicts(Files.readAllLines(out.resolve("verdicts.jsonl")).stream()
                        .map(line -> line.getBytes(UTF_8))))
                .containsExactlyInAnyOrderElementsOf(
                        verdicts(read(name + ".alerts").stream().map(ConsumerRecord::value)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "{key}"})
    void aRegistryThatIsDownDelaysEventsAndHoldsUpNoSlab(String template) throws Exception {
        cluster.ensureTopic(name + ".orders");
        try (MockRegistry registry = new MockRegistry();
                Producer<byte[], byte[]> producer = cluster.clients().producer();
                Service service = new Service(config(
                        "events-topic=" + name + ".orders",
                        "event-stream=" + template,
                        "event-axes=item",
                        "close-after=3s",
                        "threads=1",
                        "schema-registry-url=" + registry.url()))) {
            Schema text = registry.register(9, "\"string\"");
            String order =
                    "{\"type\": \"record\", \"name\": \"Order\", \"fields\": [{\"name\": \"item\", \"type\": \"string\"}, {\"name\": \"time\", \"type\": {\"type\": \"long\", \"logicalType\": \"timestamp-millis\"}}]}";
            Schema schema = registry.register(1, order);
            registry.register(2, order);
            byte[] key = MockRegistry.framed(9, text, "north");
            for (int n = 0; n < 30; n++) {
                if (n == 15) {
                    await(service, () -> cluster.hasJudged(cluster.endOffsets(name + ".orders")));
                    registry.down = true;
                }
                producer.send(new ProducerRecord<>(
                                name + ".orders",
                                key,
                                MockRegistry.framed(
                                        n < 15 ? 1 : 2, schema, MockRegistry.record(schema, "tea", START + 6000L * n))))
                        .get();
            }

            try (SlabSender sender = new SlabSender(cluster, name + ".slabs")) {
                sender.send("other", "{\"values\": [1]}".getBytes(UTF_8), "a slab");
                sender.flush();
            }
            // This is long enough for the interval that the outage splits to pass for a quiet one.
            Thread.sleep(6000);
            await(
                    service,
                    () -> read(name + ".alerts").stream()
                            .anyMatch(record -> Arrays.equals(record.key(), "other".getBytes(UTF_8))));
            registry.down = false;
            await(service, () -> read(name + ".alerts").size() >= 4);
        }

        assertThat(read(name + ".letters")).isEmpty();
        assertThat(read(name + ".slabs").stream()
                        .filter(record -> Arrays.equals(record.key(), "north".getBytes(UTF_8))))
                .hasSize(3)
                .allSatisfy(record -> assertThat(
                                new SlabCodec(100).decode(record.value()).toArray())
                        .containsExactly(10));
    }

    private void send(Producer<byte[], byte[]> producer, int partition, String key, String value) {
        var unused = producer.send(new ProducerRecord<>(
                name + ".orders",
                partition,
                key == null ? null : key.getBytes(UTF_8),
                value == null ? null : value.getBytes(UTF_8)));
    }

    private static String enveloped(String payload) {
        return "{\"schema\": {\"type\": \"struct\"}, \"payload\": " + payload + "}";
    }

    private static List<Map.Entry<String, Verdict>> verdicts(Stream<byte[]> json) {
        return json.map(VerdictCodec::decode)
                .map(record -> Map.entry(record.stream(), record.verdict()))
                .toList();
    }
}
