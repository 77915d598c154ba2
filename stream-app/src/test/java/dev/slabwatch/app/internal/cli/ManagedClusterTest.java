package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ConfigLoader;
import dev.slabwatch.app.internal.kafka.client.SlabSender;
import dev.slabwatch.app.internal.kafka.cluster.Cluster;
import dev.slabwatch.app.internal.service.Service;
import dev.slabwatch.schemas.SlabCodec;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A cluster like the hosted ones: it has an authorizer, and a policy that caps the size of a message. */
@Timeout(120)
public class ManagedClusterTest {
    private static final int CAP = 8 << 20;

    @TempDir
    static Path folder;

    private static SecuredBroker broker;
    private static Admin admin;

    /** The broker loads this by its name. */
    public static final class SizeCap implements CreateTopicPolicy {
        @Override
        public void validate(RequestMetadata request) {
            int cap = request.topic().startsWith("strict") ? 0 : CAP;
            if (Integer.parseInt(request.configs().getOrDefault("max.message.bytes", "0")) > cap) {
                throw new PolicyViolationException("max.message.bytes is over " + cap);
            }
        }

        @Override
        public void configure(Map<String, ?> configs) {}

        @Override
        public void close() {}
    }

    @BeforeAll
    static void start() throws Exception {
        broker = new SecuredBroker(
                folder,
                Map.of(
                        "authorizer.class.name",
                        "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                        "super.users",
                        "User:ANONYMOUS",
                        "create.topic.policy.class.name",
                        SizeCap.class.getName()));
        admin = Admin.create(Map.of("bootstrap.servers", broker.innerAddress));
    }

    @AfterAll
    static void stop() {
        admin.close();
        broker.close();
    }

    @Test
    void aTopicGetsTheLargestLimitThatThePolicyAllows() {
        try (Cluster cluster = new Cluster(asOwner())) {
            cluster.ensureTopic("capped");
            cluster.ensureTopic("strict");
            assertThat(cluster.settings("capped").maxMessageBytes()).isEqualTo(CAP);
            assertThat(cluster.settings("strict").maxMessageBytes()).isBetween(1_000_000, 1_100_000);
        }
    }

    @Test
    void theDocumentedAclsAreEnough() throws Exception {
        try (Service service = new Service(grantedAllBut("enough", "nothing"))) {
            assertThat(Outcome.of(
                                    "tail",
                                    "--json",
                                    "--from-beginning",
                                    "--count=3",
                                    "--set=alerts-topic=enough.alerts",
                                    "--bootstrap-server",
                                    broker.innerAddress)
                            .out())
                    .hasLineCount(3);
            service.checkRunning();
        }
    }

    @Test
    void aDeploymentThatMayNotUseTheNewerTopicsGoesOnWorkingAndSaysWhatItLacks() throws Exception {
        Config config = grantedAllBut("older", "changelogs");
        List<AclBinding> granted = new ArrayList<>(allow(
                ResourceType.TOPIC,
                "older-streams-changelog",
                AclOperation.CREATE,
                AclOperation.READ,
                AclOperation.WRITE));
        granted.addAll(allow(ResourceType.TOPIC, "older-status", AclOperation.CREATE, AclOperation.READ));
        admin.createAcls(granted).all().get();

        try (Service service = new Service(config)) {
            OwnApplication.await(service, () -> page(service).contains("\"lastSeq\":2"));
            assertThat(page(service)).contains("older-incidents", "refused DESCRIBE", "older-status", "refused WRITE");
        }
    }

    private static String page(Service service) {
        try (InputStream answer =
                URI.create(service.url() + "/page/streams").toURL().openStream()) {
            return new String(answer.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "slabs|READ on topic \"slabs.slabs\"",
                "alerts|WRITE on topic \"alerts.alerts\"",
                "group|READ on group \"group\"",
                "transactions|WRITE on transactional ids \"transactions-*\"",
                "changelogs|CREATE, READ or WRITE on topic"
            })
    void aMissingAclIsNamed(String missing, String words) throws Exception {
        Config config = grantedAllBut(missing, missing);
        assertThatThrownBy(() -> {
                    try (Service service = new Service(config)) {
                        service.runUntil(
                                new CompletableFuture<Boolean>().completeOnTimeout(true, 40, TimeUnit.SECONDS));
                    }
                })
                .hasMessageContaining("Kafka refused " + words);
    }

    /**
     * Makes an application's topics, sends it three slabs, and grants it all that it needs but for one part. A topic
     * that it may not use can still be described.
     */
    private static Config grantedAllBut(String application, String missing) throws Exception {
        Map<String, List<AclBinding>> needs = Map.of(
                "slabs", allow(ResourceType.TOPIC, application + ".slabs", AclOperation.READ),
                "alerts", allow(ResourceType.TOPIC, application + ".alerts", AclOperation.WRITE),
                "letters", allow(ResourceType.TOPIC, application + ".letters", AclOperation.WRITE),
                "group", allow(ResourceType.GROUP, application, AclOperation.READ),
                "transactions", allow(ResourceType.TRANSACTIONAL_ID, application + "-", AclOperation.WRITE),
                "changelogs",
                        allow(
                                ResourceType.TOPIC,
                                application + "-",
                                AclOperation.CREATE,
                                AclOperation.READ,
                                AclOperation.WRITE));
        List<AclBinding> granted = new ArrayList<>(
                missing.equals("slabs") || missing.equals("alerts")
                        ? allow(ResourceType.TOPIC, application + "." + missing, AclOperation.DESCRIBE)
                        : List.of());
        needs.forEach((part, acls) -> granted.addAll(part.equals(missing) ? List.of() : acls));
        admin.createAcls(granted).all().get();

        try (Cluster cluster = new Cluster(asOwner());
                SlabSender sender = new SlabSender(cluster, application + ".slabs")) {
            cluster.ensureTopic(application + ".alerts");
            cluster.ensureTopic(application + ".letters");
            Samples.slabs(3, 1).forEach(slab -> sender.send("grid", SlabCodec.toJson(slab), "a slab"));
            sender.flush();
        }
        Map<String, String> variables = broker.variables(SecuredBroker.PASSWORD);
        variables.putAll(Map.of(
                "SLABWATCH_APPLICATION_ID",
                application,
                "SLABWATCH_SLABS_TOPIC",
                application + ".slabs",
                "SLABWATCH_ALERTS_TOPIC",
                application + ".alerts",
                "SLABWATCH_DEAD_LETTER_TOPIC",
                application + ".letters",
                "SLABWATCH_EVENTS_TOPIC",
                "none",
                "SLABWATCH_HTTP_PORT",
                "0",
                "SLABWATCH_DATA_DIR",
                folder.resolve(application).toString()));
        return ConfigLoader.load(Optional.empty(), variables, List.of());
    }

    /** A name that ends in a hyphen is a prefix. */
    private static List<AclBinding> allow(ResourceType type, String name, AclOperation... operations) {
        ResourcePattern resource =
                new ResourcePattern(type, name, name.endsWith("-") ? PatternType.PREFIXED : PatternType.LITERAL);
        return Stream.of(operations)
                .map(operation -> new AclBinding(
                        resource, new AccessControlEntry("User:watcher", "*", operation, AclPermissionType.ALLOW)))
                .toList();
    }

    private static Config asOwner() {
        return Samples.config("bootstrap-server=" + broker.innerAddress, "partitions=1");
    }
}
