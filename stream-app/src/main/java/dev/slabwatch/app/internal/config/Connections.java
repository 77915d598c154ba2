package dev.slabwatch.app.internal.config;

import java.util.List;
import java.util.Map;

/**
 * How other servers are reached. Any part may hold a password, so none is ever shown or written out.
 *
 * @param kafka the properties that pass through to Kafka's clients
 */
public record Connections(
        Map<String, String> kafka,
        HttpOptions registry,
        HttpOptions alertmanager,
        List<QuerySource> sources,
        Proxies proxies) {
    /** The names of the sections that hold {@link HttpOptions}. */
    static final String REGISTRY = "schema-registry-http";

    static final String ALERTMANAGER = "alertmanager-http";

    public Connections {
        kafka = Map.copyOf(kafka);
        sources = List.copyOf(sources);
    }

    /** Returns the sections that the other has otherwise, and that no reload can change. */
    List<String> needingRestart(Connections other) {
        return Map.of(
                        "kafka",
                        kafka.equals(other.kafka),
                        REGISTRY,
                        registry.equals(other.registry),
                        ALERTMANAGER,
                        alertmanager.equals(other.alertmanager))
                .entrySet()
                .stream()
                .filter(same -> !same.getValue())
                .map(Map.Entry::getKey)
                .toList();
    }

    @Override
    public String toString() {
        return "connections";
    }
}
