package dev.slabwatch.app.internal.kafka.cluster;

import dev.slabwatch.app.internal.board.Posting;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TransactionalIdAuthorizationException;

/**
 * Says which permission is missing when Kafka refuses something. Its own errors name no operation, and often no
 * resource.
 */
public record Permissions(Config config) {
    /** Returns the failure for an error, which names the ACL if one is missing.  */
    public Failure explain(String message, Throwable error) {
        return Stream.iterate(error, Objects::nonNull, Throwable::getCause)
                .flatMap(cause -> missing(cause).stream())
                .findFirst()
                .map(acl -> refusal(message, acl))
                .orElseGet(() -> Failure.of(message, error));
    }

    /** Returns the failure for an operation on a resource that Kafka has refused. */
    static Failure refusal(String message, String acl) {
        return Failure.of(message + ": Kafka refused " + acl + "; grant that ACL to this client's principal");
    }

    /** Returns the operations that the service needs on a topic, and its name. */
    String onTopic(String topic) {
        String operations;
        if (topic.equals(config.get(ServiceSettings.SLABS_TOPIC))) {
            operations = config.get(ServiceSettings.EVENTS_TOPIC).isPresent()
                            || config.get(ServiceSettings.FORGET_AFTER).isPresent()
                            || !config.connections().sources().isEmpty()
                    ? "READ or WRITE"
                    : "READ";
        } else if (topic.equals(config.get(ServiceSettings.ALERTS_TOPIC))
                || topic.equals(config.get(ServiceSettings.DEAD_LETTER_TOPIC))) {
            operations = "WRITE";
        } else {
            operations = topic.endsWith("-changelog")
                            || topic.endsWith("-repartition")
                            || Stream.of(Posting.Topic.values())
                                    .anyMatch(own -> own.in(config).equals(topic))
                    ? "CREATE, READ or WRITE"
                    : "READ";
        }
        return operations + " on topic \"" + topic + "\"";
    }

    private Optional<String> missing(Throwable cause) {
        String application = config.get(ServiceSettings.APPLICATION_ID);
        if (cause instanceof TopicAuthorizationException refused) {
            // The only topics that the admin client leaves unnamed here are the changelogs, which Streams creates.
            return Optional.of(
                    refused.unauthorizedTopics().isEmpty()
                            ? "CREATE, READ or WRITE on topics \"" + application + "-*\""
                            : refused.unauthorizedTopics().stream()
                                    .sorted()
                                    .map(this::onTopic)
                                    .collect(Collectors.joining(" and ")));
        }
        if (cause instanceof GroupAuthorizationException) {
            return Optional.of("READ on group \"" + application + "\"");
        }
        return cause instanceof TransactionalIdAuthorizationException
                ? Optional.of("WRITE on transactional ids \"" + application + "-*\"")
                : Optional.empty();
    }
}
