package dev.slabwatch.app.internal.topology;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.state.DetectorCache;
import java.util.List;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.state.Stores;

/** Slabs in, verdicts and dead letters out. Records stay bytes at the edges, so no bad one can fail a deserializer. */
public final class SlabTopology {
    /** Part of the changelog topic's name, so it must never change. */
    public static final String STORE = "streams";

    static final String VERDICTS = "verdicts";
    static final String DEAD_LETTERS = "dead-letters";
    private static final String SLABS = "slabs";
    private static final String JUDGE = "judge";

    /** Streams fails on, or drops, a record with no timestamp. */
    private static final TimestampExtractor NEVER_NEGATIVE = (record, partitionTime) -> Math.max(0, record.timestamp());

    private SlabTopology() {}

    /** Builds the topology for a dead-letter topic that takes messages of up to {@code deadLetterBytes}. */
    public static Topology build(Config config, DetectorCache cache, int deadLetterBytes, List<Observer> observers) {
        ByteArrayDeserializer in = new ByteArrayDeserializer();
        ByteArraySerializer out = new ByteArraySerializer();
        DeadLetters deadLetters = new DeadLetters(deadLetterBytes);
        return new Topology()
                .addSource(
                        (AutoOffsetReset) null, SLABS, NEVER_NEGATIVE, in, in, config.get(ServiceSettings.SLABS_TOPIC))
                .addProcessor(JUDGE, () -> new JudgingProcessor(config, cache, deadLetters, observers), SLABS)
                .addStateStore(
                        Stores.keyValueStoreBuilder(
                                Stores.persistentKeyValueStore(STORE), Serdes.Bytes(), Serdes.ByteArray()),
                        JUDGE)
                .addSink(VERDICTS, config.get(ServiceSettings.ALERTS_TOPIC), out, out, JUDGE)
                .addSink(DEAD_LETTERS, config.get(ServiceSettings.DEAD_LETTER_TOPIC), out, out, JUDGE);
    }
}
