package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.TestCertificate;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real broker whose clients must use SCRAM over TLS, with a certificate made for the occasion. */
final class SecuredBroker implements AutoCloseable {
    static final String PASSWORD = "hush-login-4711";
    static final String STORE_PASSWORD = "hush-store-0815";
    static final String MODULE = "org.apache.kafka.common.security.scram.ScramLoginModule";

    final String address = "127.0.0.1:" + freePort();

    /** A listener with no login, whose clients are {@code User:ANONYMOUS}. */
    final String innerAddress = "127.0.0.1:" + freePort();

    private final Path store;
    private final KafkaRaftServer server;

    SecuredBroker(Path folder, Map<String, String> extra) throws Exception {
        store = folder.resolve("broker.p12");
        TestCertificate.write(store, STORE_PASSWORD);
        String logs = folder.resolve("kafka").toString();
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                .setNodeId(1)
                .setClusterId(Uuid.randomUuid().toString())
                .addDirectory(logs)
                .setMetadataLogDirectory(logs)
                .setControllerListenerName("CONTROLLER")
                .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
                .setScramArguments(List.of("SCRAM-SHA-512=[name=watcher,password=" + PASSWORD + "]"))
                .run();
        server = new KafkaRaftServer(new KafkaConfig(properties(logs, extra), false), Time.SYSTEM);
        server.startup();
    }

    /** Returns the environment of a client that logs in with this password. */
    Map<String, String> variables(String password) {
        return new HashMap<>(Map.of(
                "SLABWATCH_BOOTSTRAP_SERVER",
                address,
                "SLABWATCH_KAFKA_SECURITY_PROTOCOL",
                "SASL_SSL",
                "SLABWATCH_KAFKA_SASL_MECHANISM",
                "SCRAM-SHA-512",
                "SLABWATCH_KAFKA_SASL_JAAS_CONFIG",
                MODULE + " required username=\"watcher\" password=\"" + password + "\";",
                "SLABWATCH_KAFKA_SSL_TRUSTSTORE_LOCATION",
                store.toString(),
                "SLABWATCH_KAFKA_SSL_TRUSTSTORE_PASSWORD",
                STORE_PASSWORD));
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    private Map<String, String> properties(String logs, Map<String, String> extra) {
        String controller = "127.0.0.1:" + freePort();
        String listeners = "CLIENTS://" + address + ",INNER://" + innerAddress;
        Map<String, String> properties = new HashMap<>(extra);
        properties.put("process.roles", "broker,controller");
        properties.put("node.id", "1");
        properties.put("log.dirs", logs);
        properties.put("controller.quorum.voters", "1@" + controller);
        properties.put("controller.listener.names", "CONTROLLER");
        properties.put("inter.broker.listener.name", "INNER");
        properties.put("listeners", listeners + ",CONTROLLER://" + controller);
        properties.put("advertised.listeners", listeners);
        properties.put("listener.security.protocol.map", "CLIENTS:SASL_SSL,INNER:PLAINTEXT,CONTROLLER:PLAINTEXT");
        properties.put("sasl.enabled.mechanisms", "SCRAM-SHA-512");
        properties.put("listener.name.clients.scram-sha-512.sasl.jaas.config", MODULE + " required;");
        properties.put("ssl.keystore.location", store.toString());
        properties.put("ssl.keystore.password", STORE_PASSWORD);
        properties.put("offsets.topic.num.partitions", "1");
        properties.put("offsets.topic.replication.factor", "1");
        properties.put("transaction.state.log.num.partitions", "1");
        properties.put("transaction.state.log.replication.factor", "1");
        properties.put("transaction.state.log.min.isr", "1");
        properties.put("group.initial.rebalance.delay.ms", "0");
        properties.put("log.cleaner.dedupe.buffer.size", Integer.toString(16 << 20));
        return properties;
    }

    static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
