package dev.slabwatch.app.internal.service.topology;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.input.events.Assembler;
import dev.slabwatch.app.internal.service.state.DetectorCache;
import dev.slabwatch.app.internal.service.state.InputTopics;
import dev.slabwatch.app.internal.service.state.Resumptions;
import java.util.List;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * Two stages, joined only by the slabs topic: slabs to verdicts, and events to slabs. Their order numbers their tasks,
 * so it must never change. Records stay bytes at the edges, so no bad one can fail a deserializer.
 */
public final class SlabTopology {
    /** Part of the changelog topic's name, so it must never change. */
    public static final String STORE = "streams";

    /** Likewise. */
    static final String EVENT_STORE = "events";

    static final String MADE_SLABS = "made-slabs";
    static final String EVENT_DEAD_LETTERS = "event-dead-letters";
    static final String VERDICTS = "verdicts";
    static final String DEAD_LETTERS = "dead-letters";
    private static final String SLABS = "slabs";
    private static final String EVENTS = "raw-events";
    private static final String ASSEMBLE = "assemble";
    private static final String STAMP_SLABS = "stamp-slabs";
    private static final String STAMP_EVENTS = "stamp-events";
    private static final String JUDGE = "judge";

    /** Streams fails on, or drops, a record with no timestamp. */
    private static final TimestampExtractor NEVER_NEGATIVE = (record, partitionTime) -> Math.max(0, record.timestamp());

    private SlabTopology() {}

    /** Builds the topology for a slabs topic and a dead-letter topic that take messages of up to these sizes. */
    public static Topology build(
            Config config,
            DetectorCache cache,
            InputTopics topics,
            int slabBytes,
            int deadLetterBytes,
            List<Observer> observers) {
        ByteArrayDeserializer in = new ByteArrayDeserializer();
        ByteArraySerializer out = new ByteArraySerializer();
        DeadLetters deadLetters = new DeadLetters(deadLetterBytes);
        Resumptions resumptions = new Resumptions(topics);
        String slabsTopic = config.get(ServiceSettings.SLABS_TOPIC);
        String deadLetterTopic = config.get(ServiceSettings.DEAD_LETTER_TOPIC);
        Topology topology = new Topology()
                .addSource((AutoOffsetReset) null, SLABS, NEVER_NEGATIVE, in, in, slabsTopic)
                .addProcessor(STAMP_SLABS, Restamper::new, SLABS)
                .addProcessor(
                        JUDGE,
                        () -> new JudgingProcessor(config, cache, resumptions, deadLetters, observers),
                        STAMP_SLABS)
                .addStateStore(store(STORE), JUDGE)
                .addSink(VERDICTS, config.get(ServiceSettings.ALERTS_TOPIC), out, out, JUDGE)
                .addSink(DEAD_LETTERS, deadLetterTopic, out, out, JUDGE);
        int maxSlabBytes = Assembler.maxSlabBytes(config, slabBytes);
        config.get(ServiceSettings.EVENTS_TOPIC)
                .ifPresent(topic -> topology.addSource((AutoOffsetReset) null, EVENTS, NEVER_NEGATIVE, in, in, topic)
                        .addProcessor(STAMP_EVENTS, Restamper::new, EVENTS)
                        .addProcessor(
                                ASSEMBLE,
                                () -> new EventProcessor(
                                        config, topic, resumptions, maxSlabBytes, deadLetters, observers),
                                STAMP_EVENTS)
                        .addStateStore(store(EVENT_STORE), ASSEMBLE)
                        .addSink(MADE_SLABS, slabsTopic, out, out, ASSEMBLE)
                        .addSink(EVENT_DEAD_LETTERS, deadLetterTopic, out, out, ASSEMBLE));
        return topology;
    }

    private static StoreBuilder<?> store(String name) {
        return Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray());
    }
}
