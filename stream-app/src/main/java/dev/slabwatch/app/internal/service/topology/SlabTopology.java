package dev.slabwatch.app.internal.service.topology;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.input.intake.ForgetCommand;
import dev.slabwatch.app.internal.service.state.Resumptions;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * Two stages, joined only by the slabs topic: slabs to verdicts, and events to slabs. If {@code event-stream} is set, a
 * third stage routes the events to the second. Their order numbers their tasks, so it must never change. Records stay
 * bytes at the edges, so no bad one can fail a deserializer.
 */
public final class SlabTopology {
    /** Part of the changelog topic's name, so it must never change. */
    public static final String STORE = "streams";

    /** Likewise. */
    public static final String EVENT_STORE = "events";

    /**
     * The open intervals of streams that {@code event-stream} names, whose partitions are those of the repartition
     * topic.
     */
    public static final String MERGED_STORE = "merged-events";

    static final String ROUTED_EVENTS = "routed-events";
    static final String ROUTING_DEAD_LETTERS = "routing-dead-letters";
    static final String MADE_SLABS = "made-slabs";
    static final String EVENT_DEAD_LETTERS = "event-dead-letters";
    static final String SOURCE_SLABS = "source-slabs";
    static final String COMMANDS = "commands";
    static final String VERDICTS = "verdicts";
    static final String DEAD_LETTERS = "dead-letters";
    private static final String SLABS = "slabs";
    private static final String EVENTS = "raw-events";
    private static final String ASSEMBLE = "assemble";
    private static final String STAMP_SLABS = "stamp-slabs";
    private static final String STAMP_EVENTS = "stamp-events";
    private static final String UNROUTED = "unrouted-events";
    private static final String STAMP_UNROUTED = "stamp-unrouted-events";
    private static final String ROUTE = "route";
    private static final String JUDGE = "judge";

    /** Streams fails on, or drops, a record with no timestamp. */
    private static final TimestampExtractor NEVER_NEGATIVE = (record, partitionTime) -> Math.max(0, record.timestamp());

    private static final ByteArrayDeserializer IN = new ByteArrayDeserializer();
    private static final ByteArraySerializer OUT = new ByteArraySerializer();

    private SlabTopology() {}

    public static Topology build(Config config, Surroundings around) {
        Resumptions resumptions = new Resumptions(around.topics());
        String slabsTopic = config.get(ServiceSettings.SLABS_TOPIC);
        String deadLetterTopic = config.get(ServiceSettings.DEAD_LETTER_TOPIC);
        Topology topology = new Topology();
        read(topology, slabsTopic, SLABS, STAMP_SLABS, config)
                .addProcessor(JUDGE, () -> new JudgingProcessor(config, around, resumptions), STAMP_SLABS)
                .addStateStore(store(STORE), JUDGE)
                .addSink(VERDICTS, config.get(ServiceSettings.ALERTS_TOPIC), OUT, OUT, JUDGE)
                .addSink(DEAD_LETTERS, deadLetterTopic, OUT, OUT, JUDGE)
                .addSink(SOURCE_SLABS, slabsTopic, OUT, OUT, JUDGE);
        around.boardTopics().forEach(topic -> topology.addSink(topic.name(), topic.in(config), OUT, OUT, JUDGE));
        if (config.get(ServiceSettings.FORGET_AFTER).isPresent()) {
            // A command must follow its stream's slabs, whatever partitioner their producer uses.
            @SuppressWarnings("removal") // The interface still requires the method that it has deprecated.
            StreamPartitioner<byte[], byte[]> own = (topic, key, value, partitions) ->
                    Optional.of(Set.of(ForgetCommand.parse("", value).partition()));
            topology.addSink(COMMANDS, slabsTopic, OUT, OUT, own, JUDGE);
        }
        config.get(ServiceSettings.EVENTS_TOPIC).ifPresent(eventsTopic -> {
            Optional<String> repartition = config.repartitionTopic();
            read(topology, repartition.orElse(eventsTopic), EVENTS, STAMP_EVENTS, config)
                    .addProcessor(
                            ASSEMBLE,
                            () -> repartition.isPresent()
                                    ? new MergingProcessor(config, around, resumptions)
                                    : new EventProcessor(config, around, resumptions),
                            STAMP_EVENTS)
                    .addStateStore(store(repartition.isPresent() ? MERGED_STORE : EVENT_STORE), ASSEMBLE)
                    .addSink(MADE_SLABS, slabsTopic, OUT, OUT, ASSEMBLE)
                    .addSink(EVENT_DEAD_LETTERS, deadLetterTopic, OUT, OUT, ASSEMBLE);
            // This store holds only the read position, which the cache turns into one write for each commit.
            String positions = routingStore(eventsTopic);
            repartition.ifPresent(target -> read(topology, eventsTopic, UNROUTED, STAMP_UNROUTED, config)
                    .addProcessor(
                            ROUTE, () -> new RoutingProcessor(positions, config, around, resumptions), STAMP_UNROUTED)
                    .addStateStore(store(positions).withCachingEnabled(), ROUTE)
                    .addSink(ROUTED_EVENTS, target, OUT, OUT, ROUTE)
                    .addSink(ROUTING_DEAD_LETTERS, deadLetterTopic, OUT, OUT, ROUTE));
        });
        return topology;
    }

    /** Returns the name of the store in which the routing stage keeps its place in this topic. */
    public static String routingStore(String eventsTopic) {
        return "routed-" + eventsTopic;
    }

    /** Returns the topic in which Kafka Streams keeps a store. */
    public static String changelog(Config config, String store) {
        return config.get(ServiceSettings.APPLICATION_ID) + "-" + store + "-changelog";
    }

    private static Topology read(Topology topology, String topic, String source, String restamper, Config config) {
        // A user may choose to skip an input topic's history, but no event that has been routed.
        AutoOffsetReset start =
                config.repartitionTopic().equals(Optional.of(topic)) ? AutoOffsetReset.earliest() : null;
        return topology.addSource(start, source, NEVER_NEGATIVE, IN, IN, topic)
                .addProcessor(restamper, Restamper::new, source);
    }

    private static StoreBuilder<?> store(String name) {
        return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray());
    }
}
