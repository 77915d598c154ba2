package dev.slabwatch.app.internal.kafka.cluster;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.kafka.broker.Loopback;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Makes Kafka's clients, with the user's properties. */
public final class Clients {
    private static final Duration LONGEST_TRANSACTION = Duration.ofMinutes(15);

    private final Config config;
    private final String address;

    /** The clients connect to the bootstrap server, or else to the embedded broker's port. */
    Clients(Config config) {
        this.config = config;
        this.address = config.get(ServiceSettings.BOOTSTRAP_SERVER)
                .orElse(Loopback.HOST + ":" + config.get(ServiceSettings.KAFKA_PORT));
    }

    String address() {
        return address;
    }

    Admin admin() {
        return create(() -> Admin.create(properties("admin.", Map.of())));
    }

    /** Returns the milliseconds for which the admin client waits for an answer. */
    int adminPatience() {
        String name = "default.api.timeout.ms";
        return Integer.parseInt(String.valueOf(properties("admin.", Map.of(name, Cluster.API_TIMEOUT_MILLIS))
                        .get(name))
                .strip());
    }

    /**
     * Returns the defaults of every producer, which let the largest allowed record through. One request is sent at a
     * time: with more, a second batch can overtake a first that came too early for a new partition, which then never
     * gets in (KAFKA-15591).
     */
    public Map<String, Object> producerDefaults() {
        return Map.ofEntries(
                Map.entry("max.request.size", config.maxMessageBytes()),
                Map.entry("buffer.memory", 2L * Math.max(16 << 20, config.maxMessageBytes())),
                Map.entry("batch.size", 128 << 10),
                Map.entry("max.in.flight.requests.per.connection", 1));
    }

    public Producer<byte[], byte[]> producer() {
        return create(() -> new KafkaProducer<>(
                properties("producer.", producerDefaults()), new ByteArraySerializer(), new ByteArraySerializer()));
    }

    /** Returns a producer for one long transaction, which it has begun. The longest that brokers allow by default is 15 minutes. */
    public Producer<byte[], byte[]> transaction(String id) {
        Map<String, Object> defaults = new HashMap<>(producerDefaults());
        defaults.put("transactional.id", id);
        defaults.put("transaction.timeout.ms", (int) LONGEST_TRANSACTION.toMillis());
        Producer<byte[], byte[]> producer = create(() -> new KafkaProducer<>(
                properties("producer.", defaults), new ByteArraySerializer(), new ByteArraySerializer()));
        try {
            producer.initTransactions();
            producer.beginTransaction();
            return producer;
        } catch (KafkaException e) {
            producer.close(Duration.ZERO);
            throw e;
        }
    }

    /** Returns a consumer of committed records that belongs to no group, and so leaves no trace in the cluster. */
    public Consumer<byte[], byte[]> consumer() {
        return consumer("earliest");
    }

    /** As {@link #consumer()}, but it throws where that would pass over deleted records in silence. */
    public Consumer<byte[], byte[]> strictConsumer() {
        return consumer("none");
    }

    private Consumer<byte[], byte[]> consumer(String offsetReset) {
        Map<String, Object> properties = properties("consumer.", Map.of("fetch.max.wait.ms", 100));
        properties.keySet().removeIf(name -> name.startsWith("group."));
        properties.put("isolation.level", "read_committed");
        properties.put("enable.auto.commit", false);
        properties.put("allow.auto.create.topics", false);
        properties.put("auto.offset.reset", offsetReset);
        return create(() -> new BoundedConsumer(properties));
    }

    /** As in Streams, a property with the client's prefix wins over the same one without. */
    private Map<String, Object> properties(String prefix, Map<String, Object> defaults) {
        Map<String, Object> properties = new HashMap<>(defaults);
        properties.putAll(config.kafka());
        config.kafka().forEach((name, value) -> {
            if (name.startsWith(prefix)) {
                properties.put(name.substring(prefix.length()), value);
            }
        });
        properties.put("bootstrap.servers", address);
        return properties;
    }

    private <T> T create(Supplier<T> client) {
        try {
            return client.get();
        } catch (ConfigException e) {
            throw Failure.badInput("a kafka property is wrong: " + e.getMessage());
        } catch (KafkaException e) {
            throw Failure.of("cannot connect to Kafka at " + address, e);
        }
    }
}
