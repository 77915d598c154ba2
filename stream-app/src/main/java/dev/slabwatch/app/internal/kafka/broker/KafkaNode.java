package dev.slabwatch.app.internal.kafka.broker;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.Server;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.message.RequestHeaderData;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.controller.Controller;
import org.apache.kafka.controller.ControllerRequestContext;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.LoggerFactory;

/**
 * A KRaft controller and a broker in one process, whose partitions always have a leader while the broker runs.
 *
 * <p>That matters because Kafka takes a partition without a leader for a deleted one, and finishes a commit without
 * marking it there (KAFKA-20734). The committed records are then aborted later, or block their readers for good. A
 * broker that starts after a crash would be in just that state, once the controller gives up on the crashed one. So
 * the controller is started first, and told to forget the earlier broker.
 */
final class KafkaNode implements AutoCloseable {
    /** The controller must not take the partitions from the only broker, after a long pause or at its shutdown. */
    static final Map<String, String> SETTINGS = Map.of(
            "broker.session.timeout.ms", Integer.toString(Integer.MAX_VALUE), "controlled.shutdown.enable", "false");

    private final KafkaConfig config;
    private final ControllerServer controller;
    private final BrokerServer broker;

    KafkaNode(KafkaConfig config) {
        this.config = config;
        var stored = KafkaRaftServer.initializeLogDirs(config, LoggerFactory.getLogger(KafkaRaftServer.class), "");
        SharedServer shared = new SharedServer(
                config,
                stored._1(),
                Time.SYSTEM,
                Server.initializeMetrics(
                        config, Time.SYSTEM, stored._1().clusterId().orElseThrow()),
                CompletableFuture.completedFuture(
                        QuorumConfig.parseVoterConnections(config.quorumConfig().voters())),
                List.of(),
                new StandardFaultHandlerFactory(),
                ServerSocketFactory.INSTANCE);
        broker = new BrokerServer(shared);
        controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
    }

    /** Returns once the broker takes requests. */
    void start() throws InterruptedException, ExecutionException {
        controller.startup();
        Controller quorum = controller.controller();
        while (!quorum.isActive()) {
            Thread.sleep(10);
        }
        try {
            quorum.unregisterBroker(
                            new ControllerRequestContext(
                                    new RequestHeaderData(), KafkaPrincipal.ANONYMOUS, OptionalLong.empty()),
                            config.nodeId())
                    .get();
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof BrokerIdNotRegisteredException)) {
                throw e;
            }
        }
        broker.startup();
    }

    @Override
    public void close() {
        broker.shutdown();
        controller.shutdown();
        broker.awaitShutdown();
        controller.awaitShutdown();
    }
}
