package dev.slabwatch.app.internal.kafka.cluster;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.LoggerFactory;

/** The first question to a cluster. If that gets no answer, the error says what to check. */
final class Handshake {
    /** How long to wait for a broker to start listening. One that listens, but is slow to answer, gets more. */
    private static final int ANSWER_SECONDS = 10;

    private static final int CONNECT_MILLIS = 2000;
    private final Admin admin;
    private final Clients clients;
    private final Config config;
    private final String address;

    Handshake(Admin admin, Clients clients, Config config) {
        this.admin = admin;
        this.clients = clients;
        this.config = config;
        this.address = clients.address();
    }

    /** Returns the cluster's id, or throws a {@link Failure}. */
    String clusterId() {
        long start = System.nanoTime();
        try {
            return askForId();
        } catch (KafkaException e) {
            throw unreachable(e, Duration.ofNanos(System.nanoTime() - start));
        }
    }

    private String askForId() {
        try {
            return askForId(ANSWER_SECONDS * 1000);
        } catch (TimeoutException e) {
            int patience = clients.adminPatience();
            if (patience <= ANSWER_SECONDS * 1000 || !isListening()) {
                throw e;
            }
            LoggerFactory.getLogger(Handshake.class)
                    .warn(
                            "Kafka at {} takes connections but has not answered yet; waiting up to {} s in all",
                            address,
                            patience / 1000);
            return askForId(patience - ANSWER_SECONDS * 1000);
        }
    }

    private String askForId(int millis) {
        return Cluster.await(admin.describeCluster(new DescribeClusterOptions().timeoutMs(millis))
                .clusterId());
    }

    /** The operating system takes connections for a broker that is too busy to answer. */
    private boolean isListening() {
        return Arrays.stream(address.split(",", -1)).map(String::strip).anyMatch(server -> {
            try (Socket socket = new Socket()) {
                socket.connect(new InetSocketAddress(Utils.getHost(server), Utils.getPort(server)), CONNECT_MILLIS);
                return true;
            } catch (IOException e) {
                return false;
            }
        });
    }

    private Failure unreachable(KafkaException error, Duration waited) {
        if (error instanceof TimeoutException) {
            return Failure.of("no Kafka broker answered at " + address + " within " + waited.toSeconds() + " s; "
                    + (config.get(ServiceSettings.BOOTSTRAP_SERVER).isPresent()
                            ? "check that it runs, and that kafka.security.protocol is its listener's"
                            : "start one (slabwatch run), or name yours with --bootstrap-server"));
        }
        if (error instanceof SaslAuthenticationException) {
            return Failure.of(
                    "Kafka at " + address + " refused the login (check the user name and password in sasl.jaas.config)",
                    error);
        }
        if (error instanceof SslAuthenticationException) {
            return Failure.of(
                    "TLS with Kafka at " + address + " failed (check the trust store, and the name in its certificate)",
                    error);
        }
        return Failure.of("cannot connect to Kafka at " + address, error);
    }
}
