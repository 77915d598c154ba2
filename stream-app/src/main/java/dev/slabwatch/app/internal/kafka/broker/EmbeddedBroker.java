package dev.slabwatch.app.internal.kafka.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import kafka.server.KafkaConfig;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Apache Kafka's own broker and KRaft controller, as one node in this process, on loopback. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedBroker.class);
    private static final int NODE = 1;
    private static final String CONTROLLER = "CONTROLLER";

    private final String address;
    private final FileChannel lock;
    private final KafkaNode node;

    /** Starts the broker on the topics in the data folder, and returns once it takes requests. */
    public EmbeddedBroker(Config config) {
        int wanted = config.get(ServiceSettings.KAFKA_PORT);
        if (wanted != 0 && !Loopback.isFree(wanted)) {
            throw Failure.of("port " + wanted + " is taken; choose another with --kafka-port, or use the broker that is"
                    + " there with --bootstrap-server localhost:" + wanted);
        }
        int port = wanted == 0 ? Loopback.freePort(0) : wanted;
        Path data = config.get(ServiceSettings.DATA_DIR).toAbsolutePath();
        if (data.toString().contains(",")) {
            throw Failure.badInput("Kafka cannot keep its data in " + data + ": choose a --data-dir without a comma");
        }
        address = Loopback.HOST + ":" + port;
        lock = lock(data);
        Path logs = data.resolve("kafka");
        LOG.info("starting the embedded broker, with its data in {}", logs);
        try {
            format(logs);

            node = new KafkaNode(new KafkaConfig(properties(config, logs, port), false));
            node.start();
        } catch (Exception e) {
            throw Failure.of("the embedded broker did not start", e);
        }
        LOG.info("the embedded broker listens on {}", address);
    }

    /** Returns the host and port for clients. */
    public String address() {
        return address;
    }

    @Override
    public void close() {
        try (lock) {
            node.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Kafka's own lock is taken only after the controller has opened the metadata log. */
    private static FileChannel lock(Path data) {
        try {
            FileChannel file = FileChannel.open(
                    Files.createDirectories(data).resolve("kafka.lock"),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE);
            if (file.tryLock() == null) {
                file.close();
                throw Failure.of("another broker is using " + data + "; stop it, or choose another --data-dir");
            }
            return file;
        } catch (IOException e) {
            throw Failure.of("cannot use the data folder " + data, e);
        }
    }

    private static void format(Path logs) throws Exception {
        if (!Files.exists(logs.resolve("meta.properties"))) {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setNodeId(NODE)
                    .setClusterId(Uuid.randomUuid().toString())
                    .addDirectory(logs.toString())
                    .setMetadataLogDirectory(logs.toString())
                    .setControllerListenerName(CONTROLLER)
                    .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                    .run();
        }
    }

    private static Map<String, String> properties(Config config, Path logs, int port) {
        String controller = Loopback.HOST + ":" + Loopback.freePort(port);
        String clients = "PLAINTEXT://" + Loopback.HOST + ":" + port;
        Map<String, String> properties = new HashMap<>(KafkaNode.SETTINGS);
        properties.put("process.roles", "broker,controller");
        properties.put("node.id", Integer.toString(NODE));
        properties.put("controller.quorum.voters", NODE + "@" + controller);
        properties.put("controller.listener.names", CONTROLLER);
        properties.put("listeners", clients + "," + CONTROLLER + "://" + controller);
        properties.put("advertised.listeners", clients);
        properties.put("listener.security.protocol.map", "PLAINTEXT:PLAINTEXT," + CONTROLLER + ":PLAINTEXT");
        properties.put("log.dirs", logs.toString());

        // A producer that comes before the service creates the slabs topic, and must get the same one.
        properties.put("num.partitions", config.get(ServiceSettings.PARTITIONS).toString());
        properties.put("message.max.bytes", Integer.toString(config.maxMessageBytes()));

        properties.put("offsets.topic.num.partitions", "1");
        properties.put("offsets.topic.replication.factor", "1");
        properties.put("transaction.state.log.num.partitions", "1");
        properties.put("transaction.state.log.replication.factor", "1");
        properties.put("transaction.state.log.min.isr", "1");
        properties.put("share.coordinator.state.topic.replication.factor", "1");
        properties.put("share.coordinator.state.topic.min.isr", "1");
        properties.put("group.initial.rebalance.delay.ms", "0");

        // Sized for a heap and a disk that the service shares. Only closed segments are compacted.
        properties.put("log.cleaner.dedupe.buffer.size", Integer.toString(16 << 20));
        properties.put("log.segment.bytes", Integer.toString(128 << 20));
        properties.put("num.network.threads", "2");
        properties.put("num.io.threads", "4");
        return properties;
    }
}
