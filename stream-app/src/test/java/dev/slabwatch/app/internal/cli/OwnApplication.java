package dev.slabwatch.app.internal.cli;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.kafka.broker.EmbeddedBroker;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.service.Service;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A test's own application and topics, on a broker that the tests of its class share. */
@Timeout(120)
abstract class OwnApplication {
    @TempDir
    static Path folder;

    static EmbeddedBroker broker;
    static Admin admin;

    final String name = "app" + UUID.randomUUID().toString().substring(0, 8);
    final Config config = config();
    final Cluster cluster = new Cluster(config);

    @BeforeAll
    static void start() {
        broker = new EmbeddedBroker(
                Samples.config("data-dir=" + folder.resolve("broker"), "kafka-port=0", "partitions=1"));
        admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
    }

    @AfterAll
    static void stop() {
        admin.close();
        broker.close();
    }

    @AfterEach
    void disconnect() {
        cluster.close();
    }

    String[] settings(String... more) {
        Stream<String> own = Stream.of(
                "bootstrap-server=" + broker.address(),
                "application-id=" + name,
                "slabs-topic=" + name + ".slabs",
                "alerts-topic=" + name + ".alerts",
                "dead-letter-topic=" + name + ".letters",
                "events-topic=none",
                "partitions=1",
                "http-port=0",
                "data-dir=" + folder.resolve(name));
        return Stream.concat(own, Stream.of(more)).toArray(String[]::new);
    }

    Config config(String... more) {
        return Samples.config(settings(more));
    }

    /** Waits until the service has committed its work on the whole slabs topic. */
    void awaitJudged(Service service) throws InterruptedException {
        await(service, () -> cluster.hasJudged(cluster.endOffsets(name + ".slabs")));
    }

    static void await(Service service, BooleanSupplier done) throws InterruptedException {
        while (!done.getAsBoolean()) {
            service.checkRunning();
            Thread.sleep(100);
        }
    }

    /** Returns a topic's committed records, one partition after another. */
    List<ConsumerRecord<byte[], byte[]>> read(String topic) {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        try (Consumer<byte[], byte[]> consumer = cluster.clients().consumer()) {
            cluster.endOffsets(topic).forEach((partition, end) -> {
                consumer.assign(List.of(partition));
                while (consumer.position(partition) < end) {
                    consumer.poll(Duration.ofMillis(50)).forEach(records::add);
                }
            });
        }
        return records;
    }

    Outcome command(String... words) {
        return Outcome.of(Stream.concat(Stream.of(words), Stream.of(settings()).map(setting -> "--set=" + setting))
                .toArray());
    }

    static String get(Service service, String path) {
        try {
            return HttpClient.newHttpClient()
                    .send(
                            HttpRequest.newBuilder(URI.create(service.url() + path))
                                    .build(),
                            HttpResponse.BodyHandlers.ofString())
                    .body();
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
